import { belowSaturation } from '../measure/amplifier/curve.js';
import type { BackOffPoint } from '../measure/amplifier/rig.js';
import type { SignalCurve, Study, StudySettings } from '../measure/amplifier/study.js';
import { type Panel, plotSvg, type Series } from '../report/plot.js';
import { amplifierOf, curvesOf, describeMethod, nameOf } from './amplifier-words.js';
import { fixed } from './numbers.js';

/** Cool colours for the C-code, warm ones for uncoded. */
const COLOURS = [0, 2, 5, 1, 4];
const BLACK = 6;
const HEADROOM_DB = 3;
const X_LABEL = 'output back-off, dB';

function seriesOf(curves: readonly SignalCurve[], yOf: (point: BackOffPoint) => number): Series[] {
  return curves.map((curve, i) => ({
    name: nameOf(curve),
    points: belowSaturation(curve.points).map((point) => ({ x: point.outputBackOffDb, y: yOf(point) })),
    style: 'marked',
    colour: COLOURS[i],
  }));
}

function adjacentPanel(settings: StudySettings, study: Study): Panel {
  const series = seriesOf(curvesOf(study), (point) => point.adjacentPowerDb);
  const level = (name: string, y: number, colour: number): Series => ({
    name,
    // Wider than any axis, and clipped to it.
    points: [-100, 100].map((x) => ({ x, y })),
    style: 'dashed',
    colour,
  });
  const levels = [
    ...study.coded.map(({ waveform, linear }, i) =>
      level(`${waveform}, no amplifier`, linear.adjacentPowerDb, COLOURS[i]),
    ),
    level('limit', settings.adjacentLimitDb, BLACK),
  ];
  const ys = [...series, ...levels].flatMap(({ points }) => points.map(({ y }) => y));
  return {
    title: `Adjacent-channel power: ${amplifierOf(settings)}`,
    xLabel: X_LABEL,
    yLabel: 'adjacent over own channel, dB',
    yRange: [Math.min(...ys), Math.max(...ys)],
    series: [...series, ...levels],
  };
}

function degradationPanel(study: Study): Panel {
  const series = seriesOf(curvesOf(study), (point) => point.totalDegradationDb ?? Number.NaN);
  // A curve that climbs to its error floor leaves by the top, so that it cannot flatten the rest.
  const ys = curvesOf(study).flatMap(({ best, points }) => [
    (best?.totalDegradationDb ?? 0) + HEADROOM_DB,
    ...belowSaturation(points).map(({ outputBackOffDb }) => outputBackOffDb),
  ]);
  return {
    title: 'Total degradation',
    xLabel: X_LABEL,
    yLabel: 'output back-off + extra Eb/N0, dB',
    yRange: [0, Math.max(...ys)],
    series,
  };
}

function remarksOn(study: Study): string[] {
  const curves = curvesOf(study);
  const floors = curves.flatMap((curve) => {
    const last = belowSaturation(curve.points).findLast(({ errorFloor }) => errorFloor);
    return last ? `${nameOf(curve)} at ${fixed(last.outputBackOffDb, 1)} dB and less` : [];
  });
  const isOverdriven = curves.some(({ points }) => points.some(({ pastSaturation }) => pastSaturation));
  const extras = study.coded.flatMap(({ points }) =>
    belowSaturation(points).flatMap(({ extraEbn0Db }) => extraEbn0Db ?? []),
  );
  return [
    extras.length > 0 &&
      `The C-code's extra Eb/N0 is at most ${fixed(Math.max(...extras))} dB in any waveform, so its curves overlap.`,
    floors.length > 0 && `Error floors, not drawn: ${floors.join(', ')}.`,
    isOverdriven && 'Points past saturation are left out.',
  ].filter((remark) => remark !== false);
}

export function plotStudy(settings: StudySettings, study: Study): string {
  const caption = [...describeMethod(), ...remarksOn(study)].join(' ');
  return plotSvg([adjacentPanel(settings, study), degradationPanel(study)], caption);
}

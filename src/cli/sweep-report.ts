import type { CodeName } from '../codes/registry.js';
import { LARGEST_CFO, LARGEST_CLOCK_PPM } from '../measure/sweep/air.js';
import type { PointResult, Sweep, SweepResult } from '../measure/sweep/result.js';
import { type TheoryKind, theoryOf } from '../measure/sweep/theory.js';
import { formatCsv } from '../report/csv.js';
import { plotSvg, type Series } from '../report/plot.js';
import { describeAmplifier } from './amplifier-flags.js';
import { counted, grouped } from './numbers.js';
import type { Report } from './report-files.js';
import { formatTable, say } from './terminal.js';

const THEORY_NAMES: Record<TheoryKind, string> = {
  exact: 'exact',
  'union-bound': 'union bound',
  'perfect-sync': 'no lists, perfect sync',
  'perfect-sync-union-bound': 'no lists, perfect sync, union bound',
};
const CURVE_STEPS = 120;
const CSV_COLUMNS = [
  ...['code', 'ebn0Db', 'trials', 'errors', 'rate', 'low', 'high'],
  ...['theory', 'theoryKind', 'wrongFrames', 'complete', 'outer'],
] as (keyof Omit<PointResult, 'tally'>)[];

export function warnOfReleases(sweeps: readonly Sweep[]): void {
  const releases = [...new Set(sweeps.map(({ release }) => release))];
  if (releases.length > 1)
    say(`This mixes the work of releases ${releases.join(' and ')}, which may differ.`);
}

function titleOf({ level, shard, complete }: SweepResult): string {
  const part = shard.count > 1 ? `, shard ${shard.index}/${shard.count} alone` : '';
  return `${level === 'word' ? 'Word' : 'Frame'} error rate in white noise${part}${complete ? '' : ' (incomplete)'}`;
}

function describeTrials(result: SweepResult): string[] {
  if (result.level === 'word') return ['Single words, perfectly synchronised, with exact ML decoding.'];
  const { frameBytes, waveform, samplesPerChip, amplifier, backOffDb } = result;
  const drive = `${describeAmplifier(result)} at an input back-off of ${backOffDb} dB`;
  const outers = new Set(result.points.map(({ code, outer }) => `${outer} for ${code}`));
  return [
    `Frames of ${counted(frameBytes, 'byte')}, ${waveform}, ${samplesPerChip} samples a chip; Eb/N0 counts the whole frame.`,
    `Outer code: ${[...outers].join(', ')}.`,
    `Each frame has its own delay, phase, offset within ±${LARGEST_CFO} cycles a chip and clock within ±${LARGEST_CLOCK_PPM} ppm.`,
    ...(amplifier ? [`Amplifier: ${drive}. Eb/N0 is at its output; theory leaves it out.`] : []),
  ];
}

function methodOf(result: SweepResult): string[] {
  const { targetErrors, maxTrials, level, seed } = result;
  const stops = [...(targetErrors > 0 ? [counted(targetErrors, 'error')] : []), counted(maxTrials, level)];
  const stopping = `A point stops at ${stops.join(' or ')}. Seed ${seed}. Intervals are Wilson's, 95%.`;
  return [...describeTrials(result), stopping];
}

function formatRate(rate: number): string {
  return rate === 0 ? '0' : rate.toExponential(2);
}

function tableOf(result: SweepResult): string {
  const { level, points } = result;
  const atFrames = (cell: string): string[] => (level === 'frame' ? [cell] : []);
  const rows = points.map((point) => [
    point.code,
    String(point.ebn0Db),
    ...[point.trials, point.errors].map(grouped),
    ...atFrames(grouped(point.wrongFrames ?? 0)),
    ...[point.rate, point.low, point.high].map((rate) => (point.trials > 0 ? formatRate(rate) : '-')),
    point.theory === null ? '-' : formatRate(point.theory),
    point.theoryKind ? THEORY_NAMES[point.theoryKind] : '',
    point.complete ? '' : 'incomplete',
  ]);
  const counts = [`${level}s`, 'errors', ...atFrames('delivered wrong')];
  const header = ['code', 'Eb/N0, dB', ...counts, 'rate', 'low', 'high', 'theory', 'kind', ''];
  return [titleOf(result), '', formatTable([header, ...rows]), ...methodOf(result), ''].join('\n');
}

function seriesOf(result: SweepResult, code: CodeName, colour: number): Series[] {
  const own = result.points.filter((point) => point.code === code);
  const measured: Series = {
    name: own.every(({ complete }) => complete) ? code : `${code} (incomplete)`,
    style: 'marked',
    colour,
    points: own
      .filter(({ trials }) => trials > 0)
      .sort((a, b) => a.ebn0Db - b.ebn0Db)
      .map(({ ebn0Db, rate, low, high }) => ({ x: ebn0Db, y: rate, low, high })),
  };
  const theory = theoryOf(result, code);
  if (!theory) return [measured];
  // It runs past the points, to the edges of an axis that is widened to round numbers.
  const ebn0sDb = own.map(({ ebn0Db }) => ebn0Db);
  const [least, most] = [Math.min(...ebn0sDb), Math.max(...ebn0sDb)];
  const margin = (most - least) / 3 || 1;
  const points = Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
    const x = least - margin + ((most - least + 2 * margin) * step) / CURVE_STEPS;
    return { x, y: theory.rateAt(x) };
  });
  return [measured, { name: `theory: ${THEORY_NAMES[theory.kind]}`, style: 'dashed', colour, points }];
}

function svgOf(result: SweepResult): string {
  const codes = [...new Set(result.points.map(({ code }) => code))];
  const panel = {
    title: titleOf(result),
    xLabel: 'Eb/N0, dB',
    yLabel: `${result.level} error rate`,
    logY: true,
    series: codes.flatMap((code, i) => seriesOf(result, code, i)),
  };
  const hasClean = result.points.some(({ trials, errors }) => trials > 0 && errors === 0);
  const triangles = hasClean ? ['A triangle is the upper limit of a point with no errors.'] : [];
  return plotSvg([panel], [...methodOf(result), ...triangles].join(' '));
}

export function sweepReport(result: SweepResult): Report {
  return {
    table: () => tableOf(result),
    json: () => result,
    csv: () => formatCsv(CSV_COLUMNS, result.points),
    svg: () => svgOf(result),
  };
}

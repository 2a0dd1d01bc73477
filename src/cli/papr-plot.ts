import { fromDb } from '../dsp/decibels.js';
import { finiteDb, type SpectrumReport } from '../measure/papr/channel-power.js';
import type { PeakReport } from '../measure/papr/peaks.js';
import { linearAxis } from '../report/axis.js';
import { type Panel, plotSvg, type Series } from '../report/plot.js';
import { fixed } from './numbers.js';
import {
  describeGate,
  describeNothing,
  describeSegments,
  describeSource,
  frequencyText,
  type Measurement,
} from './papr-table.js';

/** About one for each pixel. More would draw the noise of the estimate as a solid band. */
const SPECTRUM_POINTS = 512;
/** The window's side lobes lie near this depth. */
const SPECTRUM_DEPTH_DB = 100;
const REFERENCE_COLOUR = 6;
const UNITS = ['Hz', 'kHz', 'MHz', 'GHz'];

function ccdfPanel({ paprDb, ccdf }: PeakReport, { burstSamples, oversample }: Measurement): Panel {
  const lowest = 10 ** -Math.max(1, Math.ceil(Math.log10(burstSamples * oversample)));
  const curve = ccdf.flatMap(({ db, probability }) => (probability > 0 ? [{ x: db, y: probability }] : []));
  // The curve falls straight down at the peak, which is all there is to see of a constant envelope.
  const fall = [curve.at(-1)?.y ?? 1, lowest].map((y) => ({ x: paprDb, y }));
  const gaussian = Array.from({ length: 171 }, (_, i) => i / 10 - 2).map((x) => ({
    x,
    y: Math.exp(-fromDb(x)),
  }));
  // A point that cannot be drawn widens the axis, so that the reference is seen whole.
  const room = [paprDb < 0.5 ? -1 : 0, 13].map((x) => ({ x, y: Number.NaN }));
  return {
    title: `CCDF: the PAPR of the waveform${oversample > 1 ? '' : "'s samples"} is ${fixed(paprDb)} dB`,
    xLabel: 'power over its mean, dB',
    yLabel: 'share of the time above it',
    logY: true,
    yRange: [lowest, 1],
    series: [
      { name: 'measured', style: 'line', points: [...curve, ...fall, ...room] },
      { name: 'complex Gaussian noise', style: 'dashed', colour: REFERENCE_COLOUR, points: gaussian },
    ],
  };
}

function spectrumPanel(spectrum: SpectrumReport, rateHz: number | undefined): Panel {
  const { powers, occupied, channel, lowerDb, upperDb } = spectrum;
  const unit = rateHz ? Math.max(0, Math.min(3, Math.floor(Math.log10(rateHz / 2) / 3))) : 0;
  const scale = rateHz ? rateHz / 1000 ** unit : 1;
  // A narrow signal is shown with its neighbours, not as a spike in the whole band.
  const reach = Math.max(
    Math.abs(occupied.centre - channel.centre) + 4 * occupied.width,
    3 * channel.spacing,
  );
  const binAt = (cycles: number): number =>
    Math.max(0, Math.min(powers.length, Math.round((cycles + 0.5) * powers.length)));
  const [first, end] = [binAt(channel.centre - reach), binAt(channel.centre + reach)];
  const pooled = Math.ceil((end - first) / SPECTRUM_POINTS);
  const points = Array.from({ length: Math.floor((end - first) / pooled) }, (_, i) => {
    const bins = powers.subarray(first + i * pooled, first + (i + 1) * pooled);
    const x = scale * ((first + (i + 0.5) * pooled - 0.5) / powers.length - 0.5);
    return { x, y: finiteDb(bins.reduce((sum, power) => sum + power)) };
  });
  const top = 10 * Math.ceil(Math.max(...points.map(({ y }) => y)) / 10 + 0.1);
  const bottom = Math.min(top - 20, Math.max(top - SPECTRUM_DEPTH_DB, Math.min(...points.map(({ y }) => y))));
  const axis = linearAxis(bottom, top);
  const band = (name: string, centre: number, colour: number): Series => ({
    name,
    colour,
    style: 'dashed',
    points: [-1, 1].flatMap((side) =>
      [axis.high, axis.low, Number.NaN].map((y) => ({
        x: scale * (centre + (side * channel.width) / 2),
        y,
      })),
    ),
  });
  const neighbour = (name: string, side: number, db: number | undefined): Series[] =>
    db === undefined
      ? []
      : [band(`${name}, ${fixed(db, 1)} dB`, channel.centre + side * channel.spacing, 2 + side)];
  return {
    title: `Spectrum: 99% of the power lies in ${frequencyText(occupied.width, rateHz)}`,
    xLabel: `frequency from the centre, ${rateHz ? UNITS[unit] : 'cycles a sample'}`,
    yLabel: `dBFS in ${frequencyText(pooled / powers.length, rateHz)}`,
    yRange: [bottom, top],
    series: [
      {
        name: 'measured',
        style: 'line',
        points: points.map(({ x, y }) => ({ x, y: y < axis.low ? Number.NaN : y })),
      },
      band('channel', channel.centre, REFERENCE_COLOUR),
      ...neighbour('lower neighbour', -1, lowerDb),
      ...neighbour('upper neighbour', 1, upperDb),
    ],
  };
}

export function paprSvg(measurement: Measurement): string {
  const { peaks, spectrum, floor, oversample, rateHz } = measurement;
  if (!peaks) return plotSvg([], describeNothing(measurement));
  const caption = [
    describeSource(measurement),
    `Gate: ${describeGate(measurement)}`,
    floor?.snrDb !== undefined && `The SNR is ${fixed(floor.snrDb, 1)} dB, and noise raises the PAPR`,
    oversample > 1 && `Interpolated to ${oversample} values a sample`,
    spectrum && `Spectrum: ${describeSegments(spectrum)}`,
  ];
  return plotSvg(
    [ccdfPanel(peaks, measurement), ...(spectrum ? [spectrumPanel(spectrum, rateHz)] : [])],
    `${caption.filter(Boolean).join('. ')}.`,
  );
}

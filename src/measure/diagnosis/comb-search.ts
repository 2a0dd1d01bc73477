// Looks for the comb of a preamble at every rate, centre and time.
import type { Periodogram } from '../../dsp/periodogram.js';
import { PERIOD_CHIPS } from '../../modem/preamble.js';
import { combIn, LARGEST_PEAK } from './comb.js';
import { lineSpectrum } from './line-spectrum.js';

/** A transform suits a preamble of about its own length. These cover 1.2 to 400 samples a chip. */
export const TRANSFORM_SIZES = [11, 12, 13, 14, 15, 16, 17, 18].map((bits) => 2 ** bits);
const HOPS = 2.5;
/** Bins that share a mean. A strong neighbour or a sloping floor then does no harm. */
const BLOCK_BINS = 128;
/** About one chip rate. */
const BAND_BLOCKS = 8;
const BAND_BINS = BAND_BLOCKS * BLOCK_BINS;
const LINE_LEVEL = 3.5;
/** A band of noise has 30, give or take 9. */
const LEAST_PEAKINESS = 30;
const CLEAR_PEAKINESS = 110;
const BANDS_KEPT = 6;
/** The best comb through noise has about 35, and a preamble at Eb/N0 = 8 dB about 70. */
const LEAST_SCORE = 40;

/** Something that repeats as a preamble would. */
export interface Sighting {
  /** The sample in its middle. */
  middle: number;
  samplesPerChip: number;
  /** Of a line near its centre. */
  cyclesPerSample: number;
  score: number;
}

interface Band {
  middle: number;
  firstBin: number;
  peakiness: number;
  powers: Float64Array;
}

const spectra = new Map<number, Periodogram>();

/** `count` samples from `first` on, with silence where there are none. */
export function padded(samples: Float32Array, first: number, count: number): Float32Array {
  const part = samples.subarray(2 * Math.max(0, first), 2 * Math.max(0, first + count));
  if (part.length === 2 * count) return part;
  const whole = new Float32Array(2 * count);
  if (part.length > 0) whole.set(part, 2 * Math.max(0, -first));
  return whole;
}

/** For each block, its mean and how far its bins stand out from that. */
function measureBlocks(powers: Float32Array, means: Float64Array, peakiness: Float64Array): void {
  for (let block = 0; block < means.length; block++) {
    const end = (block + 1) * BLOCK_BINS;
    let sum = 0;
    for (let bin = end - BLOCK_BINS; bin < end; bin += 4) {
      sum += powers[bin] + powers[bin + 1] + (powers[bin + 2] + powers[bin + 3]);
    }
    const mean = sum / BLOCK_BINS + Number.MIN_VALUE;
    const [least, most] = [LINE_LEVEL * mean, LARGEST_PEAK * mean];
    let excess = 0;
    for (let bin = end - BLOCK_BINS; bin < end; bin++) {
      if (powers[bin] > least) excess += Math.min(powers[bin], most) - least;
    }
    means[block] = mean;
    peakiness[block] = excess / mean;
  }
}

/** A clean signal shows lines in its skirts too, so the strongest of the peaky bands is taken. */
function bestBand(means: Float64Array, peakiness: Float64Array): { block: number; peakiness: number } {
  let best = { block: 0, peakiness: 0 };
  let bestMerit = Number.NEGATIVE_INFINITY;
  for (let block = 0; block + BAND_BLOCKS <= peakiness.length; block++) {
    let sum = 0;
    for (let i = 0; i < BAND_BLOCKS; i++) sum += peakiness[block + i];
    // Past what noise can give, more peaks say less than more power does.
    const merit =
      sum < CLEAR_PEAKINESS
        ? sum
        : means.subarray(block, block + BAND_BLOCKS).reduce((logs, mean) => logs + Math.log(mean), 1e6);
    if (merit > bestMerit) [best, bestMerit] = [{ block, peakiness: sum }, merit];
  }
  return best;
}

/** Takes tidied samples, and one of TRANSFORM_SIZES. */
export function sightingsIn(samples: Float32Array, size: number): Sighting[] {
  if (samples.length < size) return [];
  const spectrum = spectra.get(size) ?? lineSpectrum(size);
  spectra.set(size, spectrum);
  const [means, peakiness] = [0, 1].map(() => new Float64Array(size / BLOCK_BINS));
  const bands: Band[] = [];
  for (let middle = size / 4; middle < samples.length / 2; middle += Math.floor(size / HOPS)) {
    const { powers } = spectrum.transform(padded(samples, middle - size / 2, size));
    measureBlocks(powers, means, peakiness);
    const best = bestBand(means, peakiness);
    if (best.peakiness <= (bands[BANDS_KEPT - 1]?.peakiness ?? LEAST_PEAKINESS)) continue;
    const firstBin = best.block * BLOCK_BINS;
    // With half as much again on each side, in case the band is off the signal's centre.
    const wide = new Float64Array(2 * BAND_BINS).fill(1);
    const from = firstBin - BAND_BINS / 2;
    for (let bin = Math.max(0, from); bin < Math.min(size, from + wide.length); bin++) {
      wide[bin - from] = powers[bin] / means[Math.floor(bin / BLOCK_BINS)];
    }
    bands.push({ middle, firstBin, peakiness: best.peakiness, powers: wide });
    bands.sort((a, b) => b.peakiness - a.peakiness).splice(BANDS_KEPT);
  }
  return bands
    .map(({ middle, firstBin, powers }) => {
      const { spacing, line, score } = combIn(powers, BAND_BINS);
      const cyclesPerSample = (firstBin + BAND_BINS / 2 + line) / size - 0.5;
      return { middle, samplesPerChip: size / spacing / PERIOD_CHIPS, cyclesPerSample, score };
    })
    .filter(({ score }) => score > LEAST_SCORE);
}

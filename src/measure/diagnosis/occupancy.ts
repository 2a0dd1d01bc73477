// When and where the power of an excerpt lies, whoever sent it.
import { Periodogram } from '../../dsp/periodogram.js';
import { WILD_POWER } from './levels.js';

const CELL_SAMPLES = 256;
/** A burst rises this far above the quiet, as a ratio, and ends once it has stayed under half of that for a while. */
const BURST_RISE = 4;
const PAUSE_CELLS = 8;
const QUIET_SHARE = 0.1;
/** A radio's filter lowers the edges of its noise, so the floor is not the lowest bin. */
const FLOOR_SHARE = 0.3;
const BAND_RISE = 2.5;
const BAND_SHARE = 0.9;

export interface Occupancy {
  bursts: number;
  /** The share of the time that they take. */
  burstShare: number;
  /** What holds 90% of the power that stands above the floor, in cycles a sample. Null if the spectrum is flat. */
  band: { centre: number; width: number } | null;
}

/** A copy without its DC, and with zeros for values that are no numbers. */
export function tidied(samples: Float32Array): Float32Array {
  const tidy = new Float32Array(samples.length);
  let sumI = 0;
  let sumQ = 0;
  for (let at = 0; at < samples.length; at += 2) {
    const i = samples[at];
    const q = samples[at + 1];
    if (!(i * i + q * q < WILD_POWER)) continue;
    tidy[at] = i;
    tidy[at + 1] = q;
    sumI += i;
    sumQ += q;
  }
  const [dcI, dcQ] = [(2 * sumI) / samples.length, (2 * sumQ) / samples.length];
  for (let at = 0; at < tidy.length; at += 2) {
    tidy[at] -= dcI;
    tidy[at + 1] -= dcQ;
  }
  return tidy;
}

function quantile(values: Float64Array, share: number): number {
  return values.toSorted()[Math.floor(share * values.length)];
}

function cellPowers(samples: Float32Array): Float64Array {
  return new Float64Array(Math.floor(samples.length / 2 / CELL_SAMPLES)).map((_, cell) => {
    let energy = 0;
    for (let at = 2 * cell * CELL_SAMPLES; at < 2 * (cell + 1) * CELL_SAMPLES; at++)
      energy += samples[at] ** 2;
    return energy;
  });
}

function bandOf(spectrum: Float64Array, segments: number, isReal: boolean): Occupancy['band'] {
  const first = isReal ? spectrum.length / 2 : 0;
  const powers = spectrum.subarray(first);
  const floor = quantile(powers, FLOOR_SHARE);
  // Few segments leave a ragged spectrum.
  const least = floor * (BAND_RISE + 40 / segments);
  const excess = powers.map((power) => (power > least ? power - floor : 0));
  const total = excess.reduce((sum, power) => sum + power, 0);
  if (!(total > 0)) return null;
  const binAt = (share: number): number => {
    let sum = 0;
    return excess.findIndex((power) => {
      sum += power;
      return sum >= share * total;
    });
  };
  const [low, high] = [binAt((1 - BAND_SHARE) / 2), binAt((1 + BAND_SHARE) / 2)];
  return {
    centre: (first + (low + high) / 2) / spectrum.length - 0.5,
    width: (high - low + 1) / spectrum.length,
  };
}

/** Takes tidied samples. Where there are bursts, the band is theirs. */
export function occupancyOf(samples: Float32Array, isReal: boolean): Occupancy {
  const powers = cellPowers(samples);
  const least = BURST_RISE * quantile(powers, QUIET_SHARE);
  const busy: number[] = [];
  let bursts = 0;
  powers.forEach((power, cell) => {
    const isInBurst = cell - (busy.at(-1) ?? Number.NEGATIVE_INFINITY) <= PAUSE_CELLS;
    if (!(power > (isInBurst ? least / 2 : least))) return;
    if (!isInBurst) bursts++;
    busy.push(cell);
  });
  const cells = bursts > 0 ? busy : [...powers.keys()];
  const periodogram = new Periodogram(CELL_SAMPLES);
  const spectrum = new Float64Array(CELL_SAMPLES);
  for (const cell of cells) periodogram.transform(samples, cell * CELL_SAMPLES).addTo(spectrum);
  const burstShare = busy.length / Math.max(1, powers.length);
  return { bursts, burstShare, band: bandOf(spectrum, cells.length, isReal) };
}

// Which format some bytes look like.
import {
  formatNamed,
  layoutOf,
  SAMPLE_FORMATS,
  type SampleFormat,
  withParts,
} from '../../dsp/sample-layout.js';
import { WILD_POWER } from './levels.js';
import { ALIGNED_BYTES, readAs } from './readings.js';

const SLICE_BYTES = 32 * ALIGNED_BYTES;
const SLICES = 8;
/** What a value that the model does not expect costs, beyond its own bits. */
const SURPRISE_BITS = 4;
/** A clean signal can look as good in a rare format as in its own, so those pay this much more for each byte. */
const RARITY_BITS = 0.3;
const COMMON: SampleFormat[] = ['cf32', 'cs16', 'cs8', 'cu8'];

/** sc16q11 is cs16 at another level. */
const LAYOUTS = new Set(
  SAMPLE_FORMATS.filter((name) => name !== 'sc16q11').flatMap((name) => [
    name,
    formatNamed(`${name}_be`) ?? name,
  ]),
);

export interface RankedFormat {
  format: SampleFormat;
  /** How many bits a byte takes, if the values are taken for a Gaussian signal in this format. */
  bitsPerByte: number;
}

/** Slices from all over the bytes, but not from silence, which looks alike in every format. */
function specimenOf(bytes: Uint8Array): Uint8Array {
  const lively: number[] = [];
  const isLively = (from: number): boolean => {
    for (let at = from; at < from + 16; at++) if (bytes[at] !== bytes[at + 16]) return true;
    return false;
  };
  for (let at = 0; at + SLICE_BYTES <= bytes.length; at += SLICE_BYTES) {
    if (isLively(at) && isLively(at + SLICE_BYTES - 32)) lively.push(at);
  }
  if (lively.length < SLICES) return bytes.subarray(0, SLICES * SLICE_BYTES);
  const specimen = new Uint8Array(SLICES * SLICE_BYTES);
  for (let slice = 0; slice < SLICES; slice++) {
    const at = lively[Math.floor((slice * lively.length) / SLICES)];
    specimen.set(bytes.subarray(at, at + SLICE_BYTES), slice * SLICE_BYTES);
  }
  return specimen;
}

/** The distance between neighbouring integers. Low bits that never change, as of 12 bits sent in 16, do not count. */
function integerStep(values: Float32Array, fullScale: number): number {
  const changing = values.reduce((bits, value) => bits | Math.round((value - values[0]) * fullScale), 0);
  return Math.max(1, Math.abs(changing & -changing)) / fullScale;
}

/** The share of the power that the sample before does not predict. */
function unpredictedShare(values: Float32Array, largest: number): number {
  const tame = values.map((value) => (Math.abs(value) <= largest ? value : 0));
  let [re, im, energy] = [0, 0, 0];
  for (let at = 2; at < tame.length; at += 2) {
    re += tame[at] * tame[at - 2] + tame[at + 1] * tame[at - 1];
    im += tame[at + 1] * tame[at - 2] - tame[at] * tame[at - 1];
    energy += tame[at] ** 2 + tame[at + 1] ** 2;
  }
  return Math.max(0.01, 1 - ((re / energy) ** 2 + (im / energy) ** 2 || 0));
}

/** All but the few largest of these sizes, which are in order. */
function usualOf(sizes: Float32Array): Float32Array {
  return sizes.subarray(0, Math.ceil(0.98 * sizes.length));
}

/** The mean bits of a value. Floats have a `step` of 0. */
function bitsPerValue(sizes: Float32Array, width: number, step: number, unpredicted: number): number {
  const usual = usualOf(sizes);
  const variance = Math.max(step ** 2 / 4, usual.reduce((sum, size) => sum + size * size, 0) / usual.length);
  const most = 8 * width + SURPRISE_BITS;
  // No radio's floats lie this far from 1, but small integers read as floats do.
  if (!(variance < WILD_POWER && variance > 1 / WILD_POWER)) return most;
  const spread = Math.sqrt(2 * Math.PI * variance * unpredicted);
  const precision = 2 ** (width === 4 ? -23.5 : -52.5);
  let bits = 0;
  for (const size of sizes) {
    const ofGauss =
      Math.log2(spread / (step || size * precision)) + (size * size * Math.LOG2E) / (2 * variance);
    if (size === 0 && step === 0) bits += 4 * width;
    else bits += ofGauss < most ? Math.max(0, ofGauss) : most;
  }
  return bits / sizes.length;
}

/** With no noise, rect is one size in I and nothing in Q. That is far from Gaussian, and takes next to no bits. */
function isCleanRect(values: Float32Array, zero: number): boolean {
  const size = Math.abs(values.find((value) => Math.abs(value) > zero) ?? Number.NaN);
  return (
    size < Number.POSITIVE_INFINITY &&
    values.every((value, at) => Math.abs(value) <= zero || (at % 2 === 0 && Math.abs(value) === size))
  );
}

/** The right format describes the bytes most briefly: a wrong one makes large, unrelated values of small, smooth ones. */
function bitsPerByteOf(specimen: Uint8Array, format: SampleFormat): number {
  const { kind, width, fullScale } = layoutOf(format);
  const values = readAs(specimen, format);
  const step = kind === 'float' ? 0 : integerStep(values, fullScale);
  const sizes = values.map(Math.abs).sort();
  const bits = isCleanRect(values, 0.75 / fullScale)
    ? 0
    : bitsPerValue(sizes, width, step, unpredictedShare(values, usualOf(sizes).at(-1) ?? 0));
  return bits / width + (COMMON.includes(format) ? 0 : RARITY_BITS);
}

/** Every type of value, the likeliest first. All are real if `present` is, which is among them and wins a tie. */
export function rankFormats(bytes: Uint8Array, present: SampleFormat): RankedFormat[] {
  const specimen = specimenOf(bytes);
  const parts = layoutOf(present).real ? 'real' : 'complex';
  const own = withParts(withParts(present, 'real'), 'complex');
  return [own, ...[...LAYOUTS].filter((format) => format !== own)]
    .map((format) => ({
      format: format === own ? present : withParts(format, parts),
      bitsPerByte: bitsPerByteOf(specimen, format),
    }))
    .sort((a, b) => a.bitsPerByte - b.bitsPerByte);
}

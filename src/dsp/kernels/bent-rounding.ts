// Bounds on bent-square scores are taken on T rounded to integers, of which SIMD holds more at a time.
import { spectra } from './bent-transform';
import { abs, add, mul, swapHalves, swapNeighbours } from './simd';

/** Rounding moves each of the 16 terms of a score by half a unit at most. */
export const SLACK = 9;
/** Adding 1.5·2²³ to a float leaves the nearest integer in its low bits. */
const ROUNDER: f32 = 12582912;

export function largestLane(values: v128): u32 {
  const halves = i32x4.max_u(values, swapHalves(values));
  return i32x4.extract_lane(i32x4.max_u(halves, swapNeighbours(halves)), 0);
}

/** The largest size in T, or NaN if an entry is. Floats without a sign are in the order of their bits. */
export function largestEntry(): f32 {
  let sizes = i32x4.splat(0);
  for (let at: usize = 0; at < 512; at += 16) {
    sizes = i32x4.max_u(sizes, i32x4.max_u(abs(v128.load(at, spectra)), abs(v128.load(at, spectra + 512))));
  }
  return reinterpret<f32>(inline.always(largestLane(sizes)));
}

/** Four entries of T times `scale`, each in the low half of its lane. */
export function roundedEntries(at: usize, scale: f32): v128 {
  return add(mul(v128.load(at, spectra), f32x4.splat(scale)), f32x4.splat(ROUNDER));
}

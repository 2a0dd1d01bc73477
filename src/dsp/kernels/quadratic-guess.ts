// The derivative y(p)·y(p xor 2^j) of a quadratic word is a Walsh function, whose number is column j of the form's
// matrix. Products square the noise, so this finds strong words only.
import { bitOfPair } from './pfaffian';
import { abs, laneShift, max, maxLanes, mul } from './simd';
import { walsh256 } from './walsh';

export const NO_FORM: u32 = u32.MAX_VALUE;
/** With less of the energy than this in the word, no guess could be proved the best. */
const LEAST_SHARE: f64 = 0.45;

const derivative = memory.data(1024, 16);

/** Leaves the derivative's spectrum, and returns its peak. */
function derive(word: usize, step: u32): f32 {
  const lanes = laneShift(step & 3);
  for (let at: usize = 0; at < 1024; at += 16) {
    const moved = i8x16.swizzle(v128.load(word + (at ^ (4 * (step & 252)))), lanes);
    v128.store(derivative + at, mul(v128.load(word + at), moved));
  }
  walsh256(derivative);
  let peak = f32x4.splat(0);
  for (let at = derivative; at < derivative + 1024; at += 64) {
    const low = max(abs(v128.load(at)), abs(v128.load(at, 16)));
    peak = max(peak, max(low, max(abs(v128.load(at, 32)), abs(v128.load(at, 48)))));
  }
  return maxLanes(peak);
}

function placeOf(peak: f32): u32 {
  for (let at: u32 = 0; at < 256; at += 4) {
    const found = i32x4.bitmask(f32x4.eq(abs(v128.load(derivative + 4 * at)), f32x4.splat(peak)));
    if (found !== 0) return at + ctz(found);
  }
  return 0;
}

/** In float64, where no square overflows. */
export function energyOf(word: usize): f64 {
  let sum = f64x2.splat(0);
  for (let at = word; at < word + 1024; at += 16) {
    const low = f64x2.promote_low_f32x4(v128.load64_zero(at));
    const high = f64x2.promote_low_f32x4(v128.load64_zero(at, 8));
    sum = f64x2.add(sum, f64x2.add(f64x2.mul(low, low), f64x2.mul(high, high)));
  }
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

export function guessForm(word: usize, energy: f64): u32 {
  let form: u32 = 0;
  for (let j: u32 = 7; j > 0; j--) {
    const peak = derive(word, 1 << j);
    if (<f64>peak * 16 < LEAST_SHARE * energy) return NO_FORM;
    const column = placeOf(peak);
    for (let i: u32 = 0; i < j; i++) form |= ((column >> i) & 1) << inline.always(bitOfPair(i, j));
  }
  return form;
}

/** No word at `distance` or more from one that scores `score` can score above this: angles obey the triangle inequality. */
export function ceilingOfOthers(score: f64, energy: f64, distance: u32): f64 {
  const most = 16 * Math.sqrt(energy);
  // The score is lowered by more than its rounding error.
  const near = (0.99999 * score) / most;
  const apart = 1 - <f64>distance / 128;
  return near > apart ? most * (near * apart + Math.sqrt((1 - near * near) * (1 - apart * apart))) : most;
}

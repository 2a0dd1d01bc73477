// Between floats and integers of one or two bytes. Counts are of values, and are rounded up to eight.
import { evenLanes, highHalves, max, sub } from './simd';

/** Adding this to a whole float64 leaves the number in its low bits. */
const LOW_BITS: f64 = 6755399441055744.0;

/** In float64, where the product is exact. */
function roundTwo(values: v128, scale: v128, offset: v128, lowBits: v128): v128 {
  return f64x2.add(
    f64x2.floor(f64x2.add(f64x2.mul(f64x2.promote_low_f32x4(values), scale), offset)),
    lowBits,
  );
}

function roundFour(values: v128, low: v128, one: v128, scale: v128, offset: v128, lowBits: v128): v128 {
  const limited = max(f32x4.pmin(values, one), low);
  const first = inline.always(roundTwo(limited, scale, offset, lowBits));
  return evenLanes(first, inline.always(roundTwo(highHalves(limited, limited), scale, offset, lowBits)));
}

/** Each value is kept from `lowest` to 1, and becomes floor(value × fullScale + zero + 1/2). NaN becomes 0. */
export function floatsToIntegers(
  integers: usize,
  floats: usize,
  count: usize,
  width: usize,
  fullScale: f64,
  zero: f64,
  lowest: f32,
): void {
  const low = f32x4.splat(lowest);
  const one = f32x4.splat(1);
  const scale = f64x2.splat(fullScale);
  const offset = f64x2.splat(zero + 0.5);
  const lowBits = f64x2.splat(LOW_BITS);
  const mask = i32x4.splat((1 << (8 * <i32>width)) - 1);
  for (let from = floats, to = integers; from < floats + 4 * count; from += 32, to += 8 * width) {
    const first = v128.and(inline.always(roundFour(v128.load(from), low, one, scale, offset, lowBits)), mask);
    const last = v128.and(
      inline.always(roundFour(v128.load(from, 16), low, one, scale, offset, lowBits)),
      mask,
    );
    const words = i16x8.narrow_i32x4_u(first, last);
    if (width === 2) v128.store(to, words);
    else v128.store64_lane(to, i8x16.narrow_i16x8_u(words, words), 0);
  }
}

/** Each integer becomes (integer − zero) / fullScale. With a `zero` above 0, the integers are bytes without a sign. */
export function integersToFloats(
  floats: usize,
  integers: usize,
  count: usize,
  width: usize,
  fullScale: f32,
  zero: f32,
): void {
  const scale = f32x4.splat(fullScale);
  const offset = f32x4.splat(zero);
  for (let from = integers, to = floats; to < floats + 4 * count; from += 8 * width, to += 32) {
    const words = width === 2 ? v128.load(from) : zero > 0 ? v128.load8x8_u(from) : v128.load8x8_s(from);
    v128.store(to, f32x4.div(sub(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(words)), offset), scale));
    v128.store(
      to,
      f32x4.div(sub(f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(words)), offset), scale),
      16,
    );
  }
}

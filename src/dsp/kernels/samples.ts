import { abs, add, evenLanes, max, maxLanes, mul, oddLanes, sumLanes, swapNeighbours } from './simd';

const LARGEST_VALUE: f32 = 1e12;

/** Without their signs, floats sort as integers do, and NaN comes last. */
function largestSize(a: v128, b: v128): v128 {
  return i32x4.max_u(i32x4.shl(a, 1), i32x4.shl(b, 1));
}

/** Zeroes NaN, infinities and values whose squares would overflow later. May touch seven samples past `count`. */
export function zeroWildValues(samples: usize, count: usize): void {
  const end = samples + 8 * count;
  let largest = i32x4.splat(0);
  for (let at = samples; at < end; at += 64) {
    const first = largestSize(v128.load(at), v128.load(at, 16));
    largest = i32x4.max_u(largest, i32x4.max_u(first, largestSize(v128.load(at, 32), v128.load(at, 48))));
  }
  if (i32x4.all_true(i32x4.lt_u(largest, i32x4.splat(reinterpret<u32>(LARGEST_VALUE) << 1)))) return;
  for (let at = samples; at < end; at += 16) {
    const values = v128.load(at);
    v128.store(at, v128.and(values, f32x4.lt(abs(values), f32x4.splat(LARGEST_VALUE))));
  }
}

/** Writes [peak power, total energy] of an even number of samples to `result`, as float64. */
export function measurePower(result: usize, samples: usize, count: usize): void {
  const end = samples + 8 * count;
  let peak = f32x4.splat(0);
  let energy: f64 = 0;
  // A float32 sum is only accurate over a short run.
  for (let run = samples; run < end; run += 1024) {
    const runEnd = min(end, run + 1024);
    let sum = f32x4.splat(0);
    let at = run;
    for (; at + 32 <= runEnd; at += 32) {
      const a = v128.load(at);
      const b = v128.load(at, 16);
      const powers = add(mul(evenLanes(a, b), evenLanes(a, b)), mul(oddLanes(a, b), oddLanes(a, b)));
      sum = add(sum, powers);
      peak = max(peak, powers);
    }
    if (at < runEnd) {
      const squares = mul(v128.load(at), v128.load(at));
      sum = add(sum, squares);
      peak = max(peak, add(squares, swapNeighbours(squares)));
    }
    energy += sumLanes(sum);
  }
  store<f64>(result, maxLanes(peak));
  store<f64>(result, energy, 8);
}

/** values[i] *= factors[i], for a multiple of 16 values. */
export function multiplyValues(values: usize, factors: usize, count: usize): void {
  for (let to = values, from = factors; to < values + 4 * count; to += 64, from += 64) {
    v128.store(to, mul(v128.load(to), v128.load(from)));
    v128.store(to, mul(v128.load(to, 16), v128.load(from, 16)), 16);
    v128.store(to, mul(v128.load(to, 32), v128.load(from, 32)), 32);
    v128.store(to, mul(v128.load(to, 48), v128.load(from, 48)), 48);
  }
}

import { abs, add, max, maxLanes, mul, sumLanes, swapNeighbours } from './simd';

/** Zeroes NaN, infinities and values whose squares would overflow later. May touch one sample past `count`. */
export function zeroWildValues(samples: usize, count: usize): void {
  const limit = f32x4.splat(1e12);
  for (let at = samples; at < samples + 8 * count; at += 16) {
    const values = v128.load(at);
    v128.store(at, v128.and(values, f32x4.lt(abs(values), limit)));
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
    for (let at = run; at < runEnd; at += 16) {
      const squares = mul(v128.load(at), v128.load(at));
      sum = add(sum, squares);
      peak = max(peak, add(squares, swapNeighbours(squares)));
    }
    energy += sumLanes(sum);
  }
  store<f64>(result, maxLanes(peak));
  store<f64>(result, energy, 8);
}

/** values[i] *= factors[i], for a multiple of four values. */
export function multiplyValues(values: usize, factors: usize, count: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 16) {
    v128.store(values + at, mul(v128.load(values + at), v128.load(factors + at)));
  }
}

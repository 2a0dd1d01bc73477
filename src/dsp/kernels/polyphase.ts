import { biasFor, phaseOf, wholeOf } from './fixed-time';
import { add, mul, swapHalves } from './simd';

export { addScaled, mixSamples } from './mixer';

/**
 * Evaluates a filtered complex signal at the times origin + n·step, for `count` values of n from `first`.
 * `table` has `phases` + 1 rows of `tapCount` (a multiple of 4) taps, each stored twice. `input` holds the
 * first sample that a time in [inputTime, inputTime + 1) needs. Times come from n alone, never from a running
 * sum, so the way the work is split cannot change a result.
 */
export function polyphase(
  output: usize,
  first: f64,
  count: usize,
  origin: f64,
  step: f64,
  input: usize,
  inputTime: f64,
  table: usize,
  phases: u32,
  tapCount: usize,
): void {
  const rowBytes: usize = 8 * tapCount;
  const bias = biasFor(inputTime);
  let n = first;
  for (let target = output; target < output + 8 * count; target += 8) {
    const time = origin + n * step + bias;
    const source = input + 8 * wholeOf(time);
    const row = table + rowBytes * phaseOf(time, phases);
    let sum = f32x4.splat(0);
    for (let at: usize = 0; at < rowBytes; at += 32) {
      const low = mul(v128.load(source + at), v128.load(row + at));
      sum = add(sum, add(low, mul(v128.load(source + at, 16), v128.load(row + at, 16))));
    }
    v128.store64_lane(target, add(sum, swapHalves(sum)), 0);
    n += 1;
  }
}

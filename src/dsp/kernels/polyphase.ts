import { biasFor, phaseOf, wholeOf } from './fixed-time';
import { add, highHalves, lowHalves, mul } from './simd';

/** Four taps' part of a sum, in two halves. */
function fourTaps(source: usize, row: usize): v128 {
  return add(mul(v128.load(source), v128.load(row)), mul(v128.load(source, 16), v128.load(row, 16)));
}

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
  const last = first + <f64>count - 1;
  const end = output + 8 * count;
  let n = first;
  // Two outputs at a time share the loop's cost, and neither waits for the other's sum.
  for (let target = output; target < end; target += 16) {
    const time = origin + n * step + bias;
    const nextTime = origin + (n < last ? n + 1 : n) * step + bias;
    let source = input + 8 * wholeOf(time);
    let nextSource = input + 8 * wholeOf(nextTime);
    let row = table + rowBytes * phaseOf(time, phases);
    let nextRow = table + rowBytes * phaseOf(nextTime, phases);
    let sum = f32x4.splat(0);
    let nextSum = sum;
    for (
      const rowEnd = row + rowBytes;
      row < rowEnd;
      row += 32, nextRow += 32, source += 32, nextSource += 32
    ) {
      sum = add(sum, fourTaps(source, row));
      nextSum = add(nextSum, fourTaps(nextSource, nextRow));
    }
    const both = add(lowHalves(sum, nextSum), highHalves(sum, nextSum));
    if (target + 8 < end) v128.store(target, both);
    else v128.store64_lane(target, both, 0);
    n += 2;
  }
}

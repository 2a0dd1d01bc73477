import { biasFor, phaseOf, wholeOf } from './fixed-time';

/**
 * GMSK by table. A sample between chips k and k + 1 depends only on k mod 4, on the signs of chips k − 1 to
 * k + 2, and on how far along it is. `table` has a row of `phases` + 1 samples for each of those 64 states.
 * Times are as in `polyphase`; `chips` starts at chip `inputTime` − 1.
 */
export function modulateGmsk(
  output: usize,
  first: f64,
  count: usize,
  origin: f64,
  step: f64,
  chips: usize,
  inputTime: f64,
  table: usize,
  phases: u32,
): void {
  const bias = biasFor(inputTime);
  const firstChip = <u32>(<i32>inputTime);
  let n = first;
  for (let target = output; target < output + 8 * count; target += 8) {
    const time = origin + n * step + bias;
    const chip = wholeOf(time);
    const state = 16 * ((firstChip + chip) & 3) + i32x4.bitmask(v128.load(chips + 4 * chip));
    store<u64>(target, load<u64>(table + 8 * (state * (phases + 1) + phaseOf(time, phases))));
    n += 1;
  }
}

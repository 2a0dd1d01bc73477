import { biasFor, phaseOf, wholeOf } from './fixed-time';

function rowOf(table: usize, phases: u32, chips: usize, firstChip: u32, chip: u32): usize {
  const state = 16 * ((firstChip + chip) & 3) + i32x4.bitmask(v128.load(chips + 4 * chip));
  return table + 8 * state * (phases + 1);
}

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
  const end = output + 8 * count;
  if (Math.abs(step * phases - 2) < 1e-12) {
    // Whole samples a chip: every other entry of a row is copied, and no time need be worked out.
    const start = origin + first * step + bias;
    let phase = phaseOf(start, phases);
    for (let chip = wholeOf(start), target = output; target < end; chip++) {
      const row = inline.always(rowOf(table, phases, chips, firstChip, chip));
      for (; phase < phases && target < end; phase += 2, target += 8)
        store<u64>(target, load<u64>(row + 8 * phase));
      phase -= phases;
    }
    return;
  }
  let n = first;
  for (let target = output; target < end; target += 8) {
    const time = origin + n * step + bias;
    const row = inline.always(rowOf(table, phases, chips, firstChip, wholeOf(time)));
    store<u64>(target, load<u64>(row + 8 * phaseOf(time, phases)));
    n += 1;
  }
}

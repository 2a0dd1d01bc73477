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
  let n = first;
  for (let target = output; target < end; target += 8) {
    const time = origin + n * step + bias;
    const row = inline.always(rowOf(table, phases, chips, firstChip, wholeOf(time)));
    store<u64>(target, load<u64>(row + 8 * phaseOf(time, phases)));
    n += 1;
  }
}

function copyRow(target: usize, rows: usize, rowBytes: usize, chips: usize): void {
  const row = rows + rowBytes * i32x4.bitmask(v128.load(chips));
  v128.store(target, v128.load(row));
  if (rowBytes === 16) return;
  for (let at: usize = 16; at < rowBytes; at += 16) v128.store(target + at, v128.load(row + at));
}

function copyRows(output: usize, chips: usize, count: usize, table: usize, rowBytes: usize): void {
  for (let at = chips, target = output; at < chips + 4 * count; at += 16, target += 4 * rowBytes) {
    inline.always(copyRow(target, table, rowBytes, at));
    inline.always(copyRow(target + rowBytes, table + 16 * rowBytes, rowBytes, at + 4));
    inline.always(copyRow(target + 2 * rowBytes, table + 32 * rowBytes, rowBytes, at + 8));
    inline.always(copyRow(target + 3 * rowBytes, table + 48 * rowBytes, rowBytes, at + 12));
  }
}

/**
 * The same at a whole number of samples a chip, where a state's row is simply its samples. It makes those after
 * `count` chips, rounded up to four, from a chip k that is a multiple of four. `chips` starts at chip k − 1.
 * May touch one sample more.
 */
export function modulateGmskChips(
  output: usize,
  chips: usize,
  count: usize,
  table: usize,
  samplesPerChip: usize,
): void {
  if (samplesPerChip === 2) inline.always(copyRows(output, chips, count, table, 16));
  else inline.always(copyRows(output, chips, count, table, 8 * samplesPerChip));
}

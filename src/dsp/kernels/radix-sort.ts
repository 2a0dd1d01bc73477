const DIGITS: u32 = 1 << 14;

/**
 * One stable pass of a radix sort, by the 14 bits from `shift` up. The 16,385 `starts` are left holding where each
 * digit's values begin, and last their count.
 */
export function sortByDigit(target: usize, source: usize, count: u32, shift: u32, starts: usize): void {
  memory.fill(starts, 0, 4 * (DIGITS + 1));
  for (let i: u32 = 0; i < count; i++) {
    const tally = starts + 4 * ((load<u32>(source + 4 * i) >> shift) & (DIGITS - 1));
    store<u32>(tally, load<u32>(tally) + 1);
  }
  for (let at = starts; at < starts + 4 * DIGITS; at += 4)
    store<u32>(at, load<u32>(at) + load<u32>(at, 4), 4);
  for (let i = count; i > 0; i--) {
    const value = load<u32>(source + 4 * (i - 1));
    const end = starts + 4 * ((value >> shift) & (DIGITS - 1));
    const place = load<u32>(end) - 1;
    store<u32>(end, place);
    store<u32>(target + 4 * place, value);
  }
}

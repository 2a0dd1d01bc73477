// Meeting in the middle. Values are fractions of a turn in 32 bits, so that sums wrap as residues do.

const COST_LEVELS = 48;
const MOST_GROUPS = 16;
const BUCKET_BITS = 15;
/** Each value is rounded by up to half a unit. */
const TOLERANCE: u32 = 8;

/** For each cost, where its sums begin, and where those that use no group from g on end. */
const ends = memory.data(4 * COST_LEVELS * (MOST_GROUPS + 1), 4);

function endOf(cost: u32, group: u32): usize {
  return ends + 4 * (cost * (MOST_GROUPS + 1) + group);
}

/**
 * Lists `start` plus at most one term from each group, the cheapest first, and returns how many. A term is a cost of
 * at least 1 and a value; group g is the terms from `bounds[g]` up to `bounds[g + 1]`, in rising cost. A sum is its
 * value and, in 16 bits each, the sum that it extends and the term that it adds.
 */
export function listSums(terms: usize, bounds: usize, groups: u32, start: u32, sums: usize, most: u32): u32 {
  store<u32>(sums, start);
  let count: u32 = 1;
  for (let group: u32 = 0; group < groups; group++) store<u32>(endOf(0, group), 1);
  for (let cost: u32 = 1; cost < u32(COST_LEVELS); cost++) {
    for (let group: u32 = 0; group < groups; group++) {
      store<u32>(endOf(cost, group), count);
      const stop = load<u32>(bounds + 4 * group, 4);
      for (let term = load<u32>(bounds + 4 * group); term < stop; term++) {
        const rest: i32 = cost - load<u32>(terms + 8 * term);
        if (rest < 0) break;
        const value = load<u32>(terms + 8 * term, 4);
        const first = rest ? load<u32>(endOf(rest, 0)) : 0;
        const end = min(load<u32>(endOf(rest, group)), first + most - count);
        for (let sum = first; sum < end; sum++, count++) {
          store<u32>(sums + 8 * count, load<u32>(sums + 8 * sum) + value);
          store<u32>(sums + 8 * count, (term << 16) | sum, 4);
        }
      }
      if (count === most) return count;
    }
  }
  return count;
}

/**
 * Writes up to `most` pairs of a left and a right sum that cancel, in 16 bits each, and returns how many. A pair at
 * the edge of a bucket may be missed: one in 10⁴. `table` has room for 2^15 + `leftCount` numbers of 16 bits.
 */
export function matchSums(
  left: usize,
  leftCount: u32,
  right: usize,
  rightCount: u32,
  table: usize,
  pairs: usize,
  most: u32,
): u32 {
  const links = table + (2 << BUCKET_BITS);
  memory.fill(table, 0, 2 << BUCKET_BITS);
  for (let sum = leftCount; sum > 0; sum--) {
    const head = table + 2 * (load<u32>(left + 8 * (sum - 1)) >> (32 - BUCKET_BITS));
    store<u16>(links + 2 * (sum - 1), load<u16>(head));
    store<u16>(head, sum);
  }
  let count: u32 = 0;
  for (let sum: u32 = 0; sum < rightCount; sum++) {
    const wanted: u32 = 0 - load<u32>(right + 8 * sum);
    let link: u32 = load<u16>(table + 2 * (wanted >> (32 - BUCKET_BITS)));
    for (; link; link = load<u16>(links + 2 * (link - 1))) {
      if (load<u32>(left + 8 * (link - 1)) - wanted + TOLERANCE > 2 * TOLERANCE) continue;
      store<u32>(pairs + 4 * count++, (sum << 16) | (link - 1));
      if (count === most) return count;
    }
  }
  return count;
}

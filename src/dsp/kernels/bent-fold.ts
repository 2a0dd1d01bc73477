// The arithmetic of the bent-square search, in 16-bit integers. A row of a table is 16 pairs of them: it holds one
// row of the square in the low halves, and in the high halves the row that lies half a square further down.
// A branch is a column a, plus 16 for the sign −. It folds each even row x and the next row y into x[u] ± y[u xor a].
import { largestEntry, largestLane, roundedEntries } from './bent-rounding';
import { xorLanes } from './bent-transform';
import { add, sumLanes, swapHalves, swapNeighbours } from './simd';

/** Eight entries of this size fit 16 bits, even when each four are rounded to their high byte. */
const LARGEST_ENTRY: f32 = 4032;

/** Rounds the spectra into a table of 8 rows, and returns the scale: ∞ for silence, NaN if an entry is NaN. */
export function roundSpectra(table: usize): f32 {
  const scale = LARGEST_ENTRY / largestEntry();
  for (let at: usize = 0; at < 512; at += 16) {
    const low = roundedEntries(at, scale);
    const high = roundedEntries(at + 512, scale);
    v128.store(table + at, v128.or(v128.and(low, i32x4.splat(0xffff)), i32x4.shl(high, 16)));
  }
  return scale;
}

/** The root mean square of a matrix's scores, which is the same for all. */
export function scoreDeviation(table: usize): f32 {
  let squares = f32x4.splat(0);
  for (let at = table; at < table + 512; at += 16) {
    squares = add(squares, f32x4.convert_i32x4_s(i32x4.dot_i16x8_s(v128.load(at), v128.load(at))));
  }
  return Mathf.sqrt(sumLanes(squares) / 16);
}

function largerSize(a: v128, b: v128): v128 {
  return i16x8.max_s(i16x8.abs(a), i16x8.abs(b));
}

function storeRanks(ranks: usize, first: u32, halfBounds: v128, isOpen: v128): void {
  const branches = i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
  const bounds = i32x4.dot_i16x8_s(halfBounds, i16x8.splat(256));
  v128.store(ranks + 4 * first, v128.and(isOpen, i32x4.add(bounds, branches)));
}

/**
 * Ranks the branches of four columns from `first`. A branch's bound is the sum of the largest sizes in the rows that
 * it would fold. Its rank is 256 × bound + branch, or 0 if its column has no bit in `open`.
 */
export function rankBranches(ranks: usize, table: usize, end: usize, first: u32, open: u32): void {
  let plusBounds = i32x4.splat(0);
  let minusBounds = plusBounds;
  for (let pair = table; pair < end; pair += 128) {
    let plus = i32x4.splat(0);
    let minus = plus;
    for (let at = pair; at < pair + 64; at += 16) {
      const x0 = v128.load32_splat(at);
      const x1 = v128.load32_splat(at, 4);
      const x2 = v128.load32_splat(at, 8);
      const x3 = v128.load32_splat(at, 12);
      const y0 = v128.load(at ^ (4 * first), 64);
      const y1 = swapNeighbours(y0);
      const y2 = swapHalves(y0);
      const y3 = swapHalves(y1);
      plus = i16x8.max_s(plus, largerSize(i16x8.add(x0, y0), i16x8.add(x1, y1)));
      plus = i16x8.max_s(plus, largerSize(i16x8.add(x2, y2), i16x8.add(x3, y3)));
      minus = i16x8.max_s(minus, largerSize(i16x8.sub(x0, y0), i16x8.sub(x1, y1)));
      minus = i16x8.max_s(minus, largerSize(i16x8.sub(x2, y2), i16x8.sub(x3, y3)));
    }
    plusBounds = i16x8.add(plusBounds, plus);
    minusBounds = i16x8.add(minusBounds, minus);
  }
  const isOpen = i32x4.ne(v128.and(i32x4.splat(open >> first), i32x4(1, 2, 4, 8)), i32x4.splat(0));
  inline.always(storeRanks(ranks, first, plusBounds, isOpen));
  inline.always(storeRanks(ranks, first + 16, minusBounds, isOpen));
}

/** Of 16 ranks less `above`, the highest. The subtraction wraps, which puts those not below `above` lowest. */
function highestBelow(at: usize, above: v128): v128 {
  const low = i32x4.max_u(i32x4.sub(v128.load(at), above), i32x4.sub(v128.load(at, 16), above));
  const high = i32x4.max_u(i32x4.sub(v128.load(at, 32), above), i32x4.sub(v128.load(at, 48), above));
  return i32x4.max_u(low, high);
}

/** The highest of 32 ranks that is below `rank`. */
export function nextRank(ranks: usize, rank: i32): i32 {
  const plus = inline.always(highestBelow(ranks, i32x4.splat(rank)));
  const minus = inline.always(highestBelow(ranks + 64, i32x4.splat(rank)));
  return rank + inline.always(largestLane(i32x4.max_u(plus, minus)));
}

export function fold(target: usize, table: usize, end: usize, branch: u32): void {
  const lanes = xorLanes(branch);
  const sign = i16x8.splat(<i16>(1 - 2 * (branch >> 4)));
  const quad = 4 * (branch & 12);
  for (let pair = table; pair < end; pair += 128, target += 64) {
    const y0 = i16x8.mul(v128.swizzle(v128.load(pair + quad, 64), lanes), sign);
    const y1 = i16x8.mul(v128.swizzle(v128.load(pair + (quad ^ 16), 64), lanes), sign);
    const y2 = i16x8.mul(v128.swizzle(v128.load(pair + (quad ^ 32), 64), lanes), sign);
    const y3 = i16x8.mul(v128.swizzle(v128.load(pair + (quad ^ 48), 64), lanes), sign);
    v128.store(target, i16x8.add(v128.load(pair), y0));
    v128.store(target, i16x8.add(v128.load(pair, 16), y1), 16);
    v128.store(target, i16x8.add(v128.load(pair, 32), y2), 32);
    v128.store(target, i16x8.add(v128.load(pair, 48), y3), 48);
  }
}

// The assignment problem of order 16: one column for each row, with the largest sum of gains. This is the Hungarian
// method by shortest augmenting paths. Every step of a path takes a new column, so any input ends in 136 steps.
import { add, max, maxLanes, sub } from './simd';

const NOBODY = 255;
/** A byte each. */
export const columnOfRow = memory.data(16, 16);
export const rowOfColumn = memory.data(16, 16);
/** The dual solution: every row holds a column whose gain less its price is the highest. */
const prices = memory.data(64, 16);
/** For each column, the best net gain of a path that ends there, and the row that the path comes from. */
const pathGains = memory.data(64, 16);
const pathRows = memory.data(64, 16);
/** −∞ where the best path is final, else 0. */
const settled = memory.data(64, 16);

function sumOfQuads(values: usize, offsets: usize, quad: usize): v128 {
  return add(v128.load(values + quad), v128.load(offsets + quad));
}

/** The first column that is not in `barred` and has the largest value + offset. It is a free one even among NaNs. */
function bestColumn(values: usize, offsets: usize, barred: u32): u32 {
  const a = inline.always(sumOfQuads(values, offsets, 0));
  const b = inline.always(sumOfQuads(values, offsets, 16));
  const c = inline.always(sumOfQuads(values, offsets, 32));
  const d = inline.always(sumOfQuads(values, offsets, 48));
  const peak = f32x4.splat(inline.always(maxLanes(max(max(a, b), max(c, d)))));
  const low = i16x8.narrow_i32x4_s(f32x4.eq(a, peak), f32x4.eq(b, peak));
  const high = i16x8.narrow_i32x4_s(f32x4.eq(c, peak), f32x4.eq(d, peak));
  const peaks = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) & ~barred;
  return ctz(peaks ? peaks : ~barred);
}

function netGain(gains: usize, row: u32, column: u32): f32 {
  return load<f32>(gains + 64 * row + 4 * column) - load<f32>(prices + 4 * column);
}

/** Lets the paths go on through `row`, which gives up `column`. */
function extendPaths(gains: usize, row: u32, column: u32): void {
  const before = f32x4.splat(load<f32>(pathGains + 4 * column) - netGain(gains, row, column));
  for (let quad: usize = 0; quad < 64; quad += 16) {
    const net = sub(v128.load(gains + 64 * row + quad), v128.load(prices + quad));
    const offered = add(add(net, before), v128.load(settled + quad));
    const better = f32x4.gt(offered, v128.load(pathGains + quad));
    v128.store(pathGains + quad, v128.bitselect(offered, v128.load(pathGains + quad), better));
    v128.store(pathRows + quad, v128.bitselect(i32x4.splat(row), v128.load(pathRows + quad), better));
  }
}

function placeRow(gains: usize, newRow: u32): void {
  for (let quad: usize = 0; quad < 64; quad += 16) {
    v128.store(pathGains + quad, sub(v128.load(gains + 64 * newRow + quad), v128.load(prices + quad)));
    v128.store(pathRows + quad, i32x4.splat(newRow));
    v128.store(settled + quad, f32x4.splat(0));
  }
  let passed: u32 = 0;
  let column = bestColumn(pathGains, settled, passed);
  while (load<u8>(rowOfColumn + column) !== NOBODY) {
    passed |= 1 << column;
    store<f32>(settled + 4 * column, f32.NEGATIVE_INFINITY);
    extendPaths(gains, load<u8>(rowOfColumn + column), column);
    column = bestColumn(pathGains, settled, passed);
  }
  for (; passed; passed &= passed - 1) {
    const at = 4 * ctz(passed);
    const rise = load<f32>(pathGains + at) - load<f32>(pathGains + 4 * column);
    store<f32>(prices + at, load<f32>(prices + at) + rise);
  }
  for (let row: u32 = NOBODY; row !== newRow; ) {
    row = load<u32>(pathRows + 4 * column);
    const givenUp = load<u8>(columnOfRow + row);
    store<u8>(columnOfRow + row, column);
    store<u8>(rowOfColumn + column, row);
    column = givenUp;
  }
}

/** Solves for a 16 × 16 float32 matrix, into `columnOfRow` and `rowOfColumn`. */
export function assign(gains: usize): void {
  for (let quad: usize = 0; quad < 64; quad += 16) v128.store(prices + quad, f32x4.splat(0));
  v128.store(rowOfColumn, i8x16.splat(<i8>NOBODY));
  // Most rows can have their first choice. Of those that want the same column, the last gets it for now.
  for (let row: u32 = 0; row < 16; row++) {
    const column = inline.always(bestColumn(gains + 64 * row, prices, 0));
    store<u8>(columnOfRow + row, column);
    store<u8>(rowOfColumn + column, row);
  }
  let waiting: u32 = 0;
  for (let row: u32 = 0; row < 16; row++) {
    waiting |= u32(load<u8>(rowOfColumn + load<u8>(columnOfRow + row)) !== row) << row;
  }
  for (; waiting; waiting &= waiting - 1) placeRow(gains, ctz(waiting));
}

/**
 * After `assign`: entry [a][b] is the net loss when the holder of column a moves to b, never negative, and ∞ for
 * a = b. Any other assignment is a set of cycles of such moves, and loses their sum.
 */
export function moveLosses(losses: usize, gains: usize): void {
  for (let column: u32 = 0; column < 16; column++) {
    const row = <u32>load<u8>(rowOfColumn + column);
    const held = f32x4.splat(netGain(gains, row, column));
    for (let quad: usize = 0; quad < 64; quad += 16) {
      const net = sub(v128.load(gains + 64 * row + quad), v128.load(prices + quad));
      v128.store(losses + 64 * column + quad, max(f32x4.splat(0), sub(held, net)));
    }
    store<f32>(losses + 68 * column, f32.POSITIVE_INFINITY);
  }
}

/** Floyd and Warshall's method, in place: the least loss of a chain of moves. The diagonal holds the cycles. */
export function cheapestChains(losses: usize): void {
  for (let via: usize = 0; via < 16; via++) {
    const onward = losses + 64 * via;
    const a = v128.load(onward);
    const b = v128.load(onward, 16);
    const c = v128.load(onward, 32);
    const d = v128.load(onward, 48);
    for (let from = losses; from < losses + 1024; from += 64) {
      const first = v128.load32_splat(from + 4 * via);
      v128.store(from, f32x4.pmin(v128.load(from), add(first, a)));
      v128.store(from, f32x4.pmin(v128.load(from, 16), add(first, b)), 16);
      v128.store(from, f32x4.pmin(v128.load(from, 32), add(first, c)), 32);
      v128.store(from, f32x4.pmin(v128.load(from, 48), add(first, d)), 48);
    }
  }
}

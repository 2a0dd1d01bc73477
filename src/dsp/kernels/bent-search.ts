// Exact maximum-likelihood search by branch and bound.
//
// A word's score is Σ s[r]·T[r][A·r + b]. Split the 16 rows into four groups of four. Inside a group, the
// first two columns of A (a "family" of matrices) and the low two bits of the sign word fix everything but an
// offset and a sign, so the largest |group sum| of each group, added up, bounds every word of that branch.
// Bound and score add in the same order, so float32 rounding cannot lift a score above its bound.
import { applyMatrix } from './bent-transform';
import { bar, enterWord } from './short-list';
import { abs, add, evenLanes, max, maxLanes, oddLanes, sub, swapHalves, swapNeighbours } from './simd';

const MAX_FAMILIES = 210;
/** T four times, copy k with its columns xored by k, so that any xor of the columns is a plain load. */
const shifted = memory.data(4 * 1024, 16);
/** The four group sums of one branch at each of 16 offsets, in four copies likewise. */
const groupSums = memory.data(4 * 256, 16);
const groupPeaks = memory.data(64, 16);
const scores = memory.data(64, 16);
const bounds = memory.data(16 * MAX_FAMILIES, 16);

function storeCopies(target: usize, copyBytes: usize, values: v128): void {
  v128.store(target, values);
  v128.store(target + copyBytes, swapNeighbours(values));
  v128.store(target + 2 * copyBytes, swapHalves(values));
  v128.store(target + 3 * copyBytes, swapNeighbours(swapHalves(values)));
}

/** Where columns 0 to 3 lie after an xor by `shift`. Xor it with 16, 32 or 48 for the other columns. */
function offsetOf(shift: usize, copyBytes: usize): usize {
  return (shift & 3) * copyBytes + (shift >> 2) * 16;
}

/** Four columns of one row of `table`, under the xor that `offset` stands for. */
function loadShifted(table: usize, row: usize, offset: usize, quad: usize): v128 {
  return v128.load(table + 64 * row + (offset ^ quad));
}

/** The maxima of four vectors, one a lane. */
function maxOfEach(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = max(evenLanes(a, b), oddLanes(a, b));
  const cd = max(evenLanes(c, d), oddLanes(c, d));
  return max(evenLanes(ab, cd), oddLanes(ab, cd));
}

/** The bounds of a family's four branches. */
function boundFamily(matrix: u32): v128 {
  const first = offsetOf(matrix >> 12, 1024);
  const second = offsetOf((matrix >> 8) & 15, 1024);
  for (let group: usize = 0; group < 4; group++) {
    const rows = shifted + 256 * group;
    let peak0 = f32x4.splat(0);
    let peak1 = peak0;
    let peak2 = peak0;
    let peak3 = peak0;
    for (let quad: usize = 0; quad < 64; quad += 16) {
      const x0 = v128.load(rows + quad);
      const x1 = inline.always(loadShifted(rows, 1, first, quad));
      const x2 = inline.always(loadShifted(rows, 2, second, quad));
      const x3 = inline.always(loadShifted(rows, 3, first ^ second, quad));
      peak0 = max(peak0, abs(add(add(x0, x1), add(x2, x3))));
      peak1 = max(peak1, abs(add(sub(x0, x1), sub(x2, x3))));
      peak2 = max(peak2, abs(sub(add(x0, x1), add(x2, x3))));
      peak3 = max(peak3, abs(sub(sub(x0, x1), sub(x2, x3))));
    }
    v128.store(groupPeaks + 16 * group, inline.always(maxOfEach(peak0, peak1, peak2, peak3)));
  }
  const low = add(v128.load(groupPeaks), v128.load(groupPeaks, 16));
  return add(low, add(v128.load(groupPeaks, 32), v128.load(groupPeaks, 48)));
}

function sumGroups(matrix: u32, lowSigns: u32): void {
  const first = offsetOf(matrix >> 12, 1024);
  const second = offsetOf((matrix >> 8) & 15, 1024);
  const flipOdd = i32x4.splat(lowSigns << 31);
  const flipHigh = i32x4.splat((lowSigns >> 1) << 31);
  for (let group: usize = 0; group < 4; group++) {
    const rows = shifted + 256 * group;
    for (let quad: usize = 0; quad < 64; quad += 16) {
      const x1 = v128.xor(inline.always(loadShifted(rows, 1, first, quad)), flipOdd);
      const x2 = inline.always(loadShifted(rows, 2, second, quad));
      const x3 = v128.xor(inline.always(loadShifted(rows, 3, first ^ second, quad)), flipOdd);
      const sums = add(add(v128.load(rows + quad), x1), v128.xor(add(x2, x3), flipHigh));
      inline.always(storeCopies(groupSums + 64 * group + quad, 256, sums));
    }
  }
}

/** Ranks the 16 entries of `scores`: four values of the high sign bits, by four shifts. */
function rankScores(firstIndex: u32): void {
  for (let entry: u32 = 0; entry < 16; entry++) {
    const signed = load<f32>(scores + 4 * entry);
    const score = Mathf.abs(signed);
    if (score > bar) enterWord(score, firstIndex + 32 * (entry & 3) + (entry & 12) + (signed < 0 ? 16 : 0));
  }
}

function searchBranch(matrices: usize, starts: usize, branch: u32): void {
  const begin = load<u32>(starts + 4 * (branch >> 2));
  const end = load<u32>(starts + 4 * (branch >> 2), 4);
  sumGroups(load<u32>(matrices + 4 * begin), branch & 3);
  for (let member = begin; member < end; member++) {
    const matrix = load<u32>(matrices + 4 * member);
    const third = offsetOf(applyMatrix(matrix, 4), 256);
    const fourth = offsetOf(applyMatrix(matrix, 8), 256);
    for (let quad: u32 = 0; quad < 64; quad += 16) {
      const g0 = v128.load(groupSums + quad);
      const g1 = inline.always(loadShifted(groupSums, 1, third, quad));
      const g2 = inline.always(loadShifted(groupSums, 2, fourth, quad));
      const g3 = inline.always(loadShifted(groupSums, 3, third ^ fourth, quad));
      // max(|a + b|, |a − b|) = |a| + |b|
      const peaks = max(add(abs(add(g0, g1)), abs(add(g2, g3))), add(abs(sub(g0, g1)), abs(sub(g2, g3))));
      if (!v128.any_true(f32x4.gt(peaks, f32x4.splat(bar)))) continue;
      v128.store(scores, add(add(g0, g1), add(g2, g3)));
      v128.store(scores, add(sub(g0, g1), sub(g2, g3)), 16);
      v128.store(scores, sub(add(g0, g1), add(g2, g3)), 32);
      v128.store(scores, sub(sub(g0, g1), sub(g2, g3)), 48);
      rankScores(512 * member + 8 * quad + (branch & 3));
    }
  }
}

/** Fills the short list. `matrices` is sorted, and `starts` holds where each family begins in it, and its length last. */
export function bentSearch(spectra: usize, matrices: usize, starts: usize, families: u32): void {
  for (let at: usize = 0; at < 1024; at += 16) {
    inline.always(storeCopies(shifted + at, 1024, v128.load(spectra + at)));
  }
  let highest: f32 = -1;
  let likeliest: u32 = 0;
  for (let family: u32 = 0; family < families; family++) {
    const familyBounds = boundFamily(load<u32>(matrices + 4 * load<u32>(starts + 4 * family)));
    v128.store(bounds + 16 * family, familyBounds);
    const bound = maxLanes(familyBounds);
    if (bound > highest) {
      highest = bound;
      likeliest = 4 * family + ctz(i32x4.bitmask(f32x4.eq(familyBounds, f32x4.splat(bound))));
    }
  }

  // The likeliest branch goes first, to raise the bar for the rest.
  searchBranch(matrices, starts, likeliest);
  for (let branch: u32 = 0; branch < 4 * families; branch++) {
    if (branch !== likeliest && load<f32>(bounds + 4 * branch) > bar) searchBranch(matrices, starts, branch);
  }
}

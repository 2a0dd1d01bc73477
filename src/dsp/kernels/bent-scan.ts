// Exact maximum-likelihood search that scores every word. The 256 scores ±Σ (−1)^(t·b)·T[t][Aᵀ·t xor s] of a matrix
// are one transform down the columns of T, once each row t has had its columns xored by Aᵀ·t.
import { boundMatrices } from './bent-peaks';
import { applyMatrix, bentSpectra, columnsAt, spectra, xorLanes } from './bent-transform';
import { bar, enterWord } from './short-list';
import { abs, add, max, maxLanes, sub, swapHalves, swapNeighbours } from './simd';
import { walsh4 } from './walsh';

/** The transform but for its last step, which joins every fourth row and leaves the score of b and s at [b][s]. */
const sums = memory.data(1024, 64);
/** What `scanMatrix` found: the largest score, and the entry of the first four rows of `sums` that leads to it. */
let peak: f32 = 0;
let peakEntry: u32 = 0;

function sumFourRows(rows: usize, first: u32, columns: u32): void {
  const second = first ^ (columns >> 12);
  const third = first ^ ((columns >> 8) & 15);
  const fourth = second ^ third ^ first;
  const lanes0 = xorLanes(first);
  const lanes1 = xorLanes(second);
  const lanes2 = xorLanes(third);
  const lanes3 = xorLanes(fourth);
  for (let at = rows; at < rows + 64; at += 16) {
    const a = v128.swizzle(v128.load(at ^ (4 * (first & 12)), spectra), lanes0);
    const b = v128.swizzle(v128.load(at ^ (4 * (second & 12)), spectra + 64), lanes1);
    const c = v128.swizzle(v128.load(at ^ (4 * (third & 12)), spectra + 128), lanes2);
    const d = v128.swizzle(v128.load(at ^ (4 * (fourth & 12)), spectra + 192), lanes3);
    v128.store(at, add(add(a, b), add(c, d)), sums);
    v128.store(at, add(sub(a, b), sub(c, d)), sums + 64);
    v128.store(at, sub(add(a, b), add(c, d)), sums + 128);
    v128.store(at, sub(sub(a, b), sub(c, d)), sums + 192);
  }
}

function scanMatrix(columns: u32): void {
  for (let group: u32 = 0; group < 4; group++) {
    const first = inline.always(applyMatrix(columns, 4 * group));
    inline.always(sumFourRows(256 * group, first, columns));
  }
  let peaks = f32x4.splat(0);
  let peakEntries = i32x4.splat(0);
  let entries = i32x4(0, 1, 2, 3);
  for (let at: usize = 0; at < 256; at += 16) {
    const a = v128.load(at, sums);
    const b = v128.load(at, sums + 256);
    const c = v128.load(at, sums + 512);
    const d = v128.load(at, sums + 768);
    // max(|x + y|, |x − y|) = |x| + |y|
    const sizes = max(add(abs(add(a, b)), abs(add(c, d))), add(abs(sub(a, b)), abs(sub(c, d))));
    peakEntries = i32x4.max_s(peakEntries, v128.and(entries, f32x4.gt(sizes, peaks)));
    peaks = max(peaks, sizes);
    entries = i32x4.add(entries, i32x4.splat(4));
  }
  peak = inline.always(maxLanes(peaks));
  const found = v128.and(peakEntries, f32x4.eq(peaks, f32x4.splat(peak)));
  const halves = i32x4.max_s(found, swapHalves(found));
  peakEntry = i32x4.extract_lane(i32x4.max_s(halves, swapNeighbours(halves)), 0);
}

/** The index among a matrix's words of the one at `entry` of the finished transform. */
function wordAt(entry: u32, negative: u32): u32 {
  return 32 * (entry >> 4) + 16 * negative + (entry & 15);
}

/** After `scanMatrix`, its best word. */
function peakWord(): u32 {
  const a = load<f32>(4 * peakEntry, sums);
  const b = load<f32>(4 * peakEntry, sums + 256);
  const c = load<f32>(4 * peakEntry, sums + 512);
  const d = load<f32>(4 * peakEntry, sums + 768);
  const odd = u32(Mathf.abs(a - b) + Mathf.abs(c - d) > Mathf.abs(a + b) + Mathf.abs(c + d));
  const sign: f32 = 1 - 2 * <f32>odd;
  const negative = u32(a + sign * b < 0);
  return wordAt(peakEntry + 64 * odd + 128 * (negative ^ u32(c + sign * d < 0)), negative);
}

/** The best word of the first matrix. */
export function bentBestOfFirst(chips: usize, key: u32, matrices: usize): u64 {
  bentSpectra(chips, key);
  scanMatrix(inline.always(columnsAt(matrices, 0)));
  return inline.always(peakWord());
}

/** Lists the words that deserve it. The best goes first, to raise the bar for the rest. */
function enterMatrix(matrices: usize, place: u32): void {
  scanMatrix(columnsAt(matrices, place));
  if (!(peak > bar)) return;
  const best = peakWord();
  enterWord(peak, 512 * place + best);
  if (peak <= bar) return;
  for (let at = sums; at < sums + 256; at += 16) inline.always(walsh4(at, at, 256));
  for (let first: u32 = 0; first < 256; first += 32) {
    let above: u32 = 0;
    for (let quad: u32 = 0; quad < 32; quad += 4) {
      above |= i32x4.bitmask(f32x4.gt(abs(v128.load(4 * (first + quad), sums)), f32x4.splat(bar))) << quad;
    }
    for (; above; above &= above - 1) {
      const signed = load<f32>(4 * (first + ctz(above)), sums);
      const word = wordAt(first + ctz(above), u32(signed < 0));
      if (Mathf.abs(signed) > bar && word !== best) enterWord(Mathf.abs(signed), 512 * place + word);
    }
  }
}

/** Fills the short list, from the likeliest matrix first. `bounds` is room for a float a matrix. */
export function bentScan(chips: usize, key: u32, matrices: usize, count: u32, bounds: usize): void {
  bentSpectra(chips, key);
  const first = count > 1 ? boundMatrices(bounds, matrices, count) : 0;
  enterMatrix(matrices, first);
  for (let place: u32 = 0; place < count; place++) {
    if (place !== first && load<f32>(bounds + 4 * place) > bar) enterMatrix(matrices, place);
  }
}

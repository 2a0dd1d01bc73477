// The scan's transform in 16-bit integers, eight at a time, to tell which matrices are worth the exact one.
import { largestEntry, roundedEntries, SLACK } from './bent-rounding';
import { columnsAt } from './bent-transform';
import { swapHalves, swapNeighbours } from './simd';

/** Sixteen entries of this size fit 16 bits. */
const LARGEST_ENTRY: f32 = 2040;

/** T eight times, 32 bytes a row, copy k with its columns xored by k, so that any xor of the columns is a plain load. */
const copies = memory.data(8 * 512, 64);
const sums = memory.data(512, 64);

/** Stores the copies that move 32 bits at a time. */
function storeCopies(at: usize, entries: v128): void {
  v128.store(at, entries, copies);
  v128.store(at, swapNeighbours(entries), copies + 2 * 512);
  v128.store(at, swapHalves(entries), copies + 4 * 512);
  v128.store(at, swapHalves(swapNeighbours(entries)), copies + 6 * 512);
}

/** What an xor of the columns does to an address in `copies`, as an xor. */
function offsetOf(column: u32): usize {
  return 512 * (column & 7) + 2 * (column & 8);
}

function sumFourRows(from: usize, to: usize, first: usize, second: usize): void {
  const a = v128.load(from, copies);
  const b = v128.load(from ^ first, copies + 32);
  const c = v128.load(from ^ second, copies + 64);
  const d = v128.load(from ^ first ^ second, copies + 96);
  v128.store(to, i16x8.add(i16x8.add(a, b), i16x8.add(c, d)), sums);
  v128.store(to, i16x8.add(i16x8.sub(a, b), i16x8.sub(c, d)), sums + 32);
  v128.store(to, i16x8.sub(i16x8.add(a, b), i16x8.add(c, d)), sums + 64);
  v128.store(to, i16x8.sub(i16x8.sub(a, b), i16x8.sub(c, d)), sums + 96);
}

function roundedPeak(columns: u32): i32 {
  const first = offsetOf(columns >> 12);
  const second = offsetOf(columns >> 8);
  const third = offsetOf(columns >> 4) ^ 128;
  const fourth = offsetOf(columns) ^ 256;
  for (let half: usize = 0; half < 32; half += 16) {
    inline.always(sumFourRows(half, half, first, second));
    inline.always(sumFourRows(half ^ third, half + 128, first, second));
    inline.always(sumFourRows(half ^ fourth, half + 256, first, second));
    inline.always(sumFourRows(half ^ third ^ fourth, half + 384, first, second));
  }
  let peaks = i16x8.splat(0);
  for (let at: usize = 0; at < 128; at += 16) {
    const a = v128.load(at, sums);
    const b = v128.load(at, sums + 128);
    const c = v128.load(at, sums + 256);
    const d = v128.load(at, sums + 384);
    peaks = i16x8.max_s(peaks, i16x8.add(i16x8.abs(i16x8.add(a, b)), i16x8.abs(i16x8.add(c, d))));
    peaks = i16x8.max_s(peaks, i16x8.add(i16x8.abs(i16x8.sub(a, b)), i16x8.abs(i16x8.sub(c, d))));
  }
  peaks = i16x8.max_s(peaks, swapHalves(peaks));
  peaks = i16x8.max_s(peaks, swapNeighbours(peaks));
  return max<i32>(i16x8.extract_lane_s(peaks, 0), i16x8.extract_lane_s(peaks, 1));
}

/** After `bentSpectra`, writes a float for each matrix that none of its scores exceeds, and returns the place of the highest. */
export function boundMatrices(bounds: usize, matrices: usize, count: u32): u32 {
  const scale = LARGEST_ENTRY / largestEntry();
  for (let at: usize = 0; at < 512; at += 16) {
    const low = roundedEntries(2 * at, scale);
    const entries = v128.shuffle<i16>(low, roundedEntries(2 * at + 16, scale), 0, 2, 4, 6, 8, 10, 12, 14);
    inline.always(storeCopies(at, entries));
    inline.always(storeCopies(at + 512, v128.or(i32x4.shl(entries, 16), i32x4.shr_u(entries, 16))));
  }
  const unit: f32 = scale > 0 && scale < f32.POSITIVE_INFINITY ? 1 / scale : f32.POSITIVE_INFINITY;
  let best: u32 = 0;
  for (let place: u32 = 0; place < count; place++) {
    const peak = inline.always(roundedPeak(inline.always(columnsAt(matrices, place))));
    store<f32>(bounds + 4 * place, unit * f32(peak + SLACK));
    best = max<u32>(best, (peak << 16) | place);
  }
  return best & 0xffff;
}

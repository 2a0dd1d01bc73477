// The end of the bent-square search. A family is the matrices that share two columns. With two bits of the shift
// they fold T into four rows G, and leave the scores G0[s] ± G1[s xor a] ± G2[s xor b] ± G3[s xor a xor b], where a
// and b are the other columns. The rows are rounded to bytes, so that one s is tried with all 16 a at once.
import { floor, scoreWords } from './bent-scoring';
import { BYTE_NUMBERS } from './bent-transform';
import { swapHalves, swapNeighbours } from './simd';

/** A sheet has a byte for each a: a column b, or 0. A family has 8 sheets, then 16 bits for each matrix's place. */
export const FAMILY_BYTES: usize = 3 * 8 * 16;
const PLACES: usize = 8 * 16;

export const SLOTS: u32 = 4;
/** For each slot: G0, then for each G1, and so on. */
const rows = memory.data(4 * 16 * SLOTS, 64);
const bounds = memory.data(16 * SLOTS, 64);
const branches = memory.data(4 * SLOTS);
/** The sizes of the scores in each sheet. */
const sheetSizes = memory.data(8 * 16, 16);
/** Of the sheets in use. */
let sheetBytes: usize = 0;

export function addMember(family: usize, columns: u32, place: u32): void {
  let at = (columns >> 4) & 15;
  while (load<u8>(family + at) !== 0) at += 16;
  store<u8>(family + at, columns & 15);
  store<u16>(family + 2 * at, place, PLACES);
  sheetBytes = max<usize>(sheetBytes, (at | 15) + 1);
}

/** In all lanes. */
function largestByte(bytes: v128): v128 {
  const eight = i8x16.max_u(bytes, swapHalves(bytes));
  const four = i8x16.max_u(eight, swapNeighbours(eight));
  const two = i8x16.max_u(four, i32x4.shr_u(four, 16));
  return i8x16.splat(i8x16.extract_lane_u(i8x16.max_u(two, i16x8.shr_u(two, 8)), 0));
}

/** Eight pairs of a table, rounded to pairs of bytes. */
function roundPairs(at: usize): v128 {
  const low = i16x8.shr_s(i16x8.add(v128.load(at), i16x8.splat(128)), 8);
  return i8x16.narrow_i16x8_s(low, i16x8.shr_s(i16x8.add(v128.load(at, 16), i16x8.splat(128)), 8));
}

function evenBytes(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
}

function oddBytes(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31);
}

/** The floor for a sum of four bytes, each off by a half at most. */
function byteFloor(): v128 {
  return i8x16.splat(<i8>min<i32>(255, max<i32>(0, ((floor + 255) >> 8) - 2)));
}

/** Puts the family of a `rank` in a slot. `table` holds its G. */
export function loadFamily(slot: u32, table: usize, rank: i32): void {
  const evenLeft = inline.always(roundPairs(table));
  const evenRight = inline.always(roundPairs(table + 32));
  const oddLeft = inline.always(roundPairs(table + 64));
  const oddRight = inline.always(roundPairs(table + 96));
  const first = evenBytes(evenLeft, evenRight);
  const at = 16 * slot;
  v128.store(at, first, rows);
  v128.store(at, evenBytes(oddLeft, oddRight), rows + 64);
  v128.store(at, oddBytes(evenLeft, evenRight), rows + 128);
  v128.store(at, oddBytes(oddLeft, oddRight), rows + 192);
  // Each s loses from the family's bound what G0[s] lacks of its row's peak.
  const shortfalls = i8x16.sub(inline.always(largestByte(i8x16.abs(first))), i8x16.abs(first));
  v128.store(at, i8x16.sub_sat_u(i8x16.splat(<i8>(rank >> 16)), shortfalls), bounds);
  store<u32>(4 * slot, rank & 31, branches);
}

/** Bit 16 × slot + s is set if that s may reach the floor. */
function hopefuls(least: v128): u64 {
  const a = i8x16.bitmask(i8x16.ge_u(v128.load(bounds), least));
  const b = i8x16.bitmask(i8x16.ge_u(v128.load(bounds, 16), least));
  const c = i8x16.bitmask(i8x16.ge_u(v128.load(bounds, 32), least));
  const d = i8x16.bitmask(i8x16.ge_u(v128.load(bounds, 48), least));
  return u64(u32(a | (b << 16))) | (u64(u32(c | (d << 16))) << 32);
}

/** Fills `sheetSizes` for one s of a slot, and returns the largest for each a. */
function sizeSheets(family: usize, trial: u32): v128 {
  const row = trial & 48;
  const signs = v128.load8_splat(trial & 15, BYTE_NUMBERS);
  const moved = v128.xor(signs, v128.load(BYTE_NUMBERS));
  const x0 = v128.load8_splat(trial, rows);
  const x1 = v128.swizzle(v128.load(row, rows + 64), moved);
  let peaks = i8x16.splat(0);
  let sheet: usize = 0;
  do {
    const columns = v128.load(family + sheet);
    const x2 = v128.swizzle(v128.load(row, rows + 128), v128.xor(signs, columns));
    const x3 = v128.swizzle(v128.load(row, rows + 192), v128.xor(moved, columns));
    // max(|x + y|, |x − y|) = |x| + |y|
    const plus = i8x16.add(i8x16.abs(i8x16.add(x0, x1)), i8x16.abs(i8x16.add(x2, x3)));
    const minus = i8x16.add(i8x16.abs(i8x16.sub(x0, x1)), i8x16.abs(i8x16.sub(x2, x3)));
    v128.store(sheet, i8x16.max_u(plus, minus), sheetSizes);
    peaks = i8x16.max_u(peaks, i8x16.max_u(plus, minus));
    sheet += 16;
  } while (sheet < sheetBytes);
  return v128.and(peaks, i8x16.gt_s(v128.load(family), i8x16.splat(0)));
}

/** Scores the members in `sheetSizes` that reach the floor. Those of size `peak` go first, to raise it. */
function scoreSheets(family: usize, firstColumns: u32, lowShift: u32, signs: u32, peak: v128): void {
  for (let pass = 0; pass < 2; pass++) {
    for (let sheet: usize = 0; sheet < sheetBytes; sheet += 16) {
      const sizes = v128.load(sheet, sheetSizes);
      const peaks = i8x16.bitmask(i8x16.eq(sizes, peak));
      const reaching = i8x16.bitmask(i8x16.ge_u(sizes, byteFloor()));
      const members = i8x16.bitmask(i8x16.gt_s(v128.load(family + sheet), i8x16.splat(0)));
      for (let lanes = members & reaching & (pass ? ~peaks : peaks); lanes; lanes &= lanes - 1) {
        const at = sheet + ctz(lanes);
        const columns = (firstColumns << 8) | (ctz(lanes) << 4) | load<u8>(family + at);
        scoreWords(load<u16>(family + 2 * at, PLACES), columns, lowShift, signs);
      }
    }
  }
}

/** Searches the families in the first `count` slots, which follow from a first column and a first bit of the shift. */
export function searchFamilies(families: usize, count: u32, column: u32, shift: u32): void {
  let least = byteFloor();
  let waiting = inline.always(hopefuls(least)) & (u64.MAX_VALUE >> (64 - 16 * count));
  // The likeliest s goes first, to raise the floor for the rest.
  let trial: u32 = ctz(
    i8x16.bitmask(i8x16.eq(v128.load(bounds), inline.always(largestByte(v128.load(bounds))))),
  );
  for (; waiting; trial = u32(ctz(waiting))) {
    waiting &= ~(u64(1) << trial);
    const branch = load<u32>((trial >> 4) << 2, branches);
    const family = families + FAMILY_BYTES * (branch & 15);
    const peaks = inline.always(sizeSheets(family, trial));
    if (!i8x16.bitmask(i8x16.ge_u(peaks, least))) continue;
    scoreSheets(
      family,
      16 * column + (branch & 15),
      shift + 2 * (branch >> 4),
      trial & 15,
      largestByte(peaks),
    );
    least = byteFloor();
    waiting &= hopefuls(least);
  }
}

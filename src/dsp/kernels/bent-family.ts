// The end of the bent-square search. A family is the matrices that share two columns. With two bits of the shift
// they fold T into four rows G, and leave the scores G0[s] ± G1[s xor a] ± G2[s xor b] ± G3[s xor a xor b], where a
// and b are the other columns. The rows are rounded to bytes, so that one s is tried with all 16 a at once.
import { floor, scoreWords } from './bent-scoring';
import { swapHalves, swapNeighbours } from './simd';

/** A sheet has a byte for each a: a column b, or 0. A family has 8 sheets, then 16 bits for each matrix's place. */
export const FAMILY_BYTES: usize = 3 * 8 * 16;
const PLACES: usize = 8 * 16;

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

/** The floor in bytes, of which each of four terms is off by a half at most. */
function byteFloor(): u32 {
  return min<i32>(255, max<i32>(0, ((floor + 255) >> 8) - 2));
}

/** Scores the members in `sheetSizes` that reach the floor. Those of size `peak` go first, to raise it. */
function scoreSheets(family: usize, firstColumns: u32, lowShift: u32, signs: u32, peak: v128): void {
  for (let pass = 0; pass < 2; pass++) {
    for (let sheet: usize = 0; sheet < sheetBytes; sheet += 16) {
      const sizes = v128.load(sheet, sheetSizes);
      const peaks = i8x16.bitmask(i8x16.eq(sizes, peak));
      const reaching = i8x16.bitmask(i8x16.ge_u(sizes, i8x16.splat(<i8>byteFloor())));
      const members = i8x16.bitmask(i8x16.gt_s(v128.load(family + sheet), i8x16.splat(0)));
      for (let lanes = members & reaching & (pass ? ~peaks : peaks); lanes; lanes &= lanes - 1) {
        const at = sheet + ctz(lanes);
        const columns = (firstColumns << 8) | (ctz(lanes) << 4) | load<u8>(family + at);
        scoreWords(load<u16>(family + 2 * at, PLACES), columns, lowShift, signs);
      }
    }
  }
}

/** `table` holds G, and `bound` is the sum of the largest sizes in its rows. */
export function searchFamily(
  family: usize,
  table: usize,
  bound: i32,
  firstColumns: u32,
  lowShift: u32,
): void {
  const evenLeft = inline.always(roundPairs(table));
  const evenRight = inline.always(roundPairs(table + 32));
  const oddLeft = inline.always(roundPairs(table + 64));
  const oddRight = inline.always(roundPairs(table + 96));
  const g0 = evenBytes(evenLeft, evenRight);
  const g1 = evenBytes(oddLeft, oddRight);
  const g2 = oddBytes(evenLeft, evenRight);
  const g3 = oddBytes(oddLeft, oddRight);
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const closed = i8x16.eq(v128.load(family), i8x16.splat(0));
  // An s is worth a try only if G0[s] falls short of its row's peak by less than the bound can spare.
  const shortfalls = i8x16.sub(inline.always(largestByte(i8x16.abs(g0))), i8x16.abs(g0));
  let tried: u32 = 0;
  for (let waiting = i8x16.bitmask(i8x16.eq(shortfalls, i8x16.splat(0))); waiting; ) {
    const signs = ctz(waiting);
    const at0 = i8x16.splat(<i8>signs);
    const at1 = v128.xor(at0, lanes);
    const x0 = v128.swizzle(g0, at0);
    const x1 = v128.swizzle(g1, at1);
    const sums = i8x16.abs(i8x16.add(x0, x1));
    const differences = i8x16.abs(i8x16.sub(x0, x1));
    let peaks = i8x16.splat(0);
    for (let sheet: usize = 0; sheet < sheetBytes; sheet += 16) {
      const x2 = v128.swizzle(g2, v128.xor(at0, v128.load(family + sheet)));
      const x3 = v128.swizzle(g3, v128.xor(at1, v128.load(family + sheet)));
      // max(|x + y|, |x − y|) = |x| + |y|
      const plus = i8x16.add(sums, i8x16.abs(i8x16.add(x2, x3)));
      const sizes = i8x16.max_u(plus, i8x16.add(differences, i8x16.abs(i8x16.sub(x2, x3))));
      v128.store(sheet, sizes, sheetSizes);
      peaks = i8x16.max_u(peaks, sizes);
    }
    peaks = v128.andnot(peaks, closed);
    if (v128.any_true(i8x16.ge_u(peaks, i8x16.splat(<i8>inline.always(byteFloor()))))) {
      scoreSheets(family, firstColumns, lowShift, signs, largestByte(peaks));
      if (bound < floor) break;
    }
    tried |= 1 << signs;
    const spare = i8x16.splat(<i8>(((bound - floor) >> 8) + 1));
    waiting = i8x16.bitmask(i8x16.le_u(shortfalls, spare)) & ~tried;
  }
}

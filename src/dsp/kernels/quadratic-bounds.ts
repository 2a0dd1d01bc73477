// A word scores Σ ±T[A][r][Mr xor w], so Σ |T[A][r][Mr xor w]| bounds all 32 words that share a form and a shift w.
// A vector holds that sum for the 16 shifts, in bytes that saturate. Rows join in pairs, a column of M at a time.
import { swapHalves, swapNeighbours } from './simd';

export const FAMILIES: u32 = 1 << 14;

/** Swizzled by vector c, byte w takes byte w xor c. */
const shifts = memory.data(256, 16);

/** Shared sums go through memory, because V8 would work them out again in every turn of a loop. */
const pairs = memory.data(128, 16);
const quarters = memory.data(64, 16);

export function fillShifts(): void {
  for (let i: u32 = 0; i < 256; i++) store<u8>(shifts + i, (i >> 4) ^ (i & 15));
}

/** The swizzle for one column of a form's M. */
function shiftOf(form: u32, column: u32): v128 {
  return v128.load(shifts + ((form >> (14 - 4 * column)) & 0xf0));
}

function join(low: v128, high: v128, shift: v128): v128 {
  return i8x16.add_sat_u(low, i8x16.swizzle(high, shift));
}

function joinTwo(rows: usize, shift: v128): v128 {
  return join(v128.load(rows), v128.load(rows, 16), shift);
}

function joinFour(rows: usize, inner: v128, outer: v128): v128 {
  return join(joinTwo(rows, inner), joinTwo(rows + 32, inner), outer);
}

function fillPairs(sizes: usize, form: u32): void {
  const rows = sizes + 256 * (form >> 22);
  const shift = shiftOf(form, 0);
  for (let at: usize = 0; at < 128; at += 32) {
    v128.store(pairs + at, joinTwo(rows + 2 * at, shift));
    v128.store(pairs + at, joinTwo(rows + 2 * at + 32, shift), 16);
  }
}

function bestOfFour(low: usize, high0: v128, high1: v128, high2: v128, high3: v128): v128 {
  return i8x16.max_u(
    i8x16.max_u(
      i8x16.add_sat_u(v128.load8_splat(low), high0),
      i8x16.add_sat_u(v128.load8_splat(low, 1), high1),
    ),
    i8x16.max_u(
      i8x16.add_sat_u(v128.load8_splat(low, 2), high2),
      i8x16.add_sat_u(v128.load8_splat(low, 3), high3),
    ),
  );
}

/** Byte c is the largest byte of two rows joined by column c. */
function bestByColumn(rows: usize): v128 {
  const high0 = v128.load(rows, 16);
  const high1 = v128.or(i16x8.shl(high0, 8), i16x8.shr_u(high0, 8));
  const high2 = v128.shuffle<u16>(high0, high0, 1, 0, 3, 2, 5, 4, 7, 6);
  const high3 = v128.shuffle<u16>(high1, high1, 1, 0, 3, 2, 5, 4, 7, 6);
  const from0 = inline.always(bestOfFour(rows, high0, high1, high2, high3));
  const from4 = inline.always(bestOfFour(rows + 4, high0, high1, high2, high3));
  const from8 = inline.always(bestOfFour(rows + 8, high0, high1, high2, high3));
  const from12 = inline.always(bestOfFour(rows + 12, high0, high1, high2, high3));
  const upper = i8x16.max_u(from8, swapNeighbours(from12));
  return i8x16.max_u(i8x16.max_u(from0, swapNeighbours(from4)), swapHalves(upper));
}

/** For each choice of the next column, the bound if every pair of `count` rows were free to take its best shift. */
function boundColumns(rows: usize, count: u32): v128 {
  let sum = i8x16.splat(0);
  for (let at = rows; at < rows + 16 * count; at += 32)
    sum = i8x16.add_sat_u(sum, inline.always(bestByColumn(at)));
  return sum;
}

export function largestByte(a: v128): u32 {
  const eights = i8x16.max_u(a, swapHalves(a));
  const fours = i8x16.max_u(eights, swapNeighbours(eights));
  const twos = i8x16.max_u(fours, i32x4.shr_u(fours, 16));
  return i8x16.extract_lane_u(i8x16.max_u(twos, i32x4.shr_u(twos, 8)), 0);
}

/** A byte for each of the sorted forms. */
export function boundForms(bounds: usize, sizes: usize, forms: usize, count: u32): void {
  let paired: u32 = u32.MAX_VALUE;
  for (let place: u32 = 0; place < count; place++) {
    const form = load<u32>(forms + 4 * place);
    if (form >> 18 !== paired) inline.always(fillPairs(sizes, form));
    paired = form >> 18;
    const second = shiftOf(form, 1);
    const third = shiftOf(form, 2);
    const low = inline.always(joinFour(pairs, second, third));
    const high = inline.always(joinFour(pairs + 64, second, third));
    store<u8>(bounds + place, inline.always(largestByte(join(low, high, shiftOf(form, 3)))));
  }
}

/** A byte for each family: the forms that share A and two columns. */
export function boundFamilies(bounds: usize, sizes: usize): void {
  for (let family: u32 = 0; family < FAMILIES; family += 16) {
    inline.always(fillPairs(sizes, family << 14));
    v128.store(bounds + family, inline.always(boundColumns(pairs, 8)));
  }
}

/** Turns to the family of a form, for the two functions below. */
export function openFamily(sizes: usize, form: u32): void {
  const rows = sizes + 256 * (form >> 22);
  const first = shiftOf(form, 0);
  const second = shiftOf(form, 1);
  for (let at: usize = 0; at < 64; at += 16) {
    v128.store(quarters + at, inline.always(joinFour(rows + 4 * at, first, second)));
  }
}

export function boundThirdColumns(): v128 {
  return inline.always(boundColumns(quarters, 4));
}

export function boundShifts(form: u32): v128 {
  return inline.always(joinFour(quarters, shiftOf(form, 2), shiftOf(form, 3)));
}

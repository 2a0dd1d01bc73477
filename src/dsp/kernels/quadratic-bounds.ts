// A word scores Σ ±T[A][r][Mr xor w], so Σ |T[A][r][Mr xor w]| bounds all 32 words that share a form and a shift w.
// A vector holds that sum for the 16 shifts, in bytes that saturate. Rows join in pairs, a column of M at a time.

export const FAMILIES: u32 = 1 << 14;

/** Swizzled by vector c, byte w takes byte w xor c. */
const shifts = memory.data(256, 16);

export function fillShifts(): void {
  for (let i: u32 = 0; i < 256; i++) store<u8>(shifts + i, (i >> 4) ^ (i & 15));
}

/** The swizzle for one column of a form's M. */
export function shiftOf(form: u32, column: u32): v128 {
  return v128.load(shifts + ((form >> (14 - 4 * column)) & 0xf0));
}

function join(low: v128, high: v128, shift: v128): v128 {
  return i8x16.add_sat_u(low, i8x16.swizzle(high, shift));
}

function joinTwo(rows: usize, shift: v128): v128 {
  return join(v128.load(rows), v128.load(rows, 16), shift);
}

export function joinFour(a: v128, b: v128, c: v128, d: v128, inner: v128, outer: v128): v128 {
  return join(join(a, b, inner), join(c, d, inner), outer);
}

/** Four rows, by the first two columns. */
export function quarterAt(rows: usize, form: u32): v128 {
  const first = shiftOf(form, 0);
  return join(joinTwo(rows, first), joinTwo(rows + 32, first), shiftOf(form, 1));
}

/** The largest byte of each vector, in the low byte of a 32-bit lane. */
function largestOfEach(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = i8x16.max_u(v128.shuffle<u32>(a, b, 0, 4, 1, 5), v128.shuffle<u32>(a, b, 2, 6, 3, 7));
  const cd = i8x16.max_u(v128.shuffle<u32>(c, d, 0, 4, 1, 5), v128.shuffle<u32>(c, d, 2, 6, 3, 7));
  const fours = i8x16.max_u(v128.shuffle<u64>(ab, cd, 0, 2), v128.shuffle<u64>(ab, cd, 1, 3));
  const twos = i8x16.max_u(fours, i32x4.shr_u(fours, 16));
  return i8x16.max_u(twos, i32x4.shr_u(twos, 8));
}

export function largestByte(a: v128): u32 {
  const eights = i8x16.max_u(a, v128.shuffle<u32>(a, a, 2, 3, 0, 1));
  const fours = i8x16.max_u(eights, i64x2.shr_u(eights, 32));
  const twos = i8x16.max_u(fours, i32x4.shr_u(fours, 16));
  return i8x16.extract_lane_u(i8x16.max_u(twos, i32x4.shr_u(twos, 8)), 0);
}

/** A byte for each of the sorted forms. Neighbours that share A and the first column share their pairs of rows. */
export function boundForms(bounds: usize, sizes: usize, forms: usize, count: u32): void {
  for (let place: u32 = 0; place < count; ) {
    let form = load<u32>(forms + 4 * place);
    const shared = form >> 18;
    const rows = sizes + 256 * (form >> 22);
    const first = shiftOf(form, 0);
    const p0 = joinTwo(rows, first);
    const p1 = joinTwo(rows + 32, first);
    const p2 = joinTwo(rows + 64, first);
    const p3 = joinTwo(rows + 96, first);
    const p4 = joinTwo(rows + 128, first);
    const p5 = joinTwo(rows + 160, first);
    const p6 = joinTwo(rows + 192, first);
    const p7 = joinTwo(rows + 224, first);
    do {
      const second = shiftOf(form, 1);
      const third = shiftOf(form, 2);
      const low = inline.always(joinFour(p0, p1, p2, p3, second, third));
      const high = inline.always(joinFour(p4, p5, p6, p7, second, third));
      store<u8>(bounds + place, inline.always(largestByte(join(low, high, shiftOf(form, 3)))));
      form = load<u32>(forms + 4 * ++place);
    } while (form >> 18 === shared && place < count);
  }
}

/** A byte for each family: the forms that share A and two columns. Each quarter is free to take its best shift. */
export function boundFamilies(bounds: usize, sizes: usize): void {
  for (let family: u32 = 0; family < FAMILIES; family += 16) {
    const rows = sizes + (family & ~255);
    const first = shiftOf(family << 14, 0);
    const p0 = joinTwo(rows, first);
    const p1 = joinTwo(rows + 32, first);
    const p2 = joinTwo(rows + 64, first);
    const p3 = joinTwo(rows + 96, first);
    const p4 = joinTwo(rows + 128, first);
    const p5 = joinTwo(rows + 160, first);
    const p6 = joinTwo(rows + 192, first);
    const p7 = joinTwo(rows + 224, first);
    for (let column: u32 = 0; column < 16; column++) {
      const second = v128.load(shifts + 16 * column);
      const best = inline.always(
        largestOfEach(join(p0, p1, second), join(p2, p3, second), join(p4, p5, second), join(p6, p7, second)),
      );
      const halves = i8x16.add_sat_u(best, v128.shuffle<u32>(best, best, 2, 3, 0, 1));
      v128.store8_lane(bounds + family + column, i8x16.add_sat_u(halves, i64x2.shr_u(halves, 32)), 0);
    }
  }
}

/**
 * For each row, Σ row[i]·vector[i] modulo `modulus`. Entries have 16 bits, the sums must fit in 31, and `length`, that
 * of the vector, is a multiple of 8.
 */
export function shortDots(
  rows: usize,
  rowLength: u32,
  rowCount: u32,
  vector: usize,
  length: u32,
  modulus: u32,
  results: usize,
): void {
  for (let row: u32 = 0; row < rowCount; row++) {
    const first = rows + 2 * rowLength * row;
    let sums = i32x4.splat(0);
    for (let at: usize = 0; at < 2 * length; at += 16) {
      sums = i32x4.add(sums, i32x4.dot_i16x8_s(v128.load(first + at), v128.load(vector + at)));
    }
    sums = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
    store<u32>(results + 4 * row, u32(i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1)) % modulus);
  }
}

// An alternating 8 × 8 matrix is nonsingular when its Pfaffian is 1. Each of a vector's 128 bits is one matrix.

/** Entry (i, j), for i < j, is at 16·(8i + j). */
const matrix = memory.data(1024, 16);
/** For each of a form's 28 bits, that bit of the 128 offsets. */
const slices = memory.data(448, 16);
const pfaffians = memory.data(16, 16);

/** Where a form keeps the coefficient of p_i·p_j, for i < j. */
export function bitOfPair(i: u32, j: u32): u32 {
  if (j < 4) return 22 + ((j * (j - 1)) >> 1) + i;
  return i < 4 ? 34 - 4 * j + i : (((j - 4) * (j - 5)) >> 1) + i - 4;
}

/** Of the rows and columns in the set `rows`, expanded along the first. */
function pfaffian(rows: u32): v128 {
  const first = matrix + 128 * ctz(rows);
  const rest = rows & (rows - 1);
  let sum = i32x4.splat(0);
  for (let left = rest; left !== 0; left &= left - 1) {
    const others = rest ^ (left & -left);
    const minor =
      popcnt(others) === 2
        ? v128.load(matrix + 128 * ctz(others) + 16 * (31 - clz(others)))
        : pfaffian(others);
    sum = v128.xor(sum, v128.and(v128.load(first + 16 * ctz(left)), minor));
  }
  return sum;
}

function sliceOffsets(offsets: usize): void {
  memory.fill(slices, 0, 448);
  for (let k: u32 = 0; k < 128; k++) {
    for (let bits = load<u32>(offsets + 4 * k); bits !== 0; bits &= bits - 1) {
      const at = slices + 16 * ctz(bits) + 4 * (k >> 5);
      store<u32>(at, load<u32>(at) | (1 << (k & 31)));
    }
  }
}

/** Lists the nonsingular sums of one of the `bases` and one of the 128 `offsets`, and returns their number. */
export function listNonsingular(target: usize, bases: usize, baseCount: u32, offsets: usize): u32 {
  sliceOffsets(offsets);
  let count: u32 = 0;
  for (let b: u32 = 0; b < baseCount; b++) {
    const base = load<u32>(bases + 4 * b);
    for (let j: u32 = 1; j < 8; j++) {
      for (let i: u32 = 0; i < j; i++) {
        const bit = inline.always(bitOfPair(i, j));
        const entry = v128.xor(v128.load(slices + 16 * bit), i32x4.splat(-((base >> bit) & 1)));
        v128.store(matrix + 128 * i + 16 * j, entry);
      }
    }
    v128.store(pfaffians, pfaffian(255));
    for (let k: u32 = 0; k < 128; k += 32) {
      for (let bits = load<u32>(pfaffians + (k >> 3)); bits !== 0; bits &= bits - 1) {
        store<u32>(target + 4 * count++, base ^ load<u32>(offsets + 4 * (k + ctz(bits))));
      }
    }
  }
  return count;
}

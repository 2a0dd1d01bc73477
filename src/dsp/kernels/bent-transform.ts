// Spreading a bent-square word gives another square of signed Walsh functions: with sign word s, shift b and key f,
// row Aᵀ·t xor s of the chips is ±f[t]·(−1)^(t·b) times Walsh function t. So no 256-point transform is needed.
import { add, evenLanes, highHalves, lowHalves, mul, oddLanes, sub } from './simd';

export const WALSH4 = memory.data<f32>([1, 1, 1, 1, 1, -1, 1, -1, 1, 1, -1, -1, 1, -1, -1, 1], 16);
const SIGNS = memory.data<f32>([1, -1]);
export const BYTE_NUMBERS = memory.data<u32>([0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c], 16);
const LANE_BYTES = memory.data<u32>([0, 0x04040404, 0x08080808, 0x0c0c0c0c]);
/** T[t][u] = f[t] × the correlation of row u of the chips with Walsh function t. */
export const spectra = memory.data(1024, 64);

/** A·vector over GF(2), with column 0 of A in the top four of 16 bits. */
export function applyMatrix(matrix: u32, vector: u32): u32 {
  const low = ((matrix >> 12) * (vector & 1)) ^ ((matrix >> 8) * ((vector >> 1) & 1));
  const high = ((matrix >> 4) * ((vector >> 2) & 1)) ^ (matrix * (vector >> 3));
  return (low ^ high) & 15;
}

/** Aᵀ, for the matrix A at a place in `matrices`. */
export function columnsAt(matrices: usize, place: u32): u32 {
  const matrix = load<u32>(matrices + 4 * place);
  const inPairs = (matrix ^ (matrix >> 5)) & 0x0505;
  const half = matrix ^ inPairs ^ (inPairs << 5);
  const inHalves = (half ^ (half >> 10)) & 0x0033;
  return half ^ inHalves ^ (inHalves << 10);
}

/** The swizzle that gives lane i the 32 bits of lane (i xor `shift`) mod 4. */
export function xorLanes(shift: u32): v128 {
  return v128.xor(v128.load(BYTE_NUMBERS), v128.load32_splat(4 * (shift & 3), LANE_BYTES));
}

/** −1 in all lanes if the lowest bit is set, else 1. */
function signOf(bits: u32): v128 {
  return v128.load32_splat(4 * (bits & 1), SIGNS);
}

/** Aᵀ·t xor s for every t, four bits each from the bottom. */
export function rowsOf(columns: u32, signs: u32): u64 {
  const low: u32 = (0x10101010 * (columns >> 12)) ^ (0x11001100 * ((columns >> 8) & 15));
  const half = low ^ (0x11111111 * signs) ^ (0x11110000 * ((columns >> 4) & 15));
  return u64(half) | (u64(half ^ (0x11111111 * (columns & 15))) << 32);
}

/** t·b for every t, a bit each from the top of 16, as in a key. */
function walshBits(b: u32): u32 {
  const low = (0x5555 * (b & 1)) ^ (0x3333 * ((b >> 1) & 1));
  return low ^ (0x0f0f * ((b >> 2) & 1)) ^ (0x00ff * ((b >> 3) & 1));
}

/** The 256 chips of one word. */
export function bentChips(chips: usize, matrices: usize, index: u64, key: u32): void {
  const bits = u32(index);
  let rows = inline.always(rowsOf(inline.always(columnsAt(matrices, bits >> 9)), bits & 15));
  const signs = key ^ inline.always(walshBits(bits >> 5)) ^ (0xffff * ((bits >> 4) & 1));
  for (let t: u32 = 0; t < 16; t++, rows >>= 4) {
    const row = chips + 64 * (u32(rows) & 15);
    const first = mul(v128.load(16 * (t & 3), WALSH4), signOf(signs >> (15 - t)));
    const quadSigns = 4 * (t & 12);
    v128.store(row, first);
    v128.store(row, mul(first, v128.load32_splat(quadSigns, WALSH4 + 4)), 16);
    v128.store(row, mul(first, v128.load32_splat(quadSigns, WALSH4 + 8)), 32);
    v128.store(row, mul(first, v128.load32_splat(quadSigns, WALSH4 + 12)), 48);
  }
}

/** Transforms the four rows of a 4 × 4 block, and writes them as columns. */
function transformBlock(from: usize, to: usize): void {
  const a = v128.load(from);
  const b = v128.load(from, 64);
  const c = v128.load(from, 128);
  const d = v128.load(from, 192);
  const topSums = add(lowHalves(a, b), highHalves(a, b));
  const topDifferences = sub(lowHalves(a, b), highHalves(a, b));
  const bottomSums = add(lowHalves(c, d), highHalves(c, d));
  const bottomDifferences = sub(lowHalves(c, d), highHalves(c, d));
  v128.store(to, add(evenLanes(topSums, bottomSums), oddLanes(topSums, bottomSums)));
  v128.store(to, sub(evenLanes(topSums, bottomSums), oddLanes(topSums, bottomSums)), 64);
  const even = evenLanes(topDifferences, bottomDifferences);
  const odd = oddLanes(topDifferences, bottomDifferences);
  v128.store(to, add(even, odd), 128);
  v128.store(to, sub(even, odd), 192);
}

/** Fills `spectra`. */
export function bentSpectra(chips: usize, key: u32): void {
  for (let quad: usize = 0; quad < 64; quad += 16) {
    const from = chips + 16 * quad;
    inline.always(transformBlock(from, spectra + quad));
    inline.always(transformBlock(from + 16, spectra + quad + 256));
    inline.always(transformBlock(from + 32, spectra + quad + 512));
    inline.always(transformBlock(from + 48, spectra + quad + 768));
  }
  for (let t: u32 = 0; t < 4; t++) {
    const sign0 = signOf(key >> (15 - t));
    const sign1 = signOf(key >> (11 - t));
    const sign2 = signOf(key >> (7 - t));
    const sign3 = signOf(key >> (3 - t));
    for (let at = spectra + 64 * t, end = at + 64; at < end; at += 16) {
      const a = v128.load(at);
      const b = v128.load(at, 256);
      const c = v128.load(at, 512);
      const d = v128.load(at, 768);
      v128.store(at, mul(add(add(a, b), add(c, d)), sign0));
      v128.store(at, mul(add(sub(a, b), sub(c, d)), sign1), 256);
      v128.store(at, mul(sub(add(a, b), add(c, d)), sign2), 512);
      v128.store(at, mul(sub(sub(a, b), sub(c, d)), sign3), 768);
    }
  }
}

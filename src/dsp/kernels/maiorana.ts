// The words c[16r + x] = s[r]·(−1)^(π(r)·x). The transform of row r is one peak, s[r] in column π(r), so only a
// transform down the columns lies between the chips and a signed permutation matrix.
import { assign, cheapestChains, columnOfRow, moveLosses } from './assignment';
import { abs } from './simd';
import { walshColumns } from './walsh';

/** The shear by a matrix L, as the chips see it: it xors the columns of row u by Lᵀ·u. */
function shearChips(chips: usize, matrix: u32): void {
  if (matrix === 0) return;
  for (let row: u32 = 1; row < 16; row++) {
    let shift: u32 = 0;
    for (let bit: u32 = 0; bit < 4; bit++) shift |= (popcnt((matrix >> (12 - 4 * bit)) & row) & 1) << bit;
    const bytes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    const lanes = v128.xor(bytes, i8x16.splat(<i8>(4 * (shift & 3))));
    const start = chips + 64 * row;
    const quad = 16 * (shift >> 2);
    const a = v128.load(start + quad);
    const b = v128.load(start + (quad ^ 16));
    const c = v128.load(start + (quad ^ 32));
    const d = v128.load(start + (quad ^ 48));
    v128.store(start, v128.swizzle(a, lanes));
    v128.store(start, v128.swizzle(b, lanes), 16);
    v128.store(start, v128.swizzle(c, lanes), 32);
    v128.store(start, v128.swizzle(d, lanes), 48);
  }
}

export function maioranaChips(chips: usize, index: u64, shear: u32): void {
  for (let at = chips; at < chips + 1024; at += 16) v128.store(at, f32x4.splat(0));
  // The rank's digits in the factorial base, a nibble each: which of the columns still free a row takes.
  let digits: u64 = 0;
  let rank = index >> 16;
  for (let base: u64 = 1; base <= 16; base++) {
    const rest = rank / base;
    digits = (digits << 4) | (rank - rest * base);
    rank = rest;
  }
  let free = (u64(0xfedcba98) << 32) | 0x76543210;
  for (let row: u32 = 0; row < 16; row++, digits >>= 4) {
    const place = 4 * (digits & 15);
    const negative = (u32(index) >> (15 - row)) & 1;
    store<f32>(chips + 64 * row + 4 * u32((free >> place) & 15), negative ? -1 : 1);
    const below = (u64(1) << place) - 1;
    free = (free & below) | ((free >> 4) & ~below);
  }
  walshColumns(chips, chips);
  shearChips(chips, shear);
}

/** The entry of `matrix` that a row holds in `columnOfRow`. */
export function heldEntry(matrix: usize, row: u32): f32 {
  return load<f32>(matrix + 64 * row + 4 * <u32>load<u8>(columnOfRow + row));
}

/** The index of the best word with the permutation in `columnOfRow`. */
export function heldIndex(spectra: usize): u64 {
  let rank: u64 = 0;
  let signs: u32 = 0;
  let free: u32 = 0xffff;
  for (let row: u32 = 0; row < 16; row++) {
    const bit: u32 = 1 << (<u32>load<u8>(columnOfRow + row));
    rank = rank * (16 - row) + popcnt(free & (bit - 1));
    free ^= bit;
    signs = 2 * signs + u32(inline.always(heldEntry(spectra, row)) < 0);
  }
  return (rank << 16) | signs;
}

/** The best word. Turns the chips in `word` into T[r][w], and leaves |T| in `gains`, for the kernels that follow. */
export function maioranaDecode(word: usize, gains: usize, shear: u32): u64 {
  shearChips(word, shear);
  walshColumns(word, word);
  for (let at: usize = 0; at < 1024; at += 16) v128.store(gains + at, abs(v128.load(word + at)));
  assign(gains);
  return heldIndex(word);
}

export function maioranaScore(gains: usize): f32 {
  let score: f32 = 0;
  for (let row: u32 = 0; row < 16; row++) score += heldEntry(gains, row);
  return score;
}

/** The next-best word flips one sign or moves one cycle of rows. `chains` is room for 256 floats. */
export function maioranaMargin(gains: usize, chains: usize): f32 {
  moveLosses(chains, gains);
  cheapestChains(chains);
  let margin = f32.POSITIVE_INFINITY;
  for (let i: u32 = 0; i < 16; i++) {
    margin = Mathf.min(margin, Mathf.min(load<f32>(chains + 68 * i), 2 * heldEntry(gains, i)));
  }
  return margin;
}

// A form is A·2²² + M·2⁶ + B, and stands for Q(16r + x) = A(x) + x·Mr + B(r): see src/codes/quadratic/forms.ts.
import { applyMatrix } from './bent-transform';
import { laneShift, mul } from './simd';
import { walsh256, walshColumns } from './walsh';

/** Value x of a row becomes `factor` times value x xor `shift`. `target` may be `source`. */
function shiftRow(source: usize, target: usize, shift: u32, factor: v128): void {
  const lanes = laneShift(shift & 3);
  const first = 4 * (shift & 12);
  const a = v128.load(source + first);
  const b = v128.load(source + (first ^ 16));
  const c = v128.load(source + (first ^ 32));
  const d = v128.load(source + (first ^ 48));
  v128.store(target, mul(i8x16.swizzle(a, lanes), factor));
  v128.store(target, mul(i8x16.swizzle(b, lanes), factor), 16);
  v128.store(target, mul(i8x16.swizzle(c, lanes), factor), 32);
  v128.store(target, mul(i8x16.swizzle(d, lanes), factor), 48);
}

/** To shear a codeword by a matrix L is to shift row t of its chips by Lᵀt. */
function shearChips(chips: usize, matrix: u32): void {
  if (matrix === 0) return;
  let transposed: u32 = 0;
  for (let bit: u32 = 0; bit < 16; bit++)
    transposed |= ((matrix >> bit) & 1) << (15 - 4 * (bit & 3) - (bit >> 2));
  for (let t: u32 = 1; t < 16; t++) {
    const shift = inline.always(applyMatrix(transposed, t));
    inline.always(shiftRow(chips + 64 * t, chips + 64 * t, shift, f32x4.splat(1)));
  }
}

/** For each form in four variables, its 16 signs, and their transform over 16. */
export function fillSmallForms(signs: usize, spectra: usize): void {
  for (let at: u32 = 0; at < 1024; at++) {
    const x = at & 15;
    const products = ((x >> 1) & x & 1) | (((x >> 2) & 1) * ((x & 3) << 1)) | ((x >> 3) * ((x & 7) << 3));
    store<f32>(signs + 4 * at, popcnt(products & (at >> 4)) & 1 ? -1 : 1);
  }
  for (let at: u32 = 0; at < 1024; at++) {
    let sum: f32 = 0;
    for (let x: u32 = 0; x < 16; x++)
      sum += load<f32>(signs + 4 * ((at & ~15) | x)) * (popcnt(at & x) & 1 ? -1 : 1);
    store<f32>(spectra + 4 * at, sum / 16);
  }
}

/**
 * The 256 chips of one word, of which `member` is 32 × shift + sign word. The transform of each row is that of A,
 * shifted and signed, so only the columns are left to transform.
 */
export function quadraticChips(
  chips: usize,
  signs: usize,
  spectra: usize,
  form: u32,
  member: u32,
  shear: u32,
): void {
  const spectrum = spectra + 64 * (form >> 22);
  const outer = signs + 64 * (form & 63);
  for (let r: u32 = 0; r < 16; r++) {
    const sign = i32x4.splat(load<u32>(outer + 4 * r) ^ (popcnt(member & (r | 16)) << 31));
    const shift = inline.always(applyMatrix(form >> 6, r)) ^ (member >> 5);
    inline.always(shiftRow(spectrum, chips + 64 * r, shift, sign));
  }
  walshColumns(chips, chips);
  shearChips(chips, shear);
}

/** Turns soft chips into the soft signs of a codeword under the default key. */
export function despreadSheared(values: usize, shear: u32): void {
  shearChips(values, shear);
  walsh256(values);
}

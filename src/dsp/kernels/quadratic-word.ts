// A form is A·2²² + M·2⁶ + B, and stands for Q(16r + x) = A(x) + x·Mr + B(r): see src/codes/quadratic/forms.ts.
import { applyMatrix } from './bent-transform';
import { mul } from './simd';
import { walsh256 } from './walsh';

const scratch = memory.data(1024, 16);

/** `signs` holds rows of 16 floats: the 64 forms in four variables, then from here the 32 sign words. */
const SIGN_WORDS_AT: usize = 4096;

/** Value 16r + x comes from 16(r xor L·x) + x. */
function shear(values: usize, matrix: u32): void {
  if (matrix === 0) return;
  memory.copy(scratch, values, 1024);
  for (let x: u32 = 1; x < 16; x++) {
    const flip = 64 * inline.always(applyMatrix(matrix, x));
    for (let at = 4 * x; at < 256; at += 64) {
      store<u32>(values + at, load<u32>(scratch + (at ^ flip)));
      store<u32>(values + at, load<u32>(scratch + (at ^ flip ^ 256)), 256);
      store<u32>(values + at, load<u32>(scratch + (at ^ flip ^ 512)), 512);
      store<u32>(values + at, load<u32>(scratch + (at ^ flip ^ 768)), 768);
    }
  }
}

/** The 256 chips of one word. `member` is 32 × shift + sign word. */
export function quadraticChips(chips: usize, signs: usize, form: u32, member: u32, shearMatrix: u32): void {
  const inner = signs + 64 * (form >> 22);
  const outer = signs + 64 * (form & 63);
  const signWord = signs + SIGN_WORDS_AT + 64 * (member & 31);
  for (let r: u32 = 0; r < 16; r++) {
    const negative = (load<u32>(outer + 4 * r) ^ load<u32>(signWord + 4 * r)) >> 31;
    const frequency = inline.always(applyMatrix(form >> 6, r)) ^ (member >> 5);
    const wave = signs + SIGN_WORDS_AT + 64 * (16 * negative + frequency);
    const row = chips + 64 * r;
    v128.store(row, mul(v128.load(inner), v128.load(wave)));
    v128.store(row, mul(v128.load(inner, 16), v128.load(wave, 16)), 16);
    v128.store(row, mul(v128.load(inner, 32), v128.load(wave, 32)), 32);
    v128.store(row, mul(v128.load(inner, 48), v128.load(wave, 48)), 48);
  }
  shear(chips, shearMatrix);
  walsh256(chips);
}

/** Turns soft chips into the soft signs of a codeword under the default key. */
export function despreadSheared(values: usize, shearMatrix: u32): void {
  walsh256(values);
  shear(values, shearMatrix);
}

// T[A][r][w] = Σ y[16r + x]·(−1)^(A(x) + w·x), for all 64 forms A in four variables. One more variable is one more
// butterfly, with the upper half's frequencies shifted by that variable's coefficients.
import { abs, add, laneShift, mul, sub, walshLanes } from './simd';

/** The same tables for the two forms in two variables, and for one form in three. */
const ofTwo = memory.data(2048, 16);
const ofThree = memory.data(1024, 16);

/** |value|·scale to the nearest integer: adding 2²³ leaves it in a float's low bits. */
function rounded(values: v128, scale: v128): v128 {
  const bias = f32x4.splat(8388608);
  return i32x4.sub(add(mul(abs(values), scale), bias), bias);
}

function addThirdVariable(source: usize, coefficients: u32): void {
  const shift = laneShift(coefficients);
  for (let at: usize = 0; at < 1024; at += 32) {
    const low = v128.load(source + at);
    const high = i8x16.swizzle(v128.load(source + at, 16), shift);
    v128.store(ofThree + at, add(low, high));
    v128.store(ofThree + at, sub(low, high), 16);
  }
}

function addFourthVariable(spectra: usize, sizes: usize, coefficients: u32, scale: v128): void {
  const shift = laneShift(coefficients & 3);
  const first = ofThree + 32 + 4 * (coefficients & 4);
  const second = ofThree + 48 - 4 * (coefficients & 4);
  for (let at: usize = 0; at < 1024; at += 64) {
    const low0 = v128.load(ofThree + at);
    const low1 = v128.load(ofThree + at, 16);
    const high0 = i8x16.swizzle(v128.load(first + at), shift);
    const high1 = i8x16.swizzle(v128.load(second + at), shift);
    const t0 = add(low0, high0);
    const t1 = add(low1, high1);
    const t2 = sub(low0, high0);
    const t3 = sub(low1, high1);
    v128.store(spectra + at, t0);
    v128.store(spectra + at, t1, 16);
    v128.store(spectra + at, t2, 32);
    v128.store(spectra + at, t3, 48);
    const lower = i16x8.narrow_i32x4_s(rounded(t0, scale), rounded(t1, scale));
    const upper = i16x8.narrow_i32x4_s(rounded(t2, scale), rounded(t3, scale));
    v128.store(sizes + (at >> 2), i8x16.narrow_i16x8_u(lower, upper));
  }
}

export function startSpectra(word: usize): void {
  for (let at: usize = 0; at < 1024; at += 16) {
    const values = v128.load(word + at);
    v128.store(ofTwo + at, inline.always(walshLanes(values)));
    v128.store(ofTwo + at, inline.always(walshLanes(mul(values, f32x4(1, 1, 1, -1)))), 1024);
  }
}

/** Writes T[A] to its place among the 16,384 floats of `spectra`, and |T[A]|·scale among the bytes of `sizes`. */
export function fillSpectrum(spectra: usize, sizes: usize, scale: f32, form: u32): void {
  addThirdVariable(ofTwo + 1024 * (form & 1), (form >> 1) & 3);
  addFourthVariable(spectra + 1024 * form, sizes + 256 * form, form >> 3, f32x4.splat(scale));
}

/** The same for every A. */
export function fillSpectra(spectra: usize, sizes: usize, scale: f32): void {
  for (let low: u32 = 0; low < 8; low++) {
    fillSpectrum(spectra, sizes, scale, low);
    for (let form = low + 8; form < 64; form += 8) {
      addFourthVariable(spectra + 1024 * form, sizes + 256 * form, form >> 3, f32x4.splat(scale));
    }
  }
}

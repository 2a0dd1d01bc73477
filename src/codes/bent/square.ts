// The construction of Mazurkov, Sokolov and Tsevukh, "Synthesis Method for Families of Constant Amplitude
// Correcting Codes Based on an Arbitrary Bent-Square". Everything here counts from 0; the paper counts from 1.
import { parity } from '../../algebra/gf2-matrix.js';
import { walshTransform } from '../../dsp/walsh.js';
import { wholeNumberFrom } from '../../options.js';
import { signsOf } from '../signs.js';

export const SIDE = 16;
export const SIGN_WORDS = 32;

/** The paper's example: −1 at positions 0 and 8. */
export const DEFAULT_KEY = 0x8080;
export const keySchema = wholeNumberFrom(0, 0xffff);

function squareOf(entry: (row: number, column: number) => number): number[][] {
  const range = Array.from({ length: SIDE }, (_, i) => i);
  return range.map((row) => range.map((column) => entry(row, column)));
}

/** A word's 256 values as the 16 rows of its square. */
export function rowsOf(word: ArrayLike<number>): number[][] {
  return squareOf((row, column) => word[SIDE * row + column]);
}

export function keySpectrum(key: number): number[] {
  return walshTransform(signsOf(key, SIDE));
}

/** The paper's recursion for the dyadic shift operator comes to row xor column. */
export function dyadicShift(): number[][] {
  return squareOf((row, column) => row ^ column);
}

/** Every row and every column is the spectrum of some 16 signs. */
export function bentSquare(key: number): number[][] {
  const spectrum = keySpectrum(key);
  return dyadicShift().map((row) => row.map((position) => spectrum[position]));
}

/** The rows of the bent square in time: row i is the key times Walsh function i. */
export function temporalSquare(key: number): number[][] {
  const signs = signsOf(key, SIDE);
  return squareOf((row, x) => (parity(row & x) ? -signs[x] : signs[x]));
}

/** A biorthogonal word: 0 to 15 are the Walsh functions, 16 to 31 their negatives. */
export function signWord(number: number): number[] {
  return Array.from({ length: SIDE }, (_, row) => (parity(number & (row | SIDE)) ? -1 : 1));
}

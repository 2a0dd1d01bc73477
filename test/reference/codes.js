// docs/codes.md: from a word's index to its chips, and back. Indices are BigInts, as `uncoded` has 2²⁵⁶.

import { range, split, sum, toBigInt, toBit, toBits, toSign } from './bits.js';
import { apply, MATRICES, matrixOf, UNIT_VECTORS } from './matrices.js';

export const CHIPS_PER_WORD = 256;

export const wordCount = (code) => (code === 'uncoded' ? 2n ** 256n : BigInt(512 * MATRICES[code].length));

const parity = (bits) => (bits === 0 ? 0 : (bits & 1) ^ parity(bits >> 1));

/** WALSH[i][t] = WALSH[t][i] = (−1)^(i·t) */
const WALSH = range(256).map((i) => range(256).map((t) => toSign(parity(i & t))));

/** Spreading is its own inverse, so this also despreads. */
function spread(c) {
  return WALSH.map((walsh) => {
    let chip = 0;
    for (let i = 0; i < 256; i++) chip += c[i] * walsh[i];
    return chip / 16;
  });
}

const keySigns = (key) => toBits(key, 16).map(toSign);

function codeword(code, key, index) {
  if (code === 'uncoded') return toBits(index, 256).map(toSign);
  const matrix = MATRICES[code][Number(index / 512n)];
  const shift = Number((index / 32n) % 16n);
  const signWord = Number(index % 32n);
  const f = keySigns(key);
  const permutation = (r) => apply(matrix, r) ^ shift;
  const s = (r) => (signWord < 16 ? WALSH[signWord][r] : -WALSH[signWord - 16][r]);
  return range(16).flatMap((r) => range(16).map((x) => s(r) * f[x] * WALSH[permutation(r)][x]));
}

export const encodeWord = (code, key, index) => spread(codeword(code, key, index));

/** The w of 16 signs that are ±(−1)^(w·x). */
const walshNumber = (signs) => sum(UNIT_VECTORS.filter((unit) => signs[unit] !== signs[0]));

/** Reads the index off the codeword's structure. Corrects nothing: throws unless the signs are a codeword. */
export function decodeWord(code, key, chips) {
  const c = spread(chips).map(Math.sign);
  if (code === 'uncoded') return toBigInt(c.map(toBit));

  const f = keySigns(key);
  const rows = split(c, 16).map((row) => row.map((sign, x) => sign * f[x]));
  const permutation = rows.map(walshNumber);
  const s = rows.map((row) => row[0]);
  const shift = permutation[0];
  const place = MATRICES[code].indexOf(matrixOf((r) => permutation[r] ^ shift));
  const index = BigInt(512 * place + 32 * shift + 16 * toBit(s[0]) + walshNumber(s));

  if (place < 0 || codeword(code, key, index).some((sign, i) => sign !== c[i])) {
    throw new Error(`The chips are not a word of ${code}`);
  }
  return index;
}

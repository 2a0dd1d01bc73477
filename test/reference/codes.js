// docs/codes.md: from a word's index to its chips, and back. Indices are BigInts, as `uncoded` has 2²⁵⁶.

import { range, split, sum, toBigInt, toBit, toBits, toSign } from './bits.js';
import { apply, MATRICES, matrixOf, UNIT_VECTORS } from './matrices.js';
import { formOf, formsOf, isQuadratic, valueAt } from './quadratic.js';

export const CHIPS_PER_WORD = 256;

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
const bySquare = (sign) => range(16).flatMap((r) => range(16).map((x) => sign(r, x)));
const rowsOf = (c) => split(c, 16);

/** The w of 16 signs that are ±(−1)^(w·x). */
const walshNumber = (signs) => sum(UNIT_VECTORS.filter((unit) => signs[unit] !== signs[0]));

const fieldsOf = (index) => [index / 512n, (index / 32n) % 16n, (index / 16n) % 2n, index % 16n].map(Number);
const indexOf = (place, middle, signs) =>
  BigInt(512 * place + 32 * middle + 16 * toBit(signs[0]) + walshNumber(signs));

/** The key of the codes that have no bent square. It is its own inverse. */
const shear = (key, c) => bySquare((r, x) => c[16 * (r ^ apply(key ^ 0x8080, x)) + x]);

// Each family goes from an index to signs, and reads the index off their structure.

const BENT_SQUARE = {
  count: (code) => BigInt(512 * MATRICES[code].length),
  signs(code, key, index) {
    const [place, shift, negative, w] = fieldsOf(index);
    const f = keySigns(key);
    const permutation = (r) => apply(MATRICES[code][place], r) ^ shift;
    return bySquare((r, x) => toSign(negative) * WALSH[w][r] * f[x] * WALSH[permutation(r)][x]);
  },
  index(code, key, c) {
    const f = keySigns(key);
    const rows = rowsOf(c).map((row) => row.map((sign, x) => sign * f[x]));
    const permutation = rows.map(walshNumber);
    const place = MATRICES[code].indexOf(matrixOf((r) => permutation[r] ^ permutation[0]));
    return indexOf(
      place,
      permutation[0],
      rows.map((row) => row[0]),
    );
  },
};

const QUADRATIC = {
  count: (code) => BigInt(512 * formsOf(code).length),
  signs(code, key, index) {
    const [place, w, negative, v] = fieldsOf(index);
    const form = formsOf(code)[place];
    return shear(
      key,
      bySquare((r, x) => toSign(valueAt(form, 16 * r + x) ^ negative) * WALSH[w][x] * WALSH[v][r]),
    );
  },
  index(code, key, c) {
    const plain = shear(key, c);
    const form = formOf((p) => toBit(plain[p]));
    const rows = rowsOf(plain.map((sign, p) => sign * toSign(valueAt(form, p))));
    return indexOf(
      formsOf(code).indexOf(form),
      walshNumber(rows[0]),
      rows.map((row) => row[0]),
    );
  },
};

const factorial = (n) => (n === 0 ? 1n : BigInt(n) * factorial(n - 1));

const MAIORANA_MCFARLAND = {
  count: () => 65_536n * factorial(16),
  signs(_, key, index) {
    const s = toBits(index % 65_536n, 16).map(toSign);
    const unused = range(16);
    const digit = (r) => Number((index / 65_536n / factorial(15 - r)) % BigInt(16 - r));
    const permutation = range(16).flatMap((r) => unused.splice(digit(r), 1));
    return shear(
      key,
      bySquare((r, x) => s[r] * WALSH[permutation[r]][x]),
    );
  },
  index(_, key, c) {
    const rows = rowsOf(shear(key, c));
    const permutation = rows.map(walshNumber);
    const digit = (r) => BigInt(permutation.slice(r).filter((later) => later < permutation[r]).length);
    const rank = range(16).reduce((total, r) => total + digit(r) * factorial(15 - r), 0n);
    return 65_536n * rank + toBigInt(rows.map((row) => toBit(row[0])));
  },
};

const UNCODED = {
  count: () => 2n ** 256n,
  signs: (_code, _key, index) => toBits(index, 256).map(toSign),
  index: (_code, _key, c) => toBigInt(c.map(toBit)),
};

function familyOf(code) {
  if (isQuadratic(code)) return QUADRATIC;
  return { uncoded: UNCODED, 'mm-16': MAIORANA_MCFARLAND }[code] ?? BENT_SQUARE;
}

export const wordCount = (code) => familyOf(code).count(code);

export const encodeWord = (code, key, index) => spread(familyOf(code).signs(code, key, index));

/** Corrects nothing: throws unless the signs are a codeword. */
export function decodeWord(code, key, chips) {
  const c = spread(chips).map(Math.sign);
  const index = familyOf(code).index(code, key, c);
  if (index < 0 || familyOf(code).signs(code, key, index).join() !== c.join()) {
    throw new Error(`The chips are not a word of ${code}`);
  }
  return index;
}

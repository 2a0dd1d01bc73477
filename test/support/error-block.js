import { galoisField } from '../../src/algebra/galois-field.js';
import { checkedBy, generatedBy, generatorOf } from '../../src/codes/error-block/code.js';
import { lengthOf, parseType } from '../../src/codes/error-block/partition.js';
import { Random } from '../../src/dsp/random.js';

/** The exponents of f, from the manual. */
export const POLYNOMIALS = {
  'bent-128': [9, 1, 0],
  'bent-120': [12, 3, 0],
  'bent-112': [15, 1, 0],
  'kerdock-120': [15, 1, 0],
  'bent-96': [20, 3, 0],
  'dg-112': [21, 2, 0],
  'bent-64': [23, 5, 0],
  'dg-96': [28, 1, 0],
  'mm-16': [60, 1, 0],
  uncoded: [256, 10, 5, 2, 0],
};

/** Every vector of this length over GF(q), zero first. */
export function allVectors(q, length) {
  return Array.from({ length: q ** length }, (_, index) =>
    Array.from({ length }, (_, i) => Math.floor(index / q ** i) % q),
  );
}

export const dot = (field, a, b) => a.reduce((sum, x, i) => field.add(sum, field.multiply(x, b[i])), 0);

/** Whether the errors in one block have every nonzero syndrome exactly once. */
export function coversSyndromesOnce({ field, type, checkMatrix }) {
  const seen = new Uint8Array(field.size ** checkMatrix.length);
  let [start, errors] = [0, 0];
  for (const size of type) {
    const rows = checkMatrix.map((row) => row.slice(start, start + size));
    for (const error of allVectors(field.size, size).slice(1)) {
      seen[rows.reduce((index, row) => index * field.size + dot(field, error, row), 0)] = 1;
      errors++;
    }
    start += size;
  }
  return errors === seen.length - 1 && seen.lastIndexOf(0) === 0;
}

export const wordsOf = (text) =>
  text
    .trim()
    .split(/\s+/)
    .map((word) => [...word.replaceAll('|', '')].map(Number));

/** Binary codes from rows such as '101|10 011|11'. */
export const generated = (type, rows) => generatedBy(galoisField(2), parseType(type), wordsOf(rows));
export const checked = (type, rows) => checkedBy(galoisField(2), parseType(type), wordsOf(rows));

/** The π-distance, as defined. */
export function plainDistance(type, a, b = a.map(() => 0)) {
  const blockAt = type.flatMap((size, block) => new Array(size).fill(block));
  return new Set(blockAt.filter((_, i) => a[i] !== b[i])).size;
}

export const holds = ({ field, checkMatrix }, word) =>
  checkMatrix.every((row) => dot(field, row, word) === 0);

/** The codewords, by trying every word. */
export const plainWords = (code) =>
  allVectors(code.field.size, lengthOf(code.type)).filter((word) => holds(code, word));

export function plainSpan(field, rows, length = rows[0].length) {
  return allVectors(field.size, rows.length).map((factors) =>
    Array.from({ length }, (_, i) =>
      dot(
        field,
        factors,
        rows.map((row) => row[i]),
      ),
    ),
  );
}

export function plainWeights(type, words) {
  const counts = new Array(type.length + 1).fill(0);
  for (const word of words) counts[plainDistance(type, word)]++;
  return counts;
}

export function leastWeight(counts) {
  const weight = counts.findIndex((words, w) => w > 0 && words > 0);
  return weight < 0 ? null : weight;
}

export const asSet = (words) => new Set(words.map(String));

/** Codes over five fields, in spaces of at most 1,024 words, with blocks in any order and any number of checks. */
export function randomCodes(seed, count) {
  const random = new Random(seed);
  const below = (limit) => random.uint32() % limit;
  return Array.from({ length: count }, (_, i) => {
    const [q, longest] = [
      [2, 9],
      [3, 6],
      [2, 10],
      [4, 5],
      [5, 4],
      [9, 3],
    ][i % 6];
    const [n, largest, type] = [longest - below(2), 1 + below(3), []];
    while (lengthOf(type) < n) type.push(Math.min(n - lengthOf(type), 1 + below(largest)));
    const rows = Array.from({ length: below(n + 2) }, () => Array.from({ length: n }, () => below(q)));
    return checkedBy(galoisField(q), type, rows);
  });
}

/** Every type, largest blocks first, whose ball of radius 1 has q^checks words. */
export function* typesFilling(q, checks, size = checks - 1, left = q ** checks - 1) {
  if (size === 1) return yield new Array(left / (q - 1)).fill(1);
  for (let count = 0; count * (q ** size - 1) <= left; count++) {
    for (const rest of typesFilling(q, checks, size - 1, left - count * (q ** size - 1))) {
      yield [...new Array(count).fill(size), ...rest];
    }
  }
}

/** Every linear code of this length over GF(q), as its reduced basis. */
export function* allSubspaces(q, n) {
  if (n === 0) return yield [];
  for (const basis of allSubspaces(q, n - 1)) {
    for (const column of allVectors(q, basis.length)) yield basis.map((row, i) => [...row, column[i]]);
    yield [...basis.map((row) => [...row, 0]), [...new Array(n - 1).fill(0), 1]];
  }
}

/** Matrices and codes that the thesis prints. */
export const THESIS = {
  /** Examples 2.1.2, 5.1.6 and 5.2.2, of type [2]^5. */
  hamming: '10|00|01|10|11 01|00|10|11|01 00|01|01|01|01 00|10|10|10|10',
  /** Example 2.1.6, of type [4][2]^16. */
  perfect: `1000|00|10|01|11|00|10|01|11|00|10|01|11|00|10|01|11 0100|00|01|11|10|00|01|11|10|00|01|11|10|00|01|11|10
    0010|00|00|00|00|10|10|10|10|01|01|01|01|11|11|11|11 0001|00|00|00|00|01|01|01|01|11|11|11|11|10|10|10|10
    0000|10|10|10|10|10|10|10|10|10|10|10|10|10|10|10|10 0000|01|01|01|01|01|01|01|01|01|01|01|01|01|01|01|01`,
  /** Example 3.2.11, of type [2]^7. */
  shifts: '10010011000000 00100100110000 00001001001100 00000010010011',
  /** Equation 7.6. */
  classical: '1010101 0110011 0001111',
};

/** The weights of a code with few words, from its generator matrix. */
export const spanWeights = (code) =>
  plainWeights(code.type, plainSpan(code.field, generatorOf(code), lengthOf(code.type)));

/** Whether each block of `coarse` is a run of neighbouring blocks of `fine`, which has the same length. */
export function refines(fine, coarse) {
  let next = 0;
  for (const size of coarse) {
    let lack = size;
    for (; lack > 0; next++) lack -= fine[next];
    if (lack < 0) return false;
  }
  return true;
}

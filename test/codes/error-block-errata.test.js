// The counter-examples of docs/error-block-errata.md, in its order.

import { expect, test } from 'vitest';
import { galoisField } from '../../src/algebra/galois-field.js';
import { rankOf } from '../../src/algebra/matrix.js';
import { divide } from '../../src/algebra/polynomial.js';
import { dimensionOf } from '../../src/codes/error-block/code.js';
import { CosetTable } from '../../src/codes/error-block/cosets.js';
import { ballSize } from '../../src/codes/error-block/counting.js';
import { constacyclicCode, constantOf } from '../../src/codes/error-block/cyclic.js';
import { distanceOf } from '../../src/codes/error-block/distance.js';
import { hammingCode } from '../../src/codes/error-block/hamming.js';
import { dual, puncture, tensorProduct } from '../../src/codes/error-block/operations.js';
import { lengthOf, parseType } from '../../src/codes/error-block/partition.js';
import { perfectCode } from '../../src/codes/error-block/perfect.js';
import {
  allVectors,
  checked,
  coversSyndromesOnce,
  generated,
  holds,
  plainDistance,
  plainSpan,
  plainWeights,
  plainWords,
  refines,
  spanWeights,
  THESIS,
  wordsOf,
} from '../support/error-block.js';

const GF2 = galoisField(2);
const figures = (code) => [lengthOf(code.type), dimensionOf(code), distanceOf(code)];
const word = (text) => wordsOf(text)[0];
const [HAMMING, SIMPLEX] = [checked('[2]^5', THESIS.hamming), generated('[2]^5', THESIS.hamming)];
const REPETITION = generated('[1]^3', '111');

/** The length and dimension of a perfect code that has been checked error by error. */
function perfect(type) {
  const code = perfectCode(GF2, parseType(type));
  expect(coversSyndromesOnce(code)).toBe(true);
  return [lengthOf(code.type), dimensionOf(code)];
}

test('Proposition 1.1.5, Remark 1.1.6, Proposition 1.2.3(iii): the finer type has the larger figures', () => {
  const [fine, coarse] = [generated('[1]^5', '11111'), generated('[5]', '11111')];
  expect(refines(fine.type, coarse.type)).toBe(true);
  const all = (code) => [
    code.type.length,
    distanceOf(code),
    new CosetTable(code).radius,
    new CosetTable(code).leaders.length - 1,
  ];
  expect([all(fine), all(coarse)]).toEqual([
    [5, 5, 2, 2],
    [1, 1, 0, 1],
  ]);
});

test('Definitions 1.2.1 and 1.2.2: the formulas do not give the radii', () => {
  const distances = allVectors(2, 3).map((x) =>
    plainWords(REPETITION).map((c) => plainDistance([1, 1, 1], x, c)),
  );
  expect(Math.max(...distances.flat())).toBe(3);
  expect(Math.max(...distances.map((each) => Math.min(...each)))).toBe(1);
  expect(new CosetTable(REPETITION).radius).toBe(1);
});

test('Theorem 1.2.4: the indices must differ', () => {
  const repeated = allVectors(5, 2).filter(([i, j]) => i <= j).length;
  expect([1 + 5 + repeated, ballSize(2, parseType('[1]^5'), 2)]).toEqual([21, 16n]);
  expect(figures(generated('[1]^5', '11111'))).toEqual([5, 1, 5]);
});

test('Example 1.3.3: N is 8', () => {
  expect(figures(checked('[2]^2[1]', '10100 01010 00101 00010'))).toEqual([5, 1, 3]);
  expect(perfectCode(GF2, parseType('[2]^2[1]^3')).exists).toBe(false);
  expect(perfect('[2]^2[1]^9')).toEqual([13, 9]);
});

test('Example 1.4.2 is not cyclic', () => {
  const code = generated('[3][1][3][1]', '10110110 11001010 01111100');
  expect([figures(code), holds(code, word('0110|1011'))]).toEqual([[8, 2, 2], false]);
});

test('Theorem 2.1.1, Proposition 2.1.3, Theorem 2.1.5: odd sizes occur', () => {
  expect(['[3][2]^8', '[4][3][2]^35'].map(perfect)).toEqual([
    [19, 14],
    [77, 70],
  ]);
});

test('Theorems 2.1.4, 2.1.5 and 2.1.7: the formulas for s', () => {
  const r = 36 - perfect('[4][2][2]^15')[1];
  expect([(2 ** r - 2 ** 4 - 2 ** 2) % 3, (2 ** r - 2 ** 5 - 2 ** 3) / 3]).toEqual([2, 8]);
  expect((2 ** r - 2 ** 4 - 2 ** 2 + 1) / 3).toBe(15);
});

test('Conjectures 2.2.3(1) and 2.2.6, and the lists before them', () => {
  expect(['[5][3]^32', '[6][3]^64', '[7][3]^1152', '[6]^2[3]^567', '[9][6][3]^4599'].map(perfect)).toEqual([
    [101, 93],
    [198, 189],
    [3463, 3450],
    [1713, 1701],
    [13812, 13797],
  ]);
});

test('Theorem 3.1.6 and Proposition 3.3.3: such codes need not be ideals', () => {
  const cyclic = generated('[3]^2', '010|110 100|100');
  expect([constantOf(cyclic), holds(cyclic, word('010|010'))]).toEqual([1, false]);
  const negacyclic = constacyclicCode(galoisField(3), [2, 2], [word('10|00')], { constant: 2 });
  expect([constantOf(negacyclic) !== null, holds(negacyclic, word('01|00'))]).toEqual([true, false]);
});

test('Theorems 3.2.7 and 3.2.8: the least word does not generate', () => {
  const words = plainWords(generated('[3]^2', '010|110 100|100')).slice(1);
  expect([words.length, words[0]]).toEqual([3, word('100|100')]);
  expect(divide(GF2, word('010|110'), words[0]).remainder).toEqual([1]);
  expect(constantOf(generated('[3]^2', '010|010'))).toBe(1);
  expect(divide(GF2, word('1000001'), word('010|010')).remainder).not.toEqual([]);
});

test('Example 3.2.11 is not cyclic', () => {
  const code = generated('[2]^7', THESIS.shifts);
  expect([figures(code), holds(code, word('11|00|00|00|10|01|00'))]).toEqual([[14, 4, 3], false]);
  const closure = (ideal) => constacyclicCode(GF2, code.type, wordsOf(THESIS.shifts), { constant: 1, ideal });
  expect([false, true].map(closure).map(figures)).toEqual([
    [14, 6, 3],
    [14, 12, 2],
  ]);
});

test('Table 3.1 gives a codeword a syndrome, and is not linear', () => {
  const sum = (rows) => plainSpan(GF2, wordsOf(rows)).at(-1);
  const [e12, e16, e17, e18, e19] = [
    '11|00|11|00',
    '11|01|10|10',
    '11|11|11|10',
    '00|00|11|00',
    '00|00|00|10',
  ];
  expect(sum(`${e19} ${e17} ${e12}`)).toEqual(word('00|11|00|00'));
  expect(sum(`${e16} ${e17}`)).toEqual(word('00|10|01|00'));
  expect(sum(`${e16} ${e17}`)).not.toEqual(word(e18));
});

test('Section 3.4: two errors are not corrected', () => {
  const table = new CosetTable(generated('[2]^7', THESIS.shifts));
  expect(table.decode(word('10|01|00|00|00|00|00'))).toEqual(word('10|01|00|11|00|00|00'));
});

test('Theorems 4.1.4 and 4.1.6, and Remark 4.1.5: a block can take more than one dimension', () => {
  const code = generated('[2][1]', '10|0 01|0 00|1');
  expect([code, puncture(code, { blocks: [0] })].map(dimensionOf)).toEqual([3, 1]);
  expect(['10|0 01|0 11|1', '10 01 11'].map((rows) => rankOf(GF2, wordsOf(rows)))).toEqual([3, 2]);
});

test('Lemma 4.1.8 and Example 4.1.9', () => {
  const parts = (code, blocks, others) =>
    [code, puncture(code, { blocks: others }), puncture(code, { blocks })].map(distanceOf);
  expect(parts(generated('[1]^4', '1100 0011'), [0, 1], [2, 3])).toEqual([2, 2, 2]);
  expect(parts(generated('[3][2]^2[1]', '101|01|10|1 100|00|01|1'), [1, 3], [0, 2])).toEqual([3, 1, 2]);
});

test('Chapter 5: a simplex code need not be the dual of a Hamming code', () => {
  expect([spanWeights(REPETITION), distanceOf(dual(REPETITION))]).toEqual([[1, 0, 0, 1], 2]);
});

test('Theorem 5.1.5: λ = 1 leaves only the zero word', () => {
  expect(figures(checked('[2]', '10 01'))).toEqual([2, 0, null]);
});

test('Remark 5.1.9 and Theorem 5.1.10: not any extensions will do', () => {
  const extensions = ['10 01', '11 01', '10 11'].map(wordsOf);
  expect(extensions.map((rows) => [rankOf(GF2, rows), rows.map(([a, b]) => a ^ b).join('')])).toEqual([
    [2, '11'],
    [2, '01'],
    [2, '10'],
  ]);
  expect(rankOf(GF2, wordsOf('10|11 01|01 10|10 01|01'))).toBe(3);
  expect(distanceOf(checked('[2]^5', '10|10|11|10|00 01|01|01|11|00 00|10|10|10|10 00|01|01|01|01'))).toBe(2);
});

test('Examples 5.1.19, 5.2.2 and 6.2.3: the parameters', () => {
  expect([hammingCode(GF2, 7, 3, 4), hammingCode(GF2, 6, 2, 4)].map(({ type }) => type)).toEqual(
    ['[4][3]^16', '[4][2]^16'].map(parseType),
  );
  expect([figures(SIMPLEX), HAMMING.checkMatrix.length]).toEqual([[10, 4, 4], 4]);
});

test('Theorems 6.2.1 and 6.2.2, and Example 6.2.3: the enumerators', () => {
  expect(spanWeights(SIMPLEX)).toEqual([1, 0, 0, 0, 15, 0]);
  const weights = plainWeights(HAMMING.type, plainWords(HAMMING));
  expect(weights).toEqual([1, 0, 0, 30, 15, 18]);
  for (const y of [0, 1, 2, 3, 4, 5]) {
    const value = weights.reduce((sum, words, w) => sum + words * y ** w, 0);
    expect(((1 + 3 * y) ** 5 + 15 * (1 + 3 * y) * (1 - y) ** 4) / 16).toBe(value);
    expect(((1 + 3 * y) ** 5 + 15 * (1 + 3 * y) ** 3 * (1 - y) ** 2) / 64).not.toBe(value);
  }
});

test('Theorem 7.2.4 and Example 7.2.5: the product is a code, of distance 1', () => {
  const classical = checked('[1]^7', THESIS.classical);
  const product = tensorProduct(classical, classical, 'check');
  expect([product.type, figures(product)]).toEqual([parseType('[7]^7'), [49, 40, 1]]);
});

test('Theorem 7.4.1: the distance is d₂', () => {
  const product = tensorProduct(REPETITION, generated('[1]^2', '11'), 'generator');
  expect([product.type, figures(product), constantOf(product)]).toEqual([[2, 2, 2], [6, 1, 3], 1]);
});

test('Theorem 7.4.2: the product has two weights', () => {
  const simplex = generated('[1]^3', '101 011');
  expect([simplex, tensorProduct(simplex, simplex, 'generator')].map(spanWeights)).toEqual([
    [1, 0, 3, 0],
    [1, 0, 9, 6],
  ]);
});

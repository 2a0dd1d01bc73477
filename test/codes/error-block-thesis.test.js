// The examples of the thesis that hold. Its theorems are enumerated in test/long.

import { expect, test } from 'vitest';
import { dimensionOf } from '../../src/codes/error-block/code.js';
import { CosetTable } from '../../src/codes/error-block/cosets.js';
import { constantOf } from '../../src/codes/error-block/cyclic.js';
import { distanceOf } from '../../src/codes/error-block/distance.js';
import {
  directSum,
  dual,
  puncture,
  retyped,
  shorten,
  tensorProduct,
} from '../../src/codes/error-block/operations.js';
import {
  countPartitions,
  formatType,
  lengthOf,
  parseType,
  partitionsOf,
} from '../../src/codes/error-block/partition.js';
import { enumeratorsOf } from '../../src/codes/error-block/weights.js';
import {
  asSet,
  checked,
  coversSyndromesOnce,
  generated,
  holds,
  plainDistance,
  plainWords,
  refines,
  THESIS,
  wordsOf,
} from '../support/error-block.js';

const figures = (code) => [formatType(code.type), lengthOf(code.type), dimensionOf(code), distanceOf(code)];
const weights = (code) => enumeratorsOf(code).weights.map(Number);

test('the numbers of partitions, Example 1.1.2 and their order', () => {
  const table = [1, 2, 3, 5, 7, 11, 15, 22, 30, 42];
  expect(table.map((_, i) => Number(countPartitions([i + 1])))).toEqual(table);
  expect(table.map((_, i) => partitionsOf([i + 1]).length)).toEqual(table);
  expect(countPartitions([200])).toBe(3972999029388n);
  expect(partitionsOf([4]).map(formatType)).toEqual(['[4]', '[3][1]', '[2]^2', '[2][1]^2', '[1]^4']);
  expect(partitionsOf([4]).map((type) => refines(type, [2, 2]))).toEqual([false, false, true, true, true]);
  expect(partitionsOf([6]).every((type) => refines(parseType('[1]^6'), type) && refines(type, [6]))).toBe(
    true,
  );
});

test('the refinements of a type are found without the other partitions', () => {
  for (const coarse of [...partitionsOf([9]), [2, 5, 2], [1, 4, 4]]) {
    const expected = partitionsOf([9]).filter((type) => refines(type, coarse));
    expect([partitionsOf(coarse), Number(countPartitions(coarse))]).toEqual([expected, expected.length]);
  }
  expect(partitionsOf(parseType('[2]^30'))).toHaveLength(31);
});

test('Examples 1.1.10 and 1.1.18', () => {
  const code = generated('[3][2]^2[1]', '110|01|10|0 100|10|00|1 010|11|10|1');
  expect([figures(code), distanceOf(retyped(code, [2, 2, 2, 2]))]).toEqual([['[3][2]^2[1]', 8, 2, 3], 2]);
  expect(figures(generated('[3][2][1]^2', '1011010 0111100 1100110'))).toEqual(['[3][2][1]^2', 7, 2, 2]);
});

test('Examples 2.1.2, 2.1.6, 5.1.6 and 5.2.2, and Remark 5.2.5', () => {
  const [small, large] = [checked('[2]^5', THESIS.hamming), checked('[4][2]^16', THESIS.perfect)];
  expect([small, large].map(coversSyndromesOnce)).toEqual([true, true]);
  expect([small, large].map(figures)).toEqual([
    ['[2]^5', 10, 6, 3],
    ['[4][2]^16', 36, 30, 3],
  ]);
  expect(weights(dual(small))).toEqual([1, 0, 0, 0, 15, 0]);
  expect([2, 5].map((row) => plainDistance(large.type, large.checkMatrix[row]))).toEqual([13, 16]);
});

test('Example 3.2.3, and the corrections of Examples 3.2.16 and 3.2.17', () => {
  const code = generated('[3]^2', '010|110 110|010 100|100');
  expect([figures(code), constantOf(code)]).toEqual([['[3]^2', 6, 2, 2], 1]);
  const table = new CosetTable(generated('[2]^7', THESIS.shifts));
  expect(wordsOf('00|10|01|00|11|00|10 01|11|01|11|11|00|00').map((word) => table.decode(word))).toEqual(
    wordsOf('00|10|01|00|11|00|00 10|11|01|11|11|00|00'),
  );
});

test('Examples 4.1.7 and 4.2.3', () => {
  const code = generated('[3][2]^2[1]', '101|01|10|1 100|00|01|1 001|01|11|0');
  const punctured = puncture(code, { blocks: [1, 3] });
  expect([code, punctured].map(figures)).toEqual([
    ['[3][2]^2[1]', 8, 2, 3],
    ['[3][2]', 5, 2, 2],
  ]);
  expect(asSet(plainWords(punctured))).toEqual(asSet(wordsOf('00000 10110 10001 00111')));
  const long = generated('[4][3][2]', '0100|101|10 0110|100|00 0000|101|00');
  const short = shorten(long, { blocks: [2] });
  expect([long, short].map(figures)).toEqual([
    ['[4][3][2]', 9, 3, 1],
    ['[4][3]', 7, 2, 1],
  ]);
  expect(wordsOf('0110|100 0000|101').every((word) => holds(short, word))).toBe(true);
});

test('Examples 6.3.2, 6.4.2 and 6.4.4', () => {
  const [a, b] = [generated('[2][1]^2', '1100 0110 0011'), generated('[3]', '111')];
  expect([a, b, directSum(a, b)].map(weights)).toEqual([
    [1, 1, 5, 1],
    [1, 1],
    [1, 2, 6, 6, 1],
  ]);
  const [code, places] = [generated('[3][2]^2[1]', '101|11|00|0 000|00|01|1'), { blocks: [2] }];
  expect([code, puncture(code, places), shorten(code, places)].map(weights)).toEqual([
    [1, 0, 2, 0, 1],
    [1, 1, 1, 1],
    [1, 0, 1, 0],
  ]);
});

test('Remarks 7.2.1 and 7.2.2, and the products 7.5 and 7.7', () => {
  const [a, h] = [checked('[1]^7', THESIS.classical), checked('[2]^5', THESIS.hamming)];
  const square = retyped(tensorProduct(a, a, 'check'), parseType('[1]^49'));
  expect([figures(square), coversSyndromesOnce(square)]).toEqual([['[1]^49', 49, 40, 3], false]);
  expect(figures(tensorProduct(h, h, 'check'))).toEqual(['[10]^10', 100, 100 - 16, 1]);
  expect(figures(tensorProduct(h, a, 'check'))).toEqual(['[7]^10', 70, 70 - 12, 1]);
});

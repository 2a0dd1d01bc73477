import fc from 'fast-check';
import { expect, test } from 'vitest';
import { galoisField } from '../../src/algebra/galois-field.js';
import {
  applyMatrix,
  generateGroup,
  IDENTITY,
  invertibleMatrices,
  isInvertible,
  matrixOf,
  parity,
} from '../../src/algebra/gf2-matrix.js';
import { digitsOf } from '../../src/algebra/irreducible.js';
import {
  combineRows,
  dotProduct,
  nullSpace,
  rankOf,
  reduceRows,
  transpose,
} from '../../src/algebra/matrix.js';

const range = (length) => Array.from({ length }, (_, i) => i);
const forAll = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 50 });

test.each([2, 3, 4])(
  'over GF(%i), rank, echelon form and null space agree with a list of all vectors',
  (q) => {
    const field = galoisField(q);
    const vectors = (length) => range(q ** length).map((value) => digitsOf(value, q, length));
    const spanOf = (rows) =>
      new Set(
        vectors(rows.length).map(
          (factors) => `${combineRows(field, [...factors, 0], [...rows, [0, 0, 0, 0]])}`,
        ),
      );
    const row = fc.array(fc.nat(q - 1), { minLength: 4, maxLength: 4 }).map(Object.freeze);
    forAll(fc.array(row, { maxLength: 5 }).map(Object.freeze), (matrix) => {
      const { rows, pivots } = reduceRows(field, matrix);
      const span = spanOf(matrix);
      expect([...spanOf(rows)].sort()).toEqual([...span].sort());
      expect([matrix, transpose(matrix)].map((each) => q ** rankOf(field, each))).toEqual([
        span.size,
        span.size,
      ]);
      expect(rows.map((each) => each.findIndex(Boolean))).toEqual(pivots.toSorted());
      expect(rows.map((each) => pivots.map((at) => each[at]))).toEqual(
        pivots.map((a) => pivots.map((b) => Number(a === b))),
      );
      const basis = nullSpace(field, matrix, 4);
      const orthogonal = vectors(4).filter((vector) =>
        matrix.every((each) => dotProduct(field, each, vector) === 0),
      );
      expect([...spanOf(basis)].sort()).toEqual(orthogonal.map(String).sort());
      expect(basis).toHaveLength(4 - rows.length);
    });
  },
);

test('a packed matrix over GF(2) acts as its columns say', () => {
  const field = galoisField(2);
  const bitsOf = (vector) => digitsOf(vector, 2, 4);
  forAll(fc.nat(0xffff), fc.nat(15), (matrix, vector) => {
    const columns = digitsOf(matrix, 16, 4).reverse().map(bitsOf);
    expect(bitsOf(applyMatrix(matrix, vector))).toEqual(combineRows(field, bitsOf(vector), columns));
    expect(matrixOf((each) => applyMatrix(matrix, each))).toBe(matrix);
    expect(isInvertible(matrix)).toBe(rankOf(field, columns) === 4);
  });
  expect(matrixOf((vector) => vector)).toBe(IDENTITY);
});

test('a rotation and a shear generate all 15·14·12·8 invertible matrices', () => {
  const all = invertibleMatrices();
  expect(all).toHaveLength(15 * 14 * 12 * 8);
  expect(all.join()).toBe(range(0x10000).filter(isInvertible).join());
  expect(
    generateGroup([0x2481, 0x3248])
      .sort((a, b) => a - b)
      .join(),
  ).toBe(all.join());
  expect(generateGroup([0x2481])).toEqual([IDENTITY, 0x2481, 0x4812, 0x8124]);
});

test('parity counts all 32 bits', () => {
  forAll(fc.nat(2 ** 32 - 1), (bits) => parity(bits) === bits.toString(2).replaceAll('0', '').length % 2);
});

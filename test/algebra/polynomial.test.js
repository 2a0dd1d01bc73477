import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { galoisField } from '../../src/algebra/galois-field.js';
import { digitsOf, leastIrreducible } from '../../src/algebra/irreducible.js';
import {
  cyclicModulus,
  divide,
  evaluate,
  greatestCommonDivisor,
  lagrangeBasis,
  multiply,
  shortestRecurrence,
  trimmed,
  withRoots,
} from '../../src/algebra/polynomial.js';
import { primeField } from '../../src/algebra/prime-field.js';

const range = (length) => Array.from({ length }, (_, i) => i);
const forAll = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 50 });
const monicOf = (q, degree) => range(q ** degree).map((low) => [...digitsOf(low, q, degree), 1]);

describe.each([13, 16, 25])('over GF(%i)', (q) => {
  const field = galoisField(q);
  const element = fc.nat(q - 1);
  const polynomial = fc.array(element, { maxLength: 6 });
  const points = fc.uniqueArray(element, { maxLength: 8 });
  // Each polynomial here has a degree below q, so its values tell it from all others.
  const valuesOf = (terms) =>
    range(q).map((x) =>
      terms.reduce((sum, term, i) => field.add(sum, field.multiply(term, field.power(x, i))), 0),
    );

  test('a product has the products of the values', () => {
    forAll(polynomial, polynomial, (a, b) => {
      const product = multiply(field, a, b);
      const expected = valuesOf(a).map((value, x) => field.multiply(value, valuesOf(b)[x]));
      expect(range(q).map((x) => evaluate(field, product, x))).toEqual(expected);
      expect(product.at(-1)).not.toBe(0);
    });
  });

  test('a division leaves a remainder of lower degree', () => {
    forAll(
      polynomial,
      polynomial.filter((terms) => terms.some(Boolean)),
      (a, b) => {
        const { quotient, remainder } = divide(field, a, b);
        const whole = valuesOf(multiply(field, quotient, b));
        expect(valuesOf(remainder).map((value, x) => field.add(value, whole[x]))).toEqual(valuesOf(a));
        expect(remainder.length).toBeLessThan(trimmed(field, b).length);
      },
    );
  });

  test('the greatest common divisor is monic, with the common roots', () => {
    forAll(points, points, (a, b) => {
      const common = greatestCommonDivisor(
        field,
        multiply(field, withRoots(field, a), [3]),
        withRoots(field, b),
      );
      expect(common).toEqual(
        withRoots(
          field,
          a.filter((root) => b.includes(root)),
        ),
      );
    });
    expect(greatestCommonDivisor(field, [0], [])).toEqual([]);
  });

  test('x^(q−1) − 1 has every root but zero', () => {
    expect(withRoots(field, range(q).slice(1))).toEqual(cyclicModulus(field, q - 1));
    expect(cyclicModulus(field, 1, 5)).toEqual(withRoots(field, [5]));
  });

  test("Lagrange's polynomials are 1 at one point and 0 at the others", () => {
    forAll(points, (xs) => {
      const values = lagrangeBasis(field, xs).map((terms) => xs.map((x) => evaluate(field, terms, x)));
      expect(values).toEqual(xs.map((x) => xs.map((y) => Number(x === y))));
    });
  });
});

test('no recurrence is shorter than the shortest, for any 6 terms over GF(3)', () => {
  const fits = (terms, sequence) =>
    range(7 - terms.length).every(
      (j) => terms.reduce((sum, term, i) => sum + term * sequence[j + i], 0) % 3 === 0,
    );
  const candidates = range(7).flatMap((degree) => monicOf(3, degree));
  for (const sequence of range(3 ** 6).map((value) => digitsOf(value, 3, 6))) {
    const found = shortestRecurrence(primeField(3n), sequence);
    const least = candidates.find((terms) => fits(terms, sequence));
    expect([found.length, fits(found, sequence), found.at(-1) > 0]).toEqual([least.length, true, true]);
  }
});

test.each([
  [2, 8],
  [3, 5],
  [4, 4],
  [9, 3],
  [7, 1],
])('the least irreducible polynomial over GF(%i) of degree %i is the first without a factor', (q, degree) => {
  const field = galoisField(q);
  const factors = range(Math.floor(degree / 2)).flatMap((below) => monicOf(q, below + 1));
  const isIrreducible = (terms) =>
    factors.every((factor) => divide(field, terms, factor).remainder.length > 0);
  expect(leastIrreducible(field, degree)).toEqual(monicOf(q, degree).find(isIrreducible));
});

test('digits come least significant first', () => {
  expect(digitsOf(1992, 10, 6)).toEqual([2, 9, 9, 1, 0, 0]);
});

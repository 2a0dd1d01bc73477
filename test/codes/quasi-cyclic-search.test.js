import { describe, expect, test } from 'vitest';
import { checkPolynomials, possibleDimensions } from '../../src/codes/quasi-cyclic/check-polynomials.js';
import { Search } from '../../src/codes/quasi-cyclic/search.js';
import { ShiftClasses } from '../../src/codes/quasi-cyclic/shift-classes.js';
import { SwapCosts } from '../../src/codes/quasi-cyclic/swap-costs.js';

const range = (length) => Array.from({ length }, (_, i) => i);

function searched(request, steps) {
  const search = new Search(request);
  for (let i = 0; i < steps && !search.reached; i++) search.step();
  return search;
}

/** The weight of a·b modulo x^m − 1. */
function productWeight(a, b, m) {
  let product = 0n;
  for (const i of range(m)) if ((a >> BigInt(i)) & 1n) product ^= b << BigInt(i);
  return (BigInt.asUintN(m, product) ^ (product >> BigInt(m))).toString(2).replaceAll('0', '').length;
}

describe('its parts', () => {
  test('the check polynomials are the divisors of x^m − 1', () => {
    expect(checkPolynomials(7, 3)).toEqual([0b1011, 0b1101]);
    // x^15 − 1 has factors of degrees 1, 2, 4, 4 and 4, and x^14 − 1 has 1, 1, 3, 3, 3 and 3.
    expect([10, 12, 15].map((k) => checkPolynomials(15, k).length)).toEqual([3, 1, 1]);
    expect(checkPolynomials(14, 7)).toHaveLength(3);
    for (const m of range(14).map((i) => i + 1)) {
      const degrees = range(m + 1).filter((k) => k > 0 && checkPolynomials(m, k).length > 0);
      expect(possibleDimensions(m)).toEqual(degrees);
    }
  });

  test('the classes are the necklaces, and their weights are those of the products', () => {
    const classes = new ShiftClasses(9, 0o1001);
    expect(classes.count).toBe(59);
    const leaders = range(59).map((i) => classes.polynomialOf(i));
    expect(range(59).map((i) => [...classes.weightsOf(i)])).toEqual(
      leaders.map((a) => leaders.map((b) => productWeight(a, b, 9))),
    );
  });

  test('the costs from the kernel follow the formula', () => {
    const classes = new ShiftClasses(15, checkPolynomials(15, 10)[0]);
    const swapCosts = new SwapCosts(45, 1024);
    // A larger table must leave nothing behind.
    swapCosts.load(new ShiftClasses(15, checkPolynomials(15, 11)[0]), 0.4);
    swapCosts.load(classes, 0.5);
    const [a, b, removed] = [0, 20, 41].map((i) => classes.weightsOf(i));
    const sums = Int32Array.from(a, (weight, i) => weight + b[i] + removed[i]);
    const { costs } = swapCosts.inPlaceOf(removed, sums, Math.min(...sums));
    const plain = range(classes.count).map((added) =>
      classes.weightsOf(added).reduce((cost, weight, i) => cost + Math.exp(-0.5 * (a[i] + b[i] + weight)), 0),
    );
    for (const i of plain.keys()) expect(costs[i] / costs[0] / (plain[i] / plain[0])).toBeCloseTo(1, 1);
  });
});

describe('the search', () => {
  test.each([
    [45, 10, 15, 18],
    [24, 12, 12, 8],
    [23, 12, 23, 7],
    [144, 9, 9, 68],
    [70, 3, 7, 40],
    [127, 7, 127, 64],
    [5, 1, 1, 5],
  ])('finds [%i,%i] with m = %i and distance %i', (n, k, m, d) => {
    for (const seed of range(3)) {
      expect(searched({ n, k, m, d, seed }, 5000).code()).toMatchObject({ n, k, m, distance: d });
    }
  });

  test('a seed fixes the result, and another gives another', () => {
    const [first, again, other] = [5, 5, 6].map((seed) => {
      const search = searched({ n: 90, k: 9, m: 9, d: 40, seed }, 5000);
      return [search.moves, search.code().polynomials];
    });
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  test('the best so far has the full dimension and the distance claimed, from the start', () => {
    for (const seed of range(8)) {
      for (const steps of [0, 3, 150]) {
        const search = searched({ n: 28, k: 8, m: 14, d: 12, seed }, steps);
        expect(search.code()).toMatchObject({ k: 8, distance: search.distance });
      }
    }
  });

  test.each([
    [44, 10, 15, 18, /44 is no multiple of 15/],
    [45, 16, 15, 4, /k must be at most m/],
    [39, 10, 13, 4, /no divisor of degree 10; with m = 13, k can be 1, 12, 13$/],
    [45, 10, 15, 21, /\[45,10\] code has distance 21; .* at most 20$/],
    [80, 40, 40, 10, /too large: .* has 27,487,790,695 or more classes/],
    [64, 18, 32, 4, /too large: .* has [\d,]+ classes of codewords/],
    [9000, 9, 9, 4, /too large: a codeword has 9,000 bits/],
    [511, 9, 511, 4, /too large: .* 511 rows/],
  ])('refuses n = %i, k = %i, m = %i, d = %i', (n, k, m, d, message) => {
    expect(() => new Search({ n, k, m, d, seed: 1 })).toThrow(message);
  });
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { primeField } from '../../src/algebra/prime-field.js';
import { largestPrimeUpTo, primePowerOf } from '../../src/algebra/primes.js';

const NUMBERS = Array.from({ length: 2500 }, (_, i) => i + 2);
const PRIMES = NUMBERS.filter((value) => NUMBERS.find((divisor) => value % divisor === 0) === value);

test('the largest prime up to a number agrees with trial division', () => {
  const found = NUMBERS.map((limit) => Number(largestPrimeUpTo(BigInt(limit))));
  expect(found).toEqual(NUMBERS.map((limit) => PRIMES.findLast((prime) => prime <= limit)));
  expect(() => largestPrimeUpTo(1n)).toThrow('no prime up to 1');
});

test('large primes are found, and strong pseudoprimes are not', () => {
  const gaps = [31n, 32n, 61n, 64n, 256n].map((bits) => 2n ** bits - largestPrimeUpTo(2n ** bits));
  expect(gaps).toEqual([1n, 5n, 1n, 59n, 189n]);
  for (const composite of [151n * 751n * 28_351n, 149_491n * 747_451n * 34_233_211n]) {
    expect(largestPrimeUpTo(composite)).toBeLessThan(composite);
  }
});

test('prime powers, and nothing else, are taken apart', () => {
  const powers = new Map();
  for (const prime of PRIMES) {
    for (let exponent = 1; prime ** exponent <= 2501; exponent++)
      powers.set(prime ** exponent, { prime, exponent });
  }
  const values = [-4, 0, 1, 2.5, Number.NaN, Number.POSITIVE_INFINITY, ...NUMBERS];
  expect(values.map(primePowerOf)).toEqual(values.map((value) => powers.get(value)));
});

test.each([2n, 3n, 65_537n, 2n ** 31n - 1n, 2n ** 31n + 11n, 2n ** 61n - 1n])(
  'GF(%s) agrees with BigInt',
  (p) => {
    const field = primeField(p);
    const residue = fc.oneof(fc.bigInt(0n, p - 1n), fc.constantFrom(0n, 1n, p / 2n, p - 1n));
    const property = fc.property(residue, residue, (a, b) => {
      const [x, y] = [field.of(a), field.of(b)];
      const longest = field.dot(new Array(1024).fill(x), [field.one, ...new Array(1024).fill(y)], 1);
      expect([field.add(x, y), field.subtract(x, y), field.multiply(x, y), longest]).toEqual(
        [a + b, a - b + p, a * b, 1024n * a * b].map((value) => field.of(value % p)),
      );
      if (a !== 0n) expect((a * BigInt(field.invert(x))) % p).toBe(1n);
    });
    fc.assert(property, { seed: 1 });
  },
);

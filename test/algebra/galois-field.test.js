import { expect, test } from 'vitest';
import { invertAll } from '../../src/algebra/field.js';
import { galoisField } from '../../src/algebra/galois-field.js';

const range = (length) => Array.from({ length }, (_, i) => i);

/** GF(p)[x] modulo x^r + tail, by long multiplication. */
function plainRing(p, r, tail) {
  const digits = (value) => range(r).map((i) => Math.floor(value / p ** i) % p);
  const number = (terms) => range(r).reduce((sum, i) => sum + (((terms[i] % p) + p) % p) * p ** i, 0);
  const add = (a, b, sign = 1) => number(digits(a).map((digit, i) => digit + sign * digits(b)[i]));
  const multiply = (a, b) => {
    const terms = new Array(2 * r).fill(0);
    for (const [i, x] of digits(a).entries()) for (const [j, y] of digits(b).entries()) terms[i + j] += x * y;
    for (let top = 2 * r - 1; top >= r; top--) {
      for (const [i, digit] of digits(tail).entries()) terms[top - r + i] -= terms[top] * digit;
    }
    return number(terms);
  };
  return { add, multiply };
}

function powersOf(ring, base, count) {
  const powers = [1];
  while (powers.length < count) powers.push(ring.multiply(powers.at(-1), base));
  return powers;
}

test.each([
  [2, 1],
  [13, 1],
  [2, 2],
  [2, 4],
  [3, 2],
  [3, 3],
  [5, 2],
])('GF(%i^%i) is the ring of the least primitive polynomial', (p, r) => {
  const q = p ** r;
  const field = galoisField(q);
  const choices = range(q).map((i) => ({ ring: plainRing(p, r, i), root: r === 1 ? i : p }));
  const { ring, root } = choices.find((choice) => {
    const powers = powersOf(choice.ring, choice.root, q);
    return powers.indexOf(1, 1) === q - 1;
  });
  const table = (operation) => range(q).map((a) => range(q).map((b) => operation(a, b)));
  expect(table((a, b) => field.add(a, b))).toEqual(table(ring.add));
  expect(table((a, b) => field.subtract(a, b))).toEqual(table((a, b) => ring.add(a, b, -1)));
  expect(table((a, b) => field.multiply(a, b))).toEqual(table(ring.multiply));
  expect(table((a, b) => field.power(a, b))).toEqual(range(q).map((a) => powersOf(ring, a, q)));
  const powers = powersOf(ring, root, q - 1);
  expect(range(q - 1).map((i) => field.exp(i - 3 * (q - 1)))).toEqual(powers);
  expect(powers.map((power) => field.log(power))).toEqual(range(q - 1));
  const products = invertAll(field, range(q)).map((inverse, a) =>
    a === 0 ? inverse : ring.multiply(a, inverse),
  );
  expect(products).toEqual(range(q).map(Math.sign));
  expect(powers.map((a) => field.power(a, -1))).toEqual(powers.map((a) => field.invert(a)));
});

test('the choices that go on air never change', () => {
  const overflowOf = (degree) => galoisField(2 ** degree).exp(degree);
  expect([4, 7, 8, 16].map(overflowOf)).toEqual([0x3, 0x3, 0x1d, 0x2d]);
  expect([7, 23, 41, 191, 409].map((p) => galoisField(p).exp(1))).toEqual([3, 5, 6, 19, 21]);
});

test.each([
  [1, 'no field with 1 elements'],
  [12, 'no field with 12 elements'],
  [2.5, 'no field with 2.5 elements'],
  [2 ** 21, 'the field has 2,097,152 elements, and the limit is 1,048,576'],
])('a field of %d elements is refused', (size, message) => {
  expect(() => galoisField(size)).toThrow(message);
});

import { expect, test } from 'vitest';
import { galoisField } from '../../src/algebra/galois-field.js';
import { dimensionOf } from '../../src/codes/error-block/code.js';
import { parseType } from '../../src/codes/error-block/partition.js';
import { perfectCode } from '../../src/codes/error-block/perfect.js';
import { coversSyndromesOnce } from '../support/error-block.js';

const perfect = (type, q = 2) => perfectCode(galoisField(q), parseType(type));

test.each([
  ['[1]^7', 2, 4],
  ['[2]^5', 2, 6],
  ['[4][2]^16', 2, 30],
  ['[3]^9', 2, 21],
  ['[4][3]^16', 2, 45],
  ['[1]^4[2]^3[1]^2', 2, 8],
  ['[4]^3[2]^50[1]^60', 2, 164],
  ['[3]^6[2]^7', 2, 26],
  ['[3][2]^27', 3, 52],
  ['[2]^16[1]^5', 4, 33],
  ['[2][1]^81', 9, 80],
])('%s over GF(%i) is built, with dimension %i', (type, q, k) => {
  const code = perfect(type, q);
  expect(dimensionOf(code)).toBe(k);
  expect(coversSyndromesOnce(code)).toBe(true);
});

test.each([
  ['[4]', /fewer than three blocks/],
  ['[5][3]^31', /249 words.*power of 2/],
  ['[200]^3', /between 2\^201 and 2\^202/],
  ['[3]^2[1]', /4 checks.*Singleton.*3 \+ 3/],
  ['[2]^10[1]', /hyperplanes/],
  ['[3]^35[1]^10', /hyperplanes/],
])('%s cannot exist', (type, reason) => {
  expect(perfect(type)).toEqual({ exists: false, reason: expect.stringMatching(reason) });
});

test('a type that is neither built nor excluded is left open', () => {
  expect(perfect('[3]^290[1]^17')).toEqual({
    exists: null,
    reason: expect.stringMatching(/no construction/),
  });
});

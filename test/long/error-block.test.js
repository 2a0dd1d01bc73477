import { expect, test } from 'vitest';
import { galoisField } from '../../src/algebra/galois-field.js';
import { leastIrreducible } from '../../src/algebra/irreducible.js';
import { POLYNOMIALS } from '../support/error-block.js';

test.each(Object.entries(POLYNOMIALS))(
  'the polynomial of %s is the least irreducible one',
  (_, exponents) => {
    const terms = leastIrreducible(galoisField(2), exponents[0]);
    expect([...terms.keys()].filter((i) => terms[i]).reverse()).toEqual(exponents);
  },
);

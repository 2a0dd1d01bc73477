import { galoisField } from '../../algebra/galois-field.js';
import { digitsOf } from '../../algebra/irreducible.js';
import { multiply } from '../../algebra/polynomial.js';
import type { SymbolCode } from './code.js';

/** Each generator is an irreducible factor of xⁿ − 1 other than x − 1, the constant first. */
const GOLAY = {
  2: { n: 23, distance: 7, generator: [1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1] },
  3: { n: 11, distance: 5, generator: [2, 0, 1, 2, 1, 1] },
};

/** A word is the generator times the polynomial whose coefficients are the index's digits. */
export function golayCode(p: 2 | 3): SymbolCode {
  const { n, distance, generator } = GOLAY[p];
  const k = n + 1 - generator.length;
  return {
    n,
    k,
    distance,
    count: BigInt(p ** k),
    symbolsOf(index) {
      const word = multiply(galoisField(p), digitsOf(index, p, k), generator);
      return Array.from({ length: n }, (_, i) => word[i] ?? 0);
    },
  };
}

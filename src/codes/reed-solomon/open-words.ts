import { evaluate, withRoots } from '../../algebra/polynomial.js';
import type { Point } from './rational-fitter.js';
import type { Option, ReceivedBlock } from './received-block.js';

const MOST_OPTIONS = 5;

/** The claim that an option of an open word was sent or, with no option, that the one chosen there was not. */
export interface Claim extends Point {
  word: number;
  option?: Option;
}

/**
 * Turns decoding into rational interpolation, after Welch and Berlekamp. Let Γ vanish at the open places, at least
 * as many as the parity, and let P be the polynomial part of Γ·Σ syndrome[j]/x^(j+1). Then P − error·Γ′ at the open
 * places are values of one rational function, whose poles are the errors at the other places. Its numerator's
 * degree is at most that of its denominator plus open − parity − 1. A wrong value can be absorbed as one more pole.
 *
 * Returns the claims of each open word: the one with no option, and then the options in order.
 */
export function claimsOf(block: ReceivedBlock, open: readonly number[]): Claim[][] {
  const { code, syndromes } = block;
  const { field } = code;
  const roots = code.locatorsOf(open);
  const vanishing = withRoots(field, roots);
  const derivative = vanishing.slice(1).map((term, i) => field.multiply(term, field.of(i + 1)));
  const part = roots.map((_, i) => field.dot(syndromes.slice(0, roots.length - i), vanishing, i + 1));
  return open.map((place, word) => {
    const [base, weight] = [evaluate(field, part, roots[word]), evaluate(field, derivative, roots[word])];
    const claims: Claim[] = [{ word, place }];
    for (const option of block.optionsAt(place).slice(0, MOST_OPTIONS)) {
      claims.push({ word, place, value: field.subtract(base, field.multiply(option.error, weight)), option });
    }
    return claims;
  });
}

import type { QuasiCyclicCode } from './code.js';
import { bestMessages, correlations } from './correlations.js';

/** A whole word of these still adds up to a finite correlation. */
export const LARGEST_SOFT_BIT = 1e300;

export interface Decision {
  message: number;
  /** How many soft bits have the opposite sign in its codeword. */
  corrected: number;
  /** How far its correlation is above that of the next-best codeword: 0 for a tie. */
  margin: number;
}

/** Exact maximum likelihood, from n soft bits: positive for 0, negative for 1, and 0 if unknown. */
export function decode(code: QuasiCyclicCode, soft: readonly number[]): Decision {
  const [best, next] = bestMessages(correlations(code.columns, code.k, soft), 2);
  const corrected = code.encode(best.message).filter((bit, j) => (bit ? soft[j] > 0 : soft[j] < 0)).length;
  return { message: best.message, corrected, margin: best.score - next.score };
}

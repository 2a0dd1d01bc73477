// Soft bits are positive for 0 and negative for 1. In white Gaussian noise, or if they are log-likelihood ratios,
// the codeword that correlates best with them is the maximum-likelihood one.
import { walshTransform } from '../../dsp/walsh.js';

export interface ScoredMessage {
  message: number;
  /** The correlation of its codeword with the soft bits. */
  score: number;
}

/**
 * The score of each of the 2^k messages. It is Σ soft[j]·(−1)^(message·columns[j]), which is the Walsh-Hadamard
 * transform of the soft bits once each is put at its column.
 */
export function correlations(columns: readonly number[], k: number, soft: ArrayLike<number>): number[] {
  const byColumn = new Array<number>(2 ** k).fill(0);
  for (let j = 0; j < columns.length; j++) byColumn[columns[j]] += soft[j];
  return walshTransform(byColumn);
}

/** The best first, and of equals the least message. */
export function bestMessages(scores: readonly number[], count: number): ScoredMessage[] {
  const best: ScoredMessage[] = [];
  let least = Number.NEGATIVE_INFINITY;
  for (let message = 0; message < scores.length; message++) {
    const score = scores[message];
    if (score <= least) continue;
    best.splice(best.findLastIndex((other) => other.score >= score) + 1, 0, { message, score });
    if (best.length > count) best.pop();
    if (best.length === count) least = best[count - 1].score;
  }
  return best;
}

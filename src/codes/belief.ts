import { MOST_CANDIDATES, type ScoredWord } from './word-code.js';

/** What is known of one received word. `chances` falls, and what it lacks of 1 is the chance of any other word. */
export interface Belief {
  indices: readonly bigint[];
  chances: readonly number[];
}

/** A word this many nats less likely than the best is not worth listing. */
export const REACH_NATS = 7;
/** Words grow in number below the end of a list nearly as fast as they lose likelihood. */
const TAIL_WEIGHT = 2;
/** The runners-up show how crowded the tail is. The best word, usually the one sent, counts for this much. */
const BEST_WORD_WEIGHT = 0.1;

/**
 * @param list up to MOST_CANDIDATES words within `reachNats` of the best
 * @param natsPerScore the chips' amplitude over their noise variance, which makes a correlation a log-likelihood
 */
export function beliefOf(list: readonly ScoredWord[], natsPerScore: number, reachNats = REACH_NATS): Belief {
  const likelihoods = list.map(({ score }) => Math.exp(natsPerScore * (score - list[0].score)));
  const atCut = list.length === MOST_CANDIDATES ? likelihoods[list.length - 1] : Math.exp(-reachNats);
  const tail = TAIL_WEIGHT * (list.length - 1 + BEST_WORD_WEIGHT) * atCut;
  const total = likelihoods.reduce((sum, likelihood) => sum + likelihood, tail);
  return {
    indices: list.map(({ index }) => index),
    chances: likelihoods.map((likelihood) => likelihood / total),
  };
}

/** Signs in a codeword, and chips in the word that spreading makes of it. */
export const WORD_CHIPS = 256;

export const MOST_CANDIDATES = 32;

export interface ScoredWord {
  index: bigint;
  /** Its correlation with the soft chips. */
  score: number;
}

export interface Decision {
  /** The most likely word. */
  index: bigint;
  /** Its correlation with the soft chips: 256 for a clean word of ±1. */
  score: number;
  /** How far `score` lies above that of the next-best word. */
  margin: number;
}

/**
 * A code as the modem uses it: unchecked arguments, the caller's arrays, and a key for each call.
 * A key is 16 signs, the first in the top bit, with 1 for −1.
 */
export interface WordCode {
  readonly words: bigint;
  /** The least Hamming distance between two codewords. */
  readonly distance: number;
  /** Whether every chip of every word is ±1. */
  readonly constantAmplitude: boolean;

  /** The 256 signs that weight the Walsh functions. */
  codeword(index: bigint, key: number): Int8Array;
  /** Writes codeword·H/16 to `chips`. */
  spread(index: bigint, key: number, chips: Float32Array): void;
  /** The exact maximum-likelihood word in white Gaussian noise. */
  decode(softChips: Float32Array, key: number): bigint;
  /** The same, with the margin, which may need a wider search. */
  decide(softChips: Float32Array, key: number): Decision;
  /** For a stream, where `decode` is too slow: a search with a limit on its work, which may miss the best word. */
  decodeBounded?(softChips: Float32Array, key: number): bigint;
  /**
   * The best words whose scores lie within `reach` of the first, best first: from 1 to MOST_CANDIDATES. The work is
   * bounded, so the list may have holes.
   */
  candidates(softChips: Float32Array, key: number, reach: number): ScoredWord[];
}

export function bitsPerWord(code: WordCode): number {
  return Math.log2(Number(code.words));
}

/** κ = max|S|²/256: the peak power of a word's chips over their mean power, which is always 1. */
export function kappaOf(chips: ArrayLike<number>): number {
  let peak = 0;
  for (let i = 0; i < chips.length; i++) peak = Math.max(peak, chips[i] * chips[i]);
  return peak;
}

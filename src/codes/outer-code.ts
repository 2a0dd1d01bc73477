import type { Belief } from './belief.js';

/** A systematic code across the words of a frame: its data symbols are the indices of the first words. */
export interface OuterCode {
  /** Data symbols are whole numbers below this. */
  readonly base: bigint;
  wordsFor(dataSymbols: number): number;
  /** The indices of all words. */
  encode(data: readonly bigint[]): bigint[];
  /** The data of the codeword that differs from these words in at most half its parity, if there is one. It is quick. */
  corrected(indices: readonly bigint[], dataSymbols: number): readonly bigint[] | undefined;
  /**
   * What the data may have been, the likeliest first, for a check to choose from. It is lazy, never repeats
   * itself, and ends after a bounded amount of work.
   */
  candidates(words: readonly Belief[], dataSymbols: number): Iterable<readonly bigint[]>;
}

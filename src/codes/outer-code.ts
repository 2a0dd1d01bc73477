import type { Belief } from './belief.js';
import type { WordCode } from './word-code.js';

/** A systematic code across the words of a frame: its data symbols are the indices of the first words. */
export interface OuterCode {
  /** Data symbols are whole numbers below this. */
  readonly base: bigint;
  wordsFor(dataSymbols: number): number;
  /** The indices of all words. */
  encode(data: readonly bigint[]): bigint[];
  /** The data of a codeword within half the code's distance of these words, if there is one. It is quick. */
  corrected(indices: readonly bigint[], dataSymbols: number): readonly bigint[] | undefined;
  /**
   * What the data may have been, the likeliest first, for a check to choose from. It is lazy, never repeats
   * itself, and ends after a bounded amount of work.
   */
  candidates(words: readonly Belief[], dataSymbols: number): Iterable<readonly bigint[]>;
}

/** The outer codes whose names share a prefix. */
export interface OuterFamily {
  /** Their order gives their numbers in the header, so new names go at the end. */
  readonly names: readonly string[];
  /** The names in a few words, to follow "must be". */
  readonly allowed: string;
  create(name: string, inner: WordCode): OuterCode;
}

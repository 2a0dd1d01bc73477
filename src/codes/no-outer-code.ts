import type { Belief } from './belief.js';
import { likeliestReadings } from './likeliest.js';
import type { OuterCode } from './outer-code.js';

/** Every word is data. The frame's check can still choose among the words' runners-up. */
export class NoOuterCode implements OuterCode {
  constructor(readonly base: bigint) {}

  wordsFor(dataSymbols: number): number {
    return dataSymbols;
  }

  encode(data: readonly bigint[]): bigint[] {
    return [...data];
  }

  corrected(): undefined {
    return undefined;
  }

  *candidates(words: readonly Belief[]): Iterable<readonly bigint[]> {
    for (const { indices } of likeliestReadings(words)) yield indices;
  }
}

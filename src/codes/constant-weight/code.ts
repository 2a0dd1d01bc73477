import { wholeNumberFrom } from '../../options.js';

export const positiveSchema = wholeNumberFrom(1, 1e15);

/** A binary code whose words all have one weight. A word is given by the places of its ones, called slots. */
export interface ConstantWeightCode {
  readonly construction: string;
  /** It comes from a cyclic code over GF(p^r) of length n and dimension k. */
  readonly p: number;
  readonly r: number;
  readonly n: number;
  readonly k: number;
  /** Slots a period. */
  readonly length: number;
  readonly weight: number;
  readonly count: bigint;
  /** No word is nearer than this to any shift of any word, unless the two are equal. */
  readonly cyclicDistance: number;
  /** The guarantee covers shifts by multiples of this: 1, or p^r. */
  readonly shiftStep: number;
  /** Whether all shifts of all words differ. If not, the code holds every shift of each of its words. */
  readonly permutable: boolean;
  /** Ascending, from 0. It costs one word, however many there are. */
  slotsOf(index: number): number[];
}

/** A permutable code, each word of which tells one user when to send. */
export type SequenceSet = ConstantWeightCode;

/** Words of a linear cyclic code over GF(q), with symbols numbered from 0 to q − 1. */
export interface SymbolCode {
  readonly n: number;
  readonly k: number;
  readonly distance: number;
  readonly count: bigint;
  symbolsOf(index: number): number[];
}

/** λ: the most slots that two sequences share, however they are shifted. */
export function overlapOf(code: ConstantWeightCode): number {
  return code.weight - code.cyclicDistance / 2;
}

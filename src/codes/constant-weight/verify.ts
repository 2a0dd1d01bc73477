// Measures a code from its binary words alone. It assumes nothing of the algebra that made them.
import { ascending } from '../../dsp/arrays.js';
import { InputError, refuseAbove } from '../../errors.js';
import type { ConstantWeightCode } from './code.js';
import { SlotIndex } from './slot-index.js';

const MOST_WORDS = 500_000;
const MOST_ONES = 5_000_000;
const MOST_SLOTS = 5_000_000;
const MOST_STEPS = 2e9;

/** A figure that is missing was not enumerated. */
export interface Verification {
  /** Every weight that occurs, ascending. */
  weights?: number[];
  /** Between two words, unshifted. A code of one word has none. */
  distance?: number;
  /** Under all shifts by multiples of the code's step. */
  cyclicDistance?: number;
  /** Of a code that is not permutable: whether it holds every shift of each of its words. */
  closed?: boolean;
  /** What was too large to enumerate, with its size. */
  refusal?: string;
  /** Whether all that was enumerated keeps the design's promises. */
  agrees: boolean;
}

type Words = readonly (readonly number[])[];
type Distances = Pick<Verification, 'distance' | 'cyclicDistance' | 'closed'>;
type Progress = (done: number, total: number) => void;

function refusalOf(check: () => void): string | undefined {
  try {
    check();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

function checkListing({ count, weight }: ConstantWeightCode): void {
  refuseAbove(MOST_WORDS, count, 'the code', 'words');
  refuseAbove(MOST_ONES, count * BigInt(weight), 'the code', 'ones');
}

function checkComparison({ count, weight, length, shiftStep, permutable }: ConstantWeightCode): void {
  refuseAbove(MOST_SLOTS, length, 'a word', 'slots');
  const [words, shifts] = [Number(count), length / shiftStep];
  const holders = (words * weight) / length;
  const stepsPerOne = permutable ? words * shifts * (1 + holders / 2) : (words / shifts) * (1 + holders);
  refuseAbove(MOST_STEPS, weight * stepsPerOne, 'the comparison of all words', 'steps');
}

/** One word of each class of shifts, or undefined if some shift of a word is no word. */
function classLeaders(words: Words, { length, shiftStep }: ConstantWeightCode): number[] | undefined {
  const indices = new Map(words.map((word, index) => [word.join(), index]));
  const seen = new Uint8Array(words.length);
  const leaders: number[] = [];
  for (let leader = 0; leader < words.length; leader++) {
    if (!seen[leader]) leaders.push(leader);
    for (let index: number | undefined = leader; !seen[index]; ) {
      seen[index] = 1;
      const moved: number[] = words[index].map((slot) => (slot + shiftStep) % length);
      index = indices.get(moved.sort((a, b) => a - b).join());
      if (index === undefined) return undefined;
    }
  }
  return leaders;
}

/** A shift keeps distances and, as is checked first, the code. So one word stands for its whole class. */
function closedDistances(words: Words, code: ConstantWeightCode, progress?: Progress): Distances {
  const leaders = classLeaders(words, code);
  if (!leaders) return { closed: false };
  const index = new SlotIndex(words, code.length);
  let shared = 0;
  for (const [done, leader] of leaders.entries()) {
    shared = Math.max(shared, index.mostShared(leader, 0, words.length - 1));
    progress?.(done, leaders.length);
  }
  const distance = 2 * (code.weight - shared);
  return { distance, cyclicDistance: distance, closed: true };
}

/** Every shift of every word meets the word itself and all before it. */
function permutableDistances(words: Words, code: ConstantWeightCode, progress?: Progress): Distances {
  const { length, weight, shiftStep } = code;
  const index = new SlotIndex(words, length);
  let [unshifted, shifted] = [0, 0];
  for (let word = 0; word < words.length; word++) {
    unshifted = Math.max(unshifted, index.mostShared(word, 0, word));
    for (let shift = shiftStep; shift < length; shift += shiftStep) {
      shifted = Math.max(shifted, index.mostShared(word, shift, word));
    }
    progress?.(word ** 2, words.length ** 2);
  }
  return {
    distance: words.length > 1 ? 2 * (weight - unshifted) : undefined,
    cyclicDistance: 2 * (weight - Math.max(unshifted, shifted)),
  };
}

/** Enumerates what it can in about half a minute, and says what it could not. */
export function verify(code: ConstantWeightCode, progress?: Progress): Verification {
  const tooMany = refusalOf(() => checkListing(code));
  if (tooMany) return { refusal: tooMany, agrees: true };
  const words = Array.from({ length: Number(code.count) }, (_, index) => code.slotsOf(index));
  const weights = ascending(words.map((word) => new Set(word).size));
  if (weights.some((weight) => weight !== code.weight)) return { weights, agrees: false };
  const refusal = refusalOf(() => checkComparison(code));
  if (refusal) return { weights, refusal, agrees: true };
  const distances = (code.permutable ? permutableDistances : closedDistances)(words, code, progress);
  return { weights, ...distances, agrees: (distances.cyclicDistance ?? 0) >= code.cyclicDistance };
}

import { bitLength } from '../../algebra/logarithm.js';
import type { Belief } from '../belief.js';
import { likeliestReadings } from '../likeliest.js';
import type { OuterCode, OuterFamily } from '../outer-code.js';
import { type Correction, LEAST_CHANCE, listCodewords } from './list-decoder.js';
import { SoftBlock } from './soft-block.js';
import { WordField } from './word-field.js';
import { type BlockError, WordHamming } from './word-hamming.js';

const PARITY_WORDS = 2;
/** The codewords that hold errors share the frame's patterns, within these limits for each. */
const PATTERNS = { frame: 8192, least: 16, most: 2048 };

/**
 * A binary π-Hamming code of distance 3, one block a word. The data comes first. Word w of a frame, data or parity,
 * belongs to codeword w mod the number of codewords.
 */
class ErrorBlockOuter implements OuterCode {
  readonly base: bigint;
  private readonly field: WordField;
  private readonly mostDataWords: number;

  constructor(words: bigint, mostBlocks: number) {
    this.field = new WordField(bitLength(words) - 1);
    this.base = this.field.size;
    this.mostDataWords = Math.min(mostBlocks, Number(this.base) + 1) - PARITY_WORDS;
  }

  wordsFor(dataSymbols: number): number {
    return dataSymbols + PARITY_WORDS * this.codewordsFor(dataSymbols);
  }

  encode(data: readonly bigint[]): bigint[] {
    const words = [...data, ...new Array<bigint>(this.wordsFor(data.length) - data.length).fill(0n)];
    for (const { code, positions } of this.layoutOf(data.length)) {
      const [first, second] = positions.slice(-PARITY_WORDS);
      [words[first], words[second]] = code.parityOf(positions.slice(0, -PARITY_WORDS).map((at) => data[at]));
    }
    return words;
  }

  corrected(indices: readonly bigint[], dataSymbols: number): readonly bigint[] | undefined {
    // A word that is missing, or that no sender uses, is an erasure.
    const isKnown = (at: number): boolean => at < indices.length && indices[at] < this.base;
    const valueAt = (at: number): bigint => (isKnown(at) ? indices[at] : 0n);
    const data = Array.from({ length: dataSymbols }, (_, at) => valueAt(at));
    for (const { code, positions } of this.layoutOf(dataSymbols)) {
      const erased = [...positions.keys()].filter((place) => !isKnown(positions[place]));
      const errors = code.errorsOf(positions.map(valueAt), erased);
      if (!errors) return undefined;
      amend(data, positions, errors);
    }
    return data;
  }

  *candidates(words: readonly Belief[], dataSymbols: number): Iterable<readonly bigint[]> {
    const soft = Array.from(
      { length: this.wordsFor(dataSymbols) },
      (_, at) => new SoftBlock(words[at], this.base),
    );
    const values = soft.map(({ value }) => value);
    const suspects = this.layoutOf(dataSymbols)
      .map((codeword) => ({
        ...codeword,
        syndrome: codeword.code.syndromeOf(codeword.positions.map((at) => values[at])),
      }))
      .filter(({ syndrome }) => syndrome !== 0n);
    const share = Math.max(
      PATTERNS.least,
      Math.min(PATTERNS.most, Math.floor(PATTERNS.frame / suspects.length)),
    );
    const lists: Correction[][] = [];
    let bestChance = 1;
    for (const { code, positions, syndrome } of suspects) {
      const list = listCodewords(
        code,
        positions.map((at) => soft[at]),
        syndrome,
        share,
      );
      bestChance *= list[0]?.chance ?? 0;
      if (bestChance < LEAST_CHANCE) return;
      lists.push(list);
    }
    // Each codeword's list is read as one word's belief, with ranks for indices.
    const choices = lists.map((list) => ({
      indices: list.map((_, rank) => BigInt(rank)),
      chances: list.map(({ chance }) => chance),
    }));
    for (const { indices: ranks, chance } of likeliestReadings(choices)) {
      if (chance < LEAST_CHANCE) return;
      const data = values.slice(0, dataSymbols);
      for (const [i, rank] of ranks.entries())
        amend(data, suspects[i].positions, lists[i][Number(rank)].errors);
      yield data;
    }
  }

  private codewordsFor(dataSymbols: number): number {
    return Math.ceil(dataSymbols / this.mostDataWords);
  }

  /** Each codeword's code, and the words of the frame that are its blocks. */
  private layoutOf(dataSymbols: number): { code: WordHamming; positions: number[] }[] {
    const [codewords, words] = [this.codewordsFor(dataSymbols), this.wordsFor(dataSymbols)];
    return Array.from({ length: codewords }, (_, first) => {
      const length = Math.ceil((words - first) / codewords);
      const positions = Array.from({ length }, (_, place) => first + place * codewords);
      return { code: new WordHamming(this.field, length), positions };
    });
  }
}

function amend(data: bigint[], positions: readonly number[], errors: readonly BlockError[]): void {
  for (const { place, error } of errors) if (positions[place] < data.length) data[positions[place]] ^= error;
}

const MOST_BLOCKS = [4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, 512];
const LONGEST = 'leb:hamming';

export const ERROR_BLOCK_OUTERS: OuterFamily = {
  names: [...MOST_BLOCKS.map((blocks) => `leb:${blocks}`), LONGEST],
  allowed: `${LONGEST}, or leb:N with N one of ${MOST_BLOCKS.join(', ')} words a codeword`,
  create: (name, inner) =>
    new ErrorBlockOuter(
      inner.words,
      name === LONGEST ? Number.POSITIVE_INFINITY : Number(name.slice('leb:'.length)),
    ),
};

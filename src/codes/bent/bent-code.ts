import { Workspace } from '../../dsp/workspace.js';
import { ShortList } from '../short-list.js';
import { type Decision, MOST_CANDIDATES, type ScoredWord, WORD_CHIPS, type WordCode } from '../word-code.js';
import { MATRIX_SETS, semidyadicPermutation } from './permutations.js';
import { bentSquare, SIDE, SIGN_WORDS, signWord, temporalSquare } from './square.js';

export const WORDS_PER_MATRIX = SIDE * SIGN_WORDS;

/** What an index stands for: index = 512 × the matrix's place in the sorted set + 32 × shift + sign word. */
export interface WordParts {
  matrix: number;
  shift: number;
  signs: number;
}

/** A bent-square C-code: c[16r + x] = s[r] · f[x] · (−1)^(π(r)·x), for key f, permutation π and sign word s. */
export class BentCode implements WordCode {
  readonly words: bigint;
  readonly constantAmplitude = true;
  readonly matrices: Uint32Array;
  private readonly workspace = new Workspace();
  private readonly familyStarts: Uint32Array;
  private readonly word = this.workspace.floats(WORD_CHIPS);
  private readonly list = new ShortList(this.workspace);
  private readonly square = this.workspace.floats(WORD_CHIPS);
  private squareKey = -1;

  constructor(readonly distance: keyof typeof MATRIX_SETS) {
    const matrices = MATRIX_SETS[distance]().sort((a, b) => a - b);
    // The search bounds together all matrices that share their first two columns.
    const starts = [...matrices.keys()].filter((i) => i === 0 || matrices[i] >> 8 !== matrices[i - 1] >> 8);
    this.matrices = this.workspace.integers(matrices);
    this.familyStarts = this.workspace.integers([...starts, matrices.length]);
    this.words = BigInt(matrices.length * WORDS_PER_MATRIX);
  }

  partsOf(index: bigint): WordParts {
    const bits = Number(index);
    return { matrix: this.matrices[bits >> 9], shift: (bits >> 5) & 15, signs: bits & 31 };
  }

  codeword(index: bigint, key: number): Int8Array {
    const { matrix, shift, signs } = this.partsOf(index);
    const rows = temporalSquare(key);
    const permutation = semidyadicPermutation(matrix, shift);
    return Int8Array.from(
      signWord(signs).flatMap((sign, r) => rows[permutation[r]].map((value) => sign * value)),
    );
  }

  spread(index: bigint, key: number, chips: Float32Array): void {
    if (key !== this.squareKey) {
      this.square.set(bentSquare(key).flat());
      this.squareKey = key;
    }
    const { matrix, shift, signs } = this.partsOf(index);
    this.workspace.kernels.bentChips(this.word.byteOffset, this.square.byteOffset, matrix, shift, signs);
    chips.set(this.word);
  }

  decode(softChips: Float32Array, key: number): bigint {
    return this.search(softChips, key, 1).best;
  }

  decide(softChips: Float32Array, key: number): Decision {
    return this.search(softChips, key, 2).decision;
  }

  candidates(softChips: Float32Array, key: number, reach: number): ScoredWord[] {
    return this.search(softChips, key, MOST_CANDIDATES, reach).words;
  }

  private search(softChips: Float32Array, key: number, count: number, reach?: number): ShortList {
    const { word, matrices, familyStarts, list } = this;
    const { kernels } = this.workspace;
    word.set(softChips);
    kernels.bentRowSpectra(word.byteOffset, word.byteOffset, key);
    list.start(count, reach);
    kernels.bentSearch(
      word.byteOffset,
      matrices.byteOffset,
      familyStarts.byteOffset,
      familyStarts.length - 1,
    );
    return list;
  }
}

import { Workspace } from '../../dsp/workspace.js';
import { ShortList } from '../short-list.js';
import { type Decision, MOST_CANDIDATES, type ScoredWord, WORD_CHIPS, type WordCode } from '../word-code.js';
import { MATRIX_SETS, semidyadicPermutation } from './permutations.js';
import { SIDE, SIGN_WORDS, signWord, temporalSquare } from './square.js';

export const WORDS_PER_MATRIX = SIDE * SIGN_WORDS;

/** Up to this many matrices, a scan of them all is faster than a search. */
const MOST_SCANNED = 100;
/** A list's search first passes over all but the scores that about this many words would reach in noise. */
const GUESSED_WORDS = 6 * MOST_CANDIDATES;
/** The largest set of matrices, and a float for each. */
const SET_BYTES = 8 * 20_160;

/** About how many standard deviations this small share of a normal distribution lies above its mean. */
function deviationsReachedBy(share: number): number {
  const square = -2 * Math.log(share);
  return Math.sqrt(square - Math.log(2 * Math.PI * square));
}

/**
 * A bent-square C-code: c[16r + x] = s[r] · f[x] · (−1)^(π(r)·x), for key f, permutation π and sign word s.
 * index = 512 × the matrix's place in the sorted set + 32 × shift + sign word.
 */
export class BentCode implements WordCode {
  readonly words: bigint;
  readonly constantAmplitude = true;
  readonly matrices: Uint32Array;
  private readonly workspace = new Workspace(SET_BYTES);
  private readonly kernels = this.workspace.kernels;
  private readonly word = this.workspace.floats(WORD_CHIPS);
  private readonly wordAt = this.word.byteOffset;
  private readonly list = new ShortList(this.workspace);
  private readonly matricesAt: number;
  private readonly boundsAt: number;
  private readonly listGuess: number;

  constructor(readonly distance: keyof typeof MATRIX_SETS) {
    const { workspace, kernels } = this;
    this.matrices = workspace.integers(MATRIX_SETS[distance]()).sort();
    const { byteOffset, length } = this.matrices;
    this.matricesAt = byteOffset;
    this.boundsAt = workspace.floats(length).byteOffset;
    this.words = BigInt(length * WORDS_PER_MATRIX);
    this.listGuess = deviationsReachedBy(GUESSED_WORDS / Number(this.words));
    if (length > MOST_SCANNED) {
      kernels.bentTree(workspace.integers(kernels.bentTreeBytes() / 4).byteOffset, byteOffset, length);
    }
  }

  codeword(index: bigint, key: number): Int8Array {
    const bits = Number(index);
    const rows = temporalSquare(key);
    const permutation = semidyadicPermutation(this.matrices[bits >> 9], (bits >> 5) & 15);
    return Int8Array.from(
      signWord(bits & 31).flatMap((sign, r) => rows[permutation[r]].map((value) => sign * value)),
    );
  }

  spread(index: bigint, key: number, chips: Float32Array): void {
    this.kernels.bentChips(this.wordAt, this.matricesAt, index, key);
    chips.set(this.word);
  }

  decode(softChips: Float32Array, key: number): bigint {
    if (this.distance < WORD_CHIPS / 2) return this.search(softChips, key, 1).best;
    // The code of one matrix is the receiver's usual one, so it has a way round the list.
    this.word.set(softChips);
    return this.kernels.bentBestOfFirst(this.wordAt, key, this.matricesAt);
  }

  decide(softChips: Float32Array, key: number): Decision {
    return this.search(softChips, key, 2).decision;
  }

  candidates(softChips: Float32Array, key: number, reach: number): ScoredWord[] {
    return this.search(softChips, key, MOST_CANDIDATES, reach).words;
  }

  private search(softChips: Float32Array, key: number, count: number, reach?: number): ShortList {
    const { kernels, list, wordAt } = this;
    let matrices = this.matrices.length;
    this.word.set(softChips);
    if (matrices > MOST_SCANNED) {
      for (const guess of count === MOST_CANDIDATES ? [this.listGuess, 0] : [0]) {
        list.start(count, reach);
        if (kernels.bentSearch(wordAt, key, guess)) return list;
      }
      // In silence all words tie, so those of the first matrix will do.
      if (!softChips.some(Boolean)) matrices = 1;
    }
    list.start(count, reach);
    kernels.bentScan(wordAt, key, this.matricesAt, matrices, this.boundsAt);
    return list;
  }
}

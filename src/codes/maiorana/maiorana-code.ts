import { parity } from '../../algebra/gf2-matrix.js';
import { Workspace } from '../../dsp/workspace.js';
import { DEFAULT_KEY, SIDE } from '../bent/square.js';
import { shear } from '../shear.js';
import { ShortList } from '../short-list.js';
import { signsOf } from '../signs.js';
import { type Decision, MOST_CANDIDATES, type ScoredWord, WORD_CHIPS, type WordCode } from '../word-code.js';

const SIGN_PATTERNS = 2n ** BigInt(SIDE);
/** The limit on a list's work. */
const LIST_STEPS = 2048;

function factorial(n: number): bigint {
  return n === 0 ? 1n : BigInt(n) * factorial(n - 1);
}

/** The permutation of 0 to 15 at this place in lexicographic order. */
function permutationAt(rank: bigint): number[] {
  const free = Array.from({ length: SIDE }, (_, column) => column);
  return Array.from({ length: SIDE }, () => {
    const place = (rank % factorial(free.length)) / factorial(free.length - 1);
    return free.splice(Number(place), 1)[0];
  });
}

/**
 * The Maiorana-McFarland bent functions c[16r + x] = s[r] · (−1)^(π(r)·x), for any permutation π and any signs s.
 * index = 65,536 × the lexicographic rank of π + the signs, with s[0] in the top bit and 1 for −1.
 */
export class MaioranaCode implements WordCode {
  readonly words = factorial(SIDE) * SIGN_PATTERNS;
  readonly distance = SIDE;
  readonly constantAmplitude = true;
  private readonly workspace = new Workspace();
  private readonly word = this.workspace.floats(WORD_CHIPS);
  private readonly wordAt = this.word.byteOffset;
  private readonly gainsAt = this.workspace.floats(WORD_CHIPS).byteOffset;
  private readonly tablesAt = this.workspace.floats(2 * WORD_CHIPS).byteOffset;
  private readonly list = new ShortList(this.workspace);
  /** The short list holds 32 bits a word, so it holds places in this array. */
  private readonly found: BigUint64Array;

  constructor() {
    const { buffer, byteOffset } = this.workspace.doubles(LIST_STEPS);
    this.found = new BigUint64Array(buffer, byteOffset, LIST_STEPS);
  }

  partsOf(index: bigint): { permutation: number[]; signs: number[] } {
    return {
      permutation: permutationAt(index / SIGN_PATTERNS),
      signs: [...signsOf(index % SIGN_PATTERNS, SIDE)],
    };
  }

  codeword(index: bigint, key: number): Int8Array {
    const { permutation, signs } = this.partsOf(index);
    const codeword = Int8Array.from({ length: WORD_CHIPS }, (_, at) =>
      parity(permutation[at >> 4] & at) ? -signs[at >> 4] : signs[at >> 4],
    );
    shear(codeword, key);
    return codeword;
  }

  spread(index: bigint, key: number, chips: Float32Array): void {
    this.workspace.kernels.maioranaChips(this.wordAt, index, key ^ DEFAULT_KEY);
    chips.set(this.word);
  }

  decode(softChips: Float32Array, key: number): bigint {
    this.word.set(softChips);
    return this.workspace.kernels.maioranaDecode(this.wordAt, this.gainsAt, key ^ DEFAULT_KEY);
  }

  decide(softChips: Float32Array, key: number): Decision {
    const { kernels } = this.workspace;
    return {
      index: this.decode(softChips, key),
      score: kernels.maioranaScore(this.gainsAt),
      margin: kernels.maioranaMargin(this.gainsAt, this.tablesAt),
    };
  }

  candidates(softChips: Float32Array, key: number, reach: number): ScoredWord[] {
    const { found, list } = this;
    this.decode(softChips, key);
    list.start(MOST_CANDIDATES, reach);
    this.workspace.kernels.maioranaList(
      this.wordAt,
      this.gainsAt,
      this.tablesAt,
      found.byteOffset,
      LIST_STEPS,
    );
    return list.words.map(({ index, score }) => ({ index: found[Number(index)], score }));
  }
}

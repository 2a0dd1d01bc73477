import { parity } from '../../algebra/gf2-matrix.js';
import { Workspace } from '../../dsp/workspace.js';
import { DEFAULT_KEY, SIDE, SIGN_WORDS } from '../bent/square.js';
import { shear } from '../shear.js';
import { ShortList } from '../short-list.js';
import { type Decision, MOST_CANDIDATES, type ScoredWord, WORD_CHIPS, type WordCode } from '../word-code.js';
import { FormSet, formSetBytes, type QuadraticDistance } from './form-set.js';
import { formAt, SMALL_FORMS, smallFormAt } from './forms.js';

export const WORDS_PER_FORM = SIDE * SIGN_WORDS;

const SEARCH_BYTES = 96 * 1024;
/** More than any search can use. */
const ALL_WORK = 2 ** 30;
/** Limits on a search, in forms bounded. */
const WORK = {
  120: { word: ALL_WORK, list: ALL_WORK },
  112: { word: 50_000, list: 200_000 },
  96: { word: 300_000, list: 1_500_000 },
};

/** Rows of 16 signs for the kernels: the small forms, then the sign words. */
function signRows(): Float32Array {
  const signs = new Float32Array(SIDE * (SMALL_FORMS + SIGN_WORDS));
  for (let i = 0; i < signs.length; i++) {
    const row = i >> 4;
    const negative = row < SMALL_FORMS ? smallFormAt(row, i & 15) : parity(row & ((i & 15) | 16));
    signs[i] = 1 - 2 * negative;
  }
  return signs;
}

/**
 * A C-code of quadratic bent functions: c[16r + x] = s[r]·(−1)^(Q(16r + x) + w·x), sheared by the key, for a
 * nonsingular form Q, shift w and sign word s. An index is 512 × the form's place + 32 × shift + sign word.
 */
export class QuadraticCode implements WordCode {
  readonly words: bigint;
  readonly constantAmplitude = true;
  readonly forms: Uint32Array;
  private readonly workspace: Workspace;
  private readonly word: Float32Array;
  private readonly signs: Float32Array;
  private readonly list: ShortList;

  constructor(readonly distance: QuadraticDistance) {
    const workspace = new Workspace(formSetBytes(distance) + SEARCH_BYTES);
    const { forms, familyStarts } = new FormSet(workspace, distance);
    this.workspace = workspace;
    this.forms = forms;
    this.words = BigInt(forms.length * WORDS_PER_FORM);
    this.word = workspace.floats(WORD_CHIPS);
    this.signs = workspace.floats(signRows());
    this.list = new ShortList(workspace);
    workspace.kernels.bindQuadraticSearch(
      forms.byteOffset,
      forms.length,
      familyStarts.byteOffset,
      this.signs.byteOffset,
      workspace.integers(SEARCH_BYTES / 4).byteOffset,
    );
  }

  codeword(index: bigint, key: number): Int8Array {
    const bits = Number(index);
    const form = this.forms[bits >> 9];
    const codeword = new Int8Array(WORD_CHIPS).map((_, point) => {
      const affine = parity(bits & (((point & 15) << 5) | 16 | (point >> 4)));
      return 1 - 2 * (formAt(form, point) ^ affine);
    });
    shear(codeword, key);
    return codeword;
  }

  spread(index: bigint, key: number, chips: Float32Array): void {
    const { word, signs, forms } = this;
    const bits = Number(index);
    this.workspace.kernels.quadraticChips(
      word.byteOffset,
      signs.byteOffset,
      forms[bits >> 9],
      bits & 511,
      key ^ DEFAULT_KEY,
    );
    chips.set(word);
  }

  decode(softChips: Float32Array, key: number): bigint {
    return this.search(softChips, key, ALL_WORK, 1).best;
  }

  decide(softChips: Float32Array, key: number): Decision {
    return this.search(softChips, key, ALL_WORK, 2).decision;
  }

  decodeBounded(softChips: Float32Array, key: number): bigint {
    return this.search(softChips, key, WORK[this.distance].word, 1).best;
  }

  candidates(softChips: Float32Array, key: number, reach: number): ScoredWord[] {
    return this.search(softChips, key, WORK[this.distance].list, MOST_CANDIDATES, reach).words;
  }

  private search(
    softChips: Float32Array,
    key: number,
    work: number,
    count: number,
    reach?: number,
  ): ShortList {
    const { word, list } = this;
    const { kernels } = this.workspace;
    word.set(softChips);
    kernels.despreadSheared(word.byteOffset, key ^ DEFAULT_KEY);
    list.start(count, reach);
    kernels.quadraticSearch(word.byteOffset, work);
    return list;
  }
}

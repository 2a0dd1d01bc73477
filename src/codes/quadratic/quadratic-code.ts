import { parity } from '../../algebra/gf2-matrix.js';
import { Workspace } from '../../dsp/workspace.js';
import { DEFAULT_KEY, SIDE, SIGN_WORDS } from '../bent/square.js';
import { shear } from '../shear.js';
import { ShortList } from '../short-list.js';
import { type Decision, MOST_CANDIDATES, type ScoredWord, WORD_CHIPS, type WordCode } from '../word-code.js';
import { FormSet, formSetBytes, type QuadraticDistance } from './form-set.js';
import { formAt } from './forms.js';

const WORDS_PER_FORM = SIDE * SIGN_WORDS;

const SMALL_FORMS = 64;
const SEARCH_BYTES = 96 * 1024;

interface Effort {
  steps: number;
  /** How far rounding to bytes is taken to lower a bound. Its deviation is 1.15, and its worst case 8. */
  rounding: number;
}

const EXACT: Effort = { steps: 2 ** 30, rounding: 8.01 };
/** bench/bounded.mjs measures what these lose. */
const EFFORTS: Record<QuadraticDistance, { word: Effort; list: Effort }> = {
  // Even its longest search is short.
  120: { word: EXACT, list: EXACT },
  112: { word: { steps: 4000, rounding: 2 }, list: { steps: 20_000, rounding: 0 } },
  96: { word: { steps: 25_000, rounding: 2 }, list: { steps: 120_000, rounding: 0 } },
};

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
  private readonly spectra: Float32Array;
  private readonly list: ShortList;

  constructor(readonly distance: QuadraticDistance) {
    const workspace = new Workspace(formSetBytes(distance) + SEARCH_BYTES);
    const { forms, familyStarts } = new FormSet(workspace, distance);
    this.workspace = workspace;
    this.forms = forms;
    this.words = BigInt(forms.length * WORDS_PER_FORM);
    this.word = workspace.floats(WORD_CHIPS);
    this.signs = workspace.floats(SMALL_FORMS * SIDE);
    this.spectra = workspace.floats(SMALL_FORMS * SIDE);
    workspace.kernels.fillSmallForms(this.signs.byteOffset, this.spectra.byteOffset);
    this.list = new ShortList(workspace);
    workspace.kernels.bindQuadraticSearch(
      forms.byteOffset,
      forms.length,
      familyStarts.byteOffset,
      distance,
      this.signs.byteOffset,
      workspace.integers(SEARCH_BYTES / 4).byteOffset,
    );
  }

  partsOf(index: bigint): { form: number; shift: number; signWord: number } {
    const bits = Number(index);
    return { form: this.forms[bits >> 9], shift: (bits >> 5) & 15, signWord: bits & 31 };
  }

  codeword(index: bigint, key: number): Int8Array {
    const { form, shift, signWord } = this.partsOf(index);
    const codeword = new Int8Array(WORD_CHIPS).map((_, point) => {
      const affine = parity(shift & point) ^ parity(signWord & (16 | (point >> 4)));
      return 1 - 2 * (formAt(form, point) ^ affine);
    });
    shear(codeword, key);
    return codeword;
  }

  spread(index: bigint, key: number, chips: Float32Array): void {
    const { word, signs, spectra, forms } = this;
    const bits = Number(index);
    this.workspace.kernels.quadraticChips(
      word.byteOffset,
      signs.byteOffset,
      spectra.byteOffset,
      forms[bits >> 9],
      bits & 511,
      key ^ DEFAULT_KEY,
    );
    chips.set(word);
  }

  decode(softChips: Float32Array, key: number): bigint {
    return this.search(softChips, key, EXACT, 1).best;
  }

  decide(softChips: Float32Array, key: number): Decision {
    return this.search(softChips, key, EXACT, 2).decision;
  }

  decodeBounded(softChips: Float32Array, key: number): bigint {
    return this.search(softChips, key, EFFORTS[this.distance].word, 1).best;
  }

  candidates(softChips: Float32Array, key: number, reach: number): ScoredWord[] {
    return this.search(softChips, key, EFFORTS[this.distance].list, MOST_CANDIDATES, reach).words;
  }

  /** The list that `candidates` would give with no limit on its work. */
  exactCandidates(softChips: Float32Array, key: number, reach: number): ScoredWord[] {
    return this.search(softChips, key, EXACT, MOST_CANDIDATES, reach).words;
  }

  private search(
    softChips: Float32Array,
    key: number,
    effort: Effort,
    count: number,
    reach?: number,
  ): ShortList {
    const { word, list } = this;
    const { kernels } = this.workspace;
    word.set(softChips);
    kernels.despreadSheared(word.byteOffset, key ^ DEFAULT_KEY);
    list.start(count, reach);
    kernels.quadraticSearch(word.byteOffset, effort.steps, effort.rounding);
    return list;
  }
}

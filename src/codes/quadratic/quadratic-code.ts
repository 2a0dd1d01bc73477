import { parity } from '../../algebra/gf2-matrix.js';
import { walshTransform } from '../../dsp/walsh.js';
import { Workspace } from '../../dsp/workspace.js';
import { DEFAULT_KEY, SIDE, SIGN_WORDS } from '../bent/square.js';
import { shear } from '../shear.js';
import { ShortList } from '../short-list.js';
import { type Decision, MOST_CANDIDATES, type ScoredWord, WORD_CHIPS, type WordCode } from '../word-code.js';
import { FormSet, formSetBytes, type QuadraticDistance } from './form-set.js';
import { formAt, SMALL_FORMS, smallFormAt } from './forms.js';

export const WORDS_PER_FORM = SIDE * SIGN_WORDS;

const SEARCH_BYTES = 96 * 1024;

interface Effort {
  steps: number;
  /** How far rounding to bytes is taken to lower a bound. Its deviation is 1.15, and its worst case 8. */
  rounding: number;
}

const EXACT: Effort = { steps: 2 ** 30, rounding: 8.01 };
const EFFORTS: Record<QuadraticDistance, { word: Effort; list: Effort }> = {
  // Its longest search has 2,159 steps.
  120: { word: EXACT, list: EXACT },
  112: { word: { steps: 3000, rounding: 2 }, list: { steps: 20_000, rounding: 2 } },
  96: { word: { steps: 20_000, rounding: 2 }, list: { steps: 150_000, rounding: 2 } },
};

/** The 16 signs of each form in four variables. */
function smallSigns(): number[][] {
  return Array.from({ length: SMALL_FORMS }, (_, form) =>
    Array.from({ length: SIDE }, (_, x) => 1 - 2 * smallFormAt(form, x)),
  );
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
  private readonly spectra: Float32Array;
  private readonly list: ShortList;

  constructor(readonly distance: QuadraticDistance) {
    const workspace = new Workspace(formSetBytes(distance) + SEARCH_BYTES);
    const { forms, familyStarts } = new FormSet(workspace, distance);
    this.workspace = workspace;
    this.forms = forms;
    this.words = BigInt(forms.length * WORDS_PER_FORM);
    this.word = workspace.floats(WORD_CHIPS);
    const signs = smallSigns();
    this.signs = workspace.floats(signs.flat());
    this.spectra = workspace.floats(signs.flatMap((row) => walshTransform(row).map((value) => value / SIDE)));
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

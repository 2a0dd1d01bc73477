import { WORD_CHIPS } from '../../codes/word-code.js';
import type { SampleWindow } from '../../dsp/sample-window.js';
import type { Workspace } from '../../dsp/workspace.js';
import { RECEIVER_SAMPLES_PER_CHIP, type Waveform } from '../waveforms.js';
import { matchedFilterOf, TIME_STEPS } from './matched-filter.js';

export const WORD_SAMPLES = WORD_CHIPS * RECEIVER_SAMPLES_PER_CHIP;

/** Where a word is thought to lie. */
export interface WordPlace {
  /** The sample, whole or not, on which its first chip is centred. */
  start: number;
  /** The carrier's phase there. */
  radians: number;
  radiansPerSample: number;
}

/** A demodulated word against the chips decided for it. The first four are means over its chips. */
export interface WordFit {
  inPhase: number;
  quadrature: number;
  /** `inPhase` times how many chips late the word was. */
  slope: number;
  /** The power of the in-phase soft chips, signal and noise. */
  power: number;
  /** How many soft chips had the wrong sign. */
  wrongChips: number;
}

/** The matched filter: makes soft chips of the samples, one word at a time. */
export class Demodulator {
  /** The last word's soft chips, overwritten by the next. */
  readonly inPhase: Float32Array;
  readonly quadrature: Float32Array;
  /** ∫p′²/∫p², in chips⁻²: how much sharper timing can be measured than phase. */
  readonly sharpness: number;
  private readonly tapCount: number;
  /** Addresses in the workspace. */
  private readonly taps: number;
  private readonly soft: number;
  private readonly signs: Float32Array;
  private readonly sums: Float32Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly input: SampleWindow,
    private readonly waveform: Waveform,
  ) {
    this.tapCount = 2 * waveform.halfSpan * RECEIVER_SAMPLES_PER_CHIP;
    const { taps, sharpness } = matchedFilterOf(waveform);
    this.taps = workspace.floats(taps).byteOffset;
    this.sharpness = sharpness;
    const soft = workspace.floats(3 * WORD_CHIPS);
    this.soft = soft.byteOffset;
    this.inPhase = soft.subarray(0, WORD_CHIPS);
    this.quadrature = soft.subarray(WORD_CHIPS, 2 * WORD_CHIPS);
    this.signs = workspace.floats(WORD_CHIPS);
    this.sums = workspace.floats(4);
  }

  /** The position after the last sample that a word starting at `start` needs. */
  endOf(start: number): number {
    return Math.floor(start) + WORD_SAMPLES + this.tapCount / 2 - 1;
  }

  /** Whether all the samples of a word starting at `start` have come. */
  hasWord(start: number): boolean {
    return this.endOf(start) <= this.input.end;
  }

  demodulate({ start, radians, radiansPerSample }: WordPlace, cover: Float32Array): void {
    const whole = Math.floor(start);
    const first = whole - this.tapCount / 2 + 1;
    const row = Math.round((start - whole) * TIME_STEPS);
    this.signs.set(cover);
    this.workspace.kernels.demodulateWord(
      this.soft,
      this.input.addressOf(first),
      -(radians + (first - start) * radiansPerSample),
      -radiansPerSample,
      this.taps + 8 * this.tapCount * row,
      this.tapCount,
      this.waveform.quarterTurn ? 1 : 0,
      this.signs.byteOffset,
    );
  }

  fit(decidedChips: Float32Array): WordFit {
    const { sums, soft, signs } = this;
    signs.set(decidedChips);
    const wrongChips = this.workspace.kernels.correlateWord(sums.byteOffset, soft, signs.byteOffset);
    return {
      inPhase: sums[0] / WORD_CHIPS,
      quadrature: sums[1] / WORD_CHIPS,
      slope: sums[2] / WORD_CHIPS,
      power: sums[3] / WORD_CHIPS,
      wrongChips,
    };
  }
}

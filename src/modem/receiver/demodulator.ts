import { WORD_CHIPS } from '../../codes/word-code.js';
import type { SampleWindow } from '../../dsp/sample-window.js';
import type { Workspace } from '../../dsp/workspace.js';
import { RECEIVER_SAMPLES_PER_CHIP, type Waveform } from '../waveforms.js';
import { matchedFilterOf, overlapOf, TIME_STEPS } from './matched-filter.js';

export const WORD_SAMPLES = WORD_CHIPS * RECEIVER_SAMPLES_PER_CHIP;
export const MOST_FINGERS = 8;
/** In-phase, quadrature and slope. */
const SOFT_VALUES = 3 * WORD_CHIPS;

/** Where a word is thought to lie. */
export interface WordPlace {
  /** The sample, whole or not, on which its first chip is centred. */
  start: number;
  /** The carrier's phase there. */
  radians: number;
  radiansPerSample: number;
  /** Whether I and Q are swapped, which mirrors the spectrum. Phase and frequency are as they appear. */
  swapped: boolean;
}

/** The same carrier, some samples later. */
export function movedBy(
  { start, radians, radiansPerSample, swapped }: WordPlace,
  samples: number,
): WordPlace {
  return { start: start + samples, radians: radians + radiansPerSample * samples, radiansPerSample, swapped };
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
  readonly overlapAt: (samples: number) => number;
  private readonly tapCount: number;
  /** Addresses in the workspace. */
  private readonly taps: number;
  private readonly soft: number;
  private readonly fingers: number;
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
    this.overlapAt = overlapOf(waveform);
    this.fingers = workspace.floats(MOST_FINGERS * SOFT_VALUES).byteOffset;
    const soft = workspace.floats(SOFT_VALUES);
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
    return this.endOf(start) <= this.input.ready;
  }

  /** Quarter turns a chip. A mirror turns them back. */
  turnOf({ swapped }: WordPlace): number {
    return this.waveform.quarterTurn ? (swapped ? -1 : 1) : 0;
  }

  /** Demodulates one finger of a rake, and adds it to the soft chips. Finger 0 starts them afresh. */
  addFinger(finger: number, place: WordPlace, cover: Float32Array, weight: number): void {
    this.demodulate(place, cover, this.addressOf(finger));
    this.workspace.kernels.addFinger(this.soft, this.addressOf(finger), weight, finger === 0);
  }

  demodulate(place: WordPlace, cover: Float32Array, target = this.soft): void {
    const { start, radians, radiansPerSample } = place;
    const whole = Math.floor(start);
    const first = whole - this.tapCount / 2 + 1;
    const row = Math.round((start - whole) * TIME_STEPS);
    this.signs.set(cover);
    this.workspace.kernels.demodulateWord(
      target,
      this.input.addressOf(first),
      -(radians + (first - start) * radiansPerSample),
      -radiansPerSample,
      this.taps + 8 * this.tapCount * row,
      this.tapCount,
      this.turnOf(place),
      this.signs.byteOffset,
    );
  }

  /** Of the soft chips, or of one finger before it was weighted. */
  fit(decidedChips: Float32Array, finger?: number): WordFit {
    const { sums, signs } = this;
    const soft = finger === undefined ? this.soft : this.addressOf(finger);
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

  private addressOf(finger: number): number {
    return this.fingers + 4 * SOFT_VALUES * finger;
  }
}

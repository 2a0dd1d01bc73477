import { codeNamed } from '../codes/registry.js';
import { WORD_CHIPS } from '../codes/word-code.js';
import type { EncodedFrame } from '../modem/frame.js';
import type { FrameDetail } from '../modem/receiver/probe.js';
import type { ReceivedFrame } from '../modem/receiver/received-frame.js';
import type { WordView } from './update.js';

function rootMeanSquare(values: Float32Array): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
}

/** Holds the last word of the latest frame. */
export class WordScope {
  private readonly chips = new Float32Array(WORD_CHIPS);
  private readonly inPhase = new Float32Array(WORD_CHIPS);
  private readonly quadrature = new Float32Array(WORD_CHIPS);
  private frame: Pick<WordView, 'status' | 'code'> | undefined;
  private shown: WordView | undefined;

  setReceived({ ok, code }: ReceivedFrame, { lastWord }: FrameDetail): void {
    this.chips.set(lastWord.decided);
    this.inPhase.set(lastWord.inPhase);
    this.quadrature.set(lastWord.quadrature);
    this.frame = { status: ok ? 'ok' : 'failed', code };
    this.shown = undefined;
  }

  /** A sender has no soft chips, so its constellation is of the waveform's samples. */
  setSent(frame: EncodedFrame, samples: Float32Array): void {
    frame.writeWord(frame.words - 1, this.chips);
    // Odd, so that it does not fall on the same part of every chip.
    const stride = (Math.floor(samples.length / 2 / WORD_CHIPS) - 1) | 1;
    for (let i = 0; i < WORD_CHIPS; i++) {
      this.inPhase[i] = samples[2 * stride * i];
      this.quadrature[i] = samples[2 * stride * i + 1];
    }
    this.frame = { status: 'sent', code: frame.shape.code };
    this.shown = undefined;
  }

  get view(): WordView | undefined {
    const { frame, chips, inPhase, quadrature } = this;
    if (!frame || this.shown) return this.shown;
    const isSent = frame.status === 'sent';
    const signal = Math.abs(chips.reduce((sum, chip, i) => sum + chip * inPhase[i], 0)) / WORD_CHIPS;
    const level = isSent ? Math.hypot(rootMeanSquare(inPhase), rootMeanSquare(quadrature)) : signal;
    const scaled = (values: Float32Array, unit: number): number[] =>
      Array.from(values, (value) => Math.round((1000 * value) / (unit || 1)) / 1000);
    const corrects = !isSent && codeNamed(frame.code).constantAmplitude;
    this.shown = {
      ...frame,
      chips: scaled(chips, 1),
      corrected: corrects ? [...chips.keys()].filter((i) => chips[i] * inPhase[i] < 0) : [],
      inPhase: scaled(inPhase, level),
      quadrature: scaled(quadrature, level),
    };
    return this.shown;
  }
}

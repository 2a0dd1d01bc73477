import { bitsPerWord, WORD_CHIPS, type WordCode } from '../../codes/word-code.js';
import type { WordFit } from './demodulator.js';

/** A word's power is known to 9%, so one this far above the rest has met interference. */
const JAMMED_POWER = 1.4;
/** A word whose amplitude lies this many deviations below the rest has faded. */
const FADED_DEVIATIONS = 3;
/** Noise alone beats the usual best score by this many nats for about one word in 50. */
const LUCKY_NATS = 2;

/** Whether the decided word explains little more of the power than the best of the code's words does in noise alone. */
export function isWeak({ inPhase, power }: WordFit, wordBits: number, marginNats = 0): boolean {
  // The largest of N Gaussians is near √(2 ln N), generously; when every sign is free, the share is 2/π.
  const share = Math.min(0.7, (2 * (Math.LN2 * wordBits + marginNats)) / WORD_CHIPS);
  return !(inPhase * inPhase > share * power);
}

/** Ec/N0 as a ratio. The in-phase chips hold half of the noise. */
export function chipSnrOf(fits: readonly WordFit[]): number {
  let signal = 0;
  let total = 0;
  for (const { inPhase, power } of fits) {
    signal += inPhase * inPhase;
    total += power;
  }
  const noise = Math.max(total - signal, 1e-9 * signal) * (WORD_CHIPS / (WORD_CHIPS - 1));
  // Each word's correlation holds 1/256 of the noise too.
  return Math.max(1e-9, signal / noise - 1 / WORD_CHIPS) / 2;
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}

/** The signal and the noise in each word of a frame. They are the frame's, except where a word clearly differs. */
export class WordLevels {
  private readonly amplitude: number;
  private readonly power: number;

  constructor(fits: readonly WordFit[]) {
    // Medians, so that a dropout or a burst of interference says nothing about the other words.
    this.amplitude = median(fits.map(({ inPhase }) => Math.abs(inPhase)));
    this.power = median(fits.map(({ power }) => power));
  }

  /**
   * Amplitude over noise variance, which makes a correlation a log-likelihood. 0 for a word that holds nothing.
   *
   * @param hasParity without it an erasure is fatal, so a word that may only have met bad noise keeps its list
   */
  natsPerScore(fit: WordFit, code: WordCode, hasParity: boolean): number {
    if (!(fit.power > 0)) return 0;
    const isJammed = fit.power > JAMMED_POWER * this.power;
    const power = isJammed ? fit.power : this.power;
    const noise = Math.max(power - this.amplitude ** 2, 0.01 * power);
    const hasFaded = fit.inPhase < this.amplitude - FADED_DEVIATIONS * Math.sqrt(noise / WORD_CHIPS);
    if (!hasFaded) return this.amplitude / noise;
    return hasParity && isWeak(fit, bitsPerWord(code), LUCKY_NATS) ? 0 : fit.inPhase / noise;
  }
}

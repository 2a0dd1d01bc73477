import { type Demodulator, movedBy, type WordFit, type WordPlace } from './demodulator.js';

/** One path, or one side of a path that lies between two samples. */
export interface Finger {
  /** In whole samples after the word's place. */
  delay: number;
  /** The path's complex gain. */
  re: number;
  im: number;
}

/** How far one word moves the gains: from the first to the second as its SNR grows. */
const SLOWEST_STEP = 0.06;
const FASTEST_STEP = 0.4;
const STEP_PER_SNR = 0.006;

/**
 * Combines a frame's paths by maximal ratio. The tracker follows what they have in common; the rake follows each
 * path's gain against the others, from the decided words.
 */
export class Rake {
  /** In samples, how much later than its place a word ends. */
  readonly latestDelay: number;
  /** For each word so far, and for the next. */
  private readonly history: Finger[][];

  constructor(
    private readonly demodulator: Demodulator,
    fingers: readonly Finger[],
  ) {
    this.latestDelay = Math.max(0, ...fingers.map(({ delay }) => delay));
    this.history = [this.normalised(fingers)];
  }

  /** Leaves the combined soft chips in the demodulator. */
  demodulate(word: number, place: WordPlace, cover: Float32Array): void {
    const fingers = this.history[word];
    for (const [i, { delay, re, im }] of fingers.entries()) {
      const moved = movedBy(place, delay);
      moved.radians += Math.atan2(im, re);
      this.demodulator.addFinger(i, moved, cover, Math.hypot(re, im));
    }
  }

  /** Moves on by a word, which must be the last one demodulated. `weight` is how far `decided` can be trusted. */
  advance(decided: Float32Array, fit: WordFit, weight: number): void {
    const fingers = this.history[this.history.length - 1];
    const signal = fit.inPhase ** 2 + fit.quadrature ** 2;
    if (!(signal > 0 && weight > 0)) return void this.history.push(fingers);
    const snr = (decided.length * signal) / (2 * fit.power);
    const step = weight * Math.min(FASTEST_STEP, Math.max(SLOWEST_STEP, STEP_PER_SNR * snr));
    const moved = fingers.map((finger, i) => {
      const own = this.demodulator.fit(decided, i);
      // What the finger saw, in the phase of its gain, over what all of them saw.
      const turn = Math.atan2(finger.im, finger.re);
      const re = (own.inPhase * fit.inPhase + own.quadrature * fit.quadrature) / signal;
      const im = (own.quadrature * fit.inPhase - own.inPhase * fit.quadrature) / signal;
      const expected = this.seenAt(finger.delay, fingers);
      return {
        delay: finger.delay,
        re: finger.re + step * (re * Math.cos(turn) - im * Math.sin(turn) - expected.re),
        im: finger.im + step * (re * Math.sin(turn) + im * Math.cos(turn) - expected.im),
      };
    });
    this.history.push(this.normalised(moved));
  }

  /** What a finger at `delay` sees of these paths. */
  private seenAt(delay: number, fingers: readonly Finger[]): { re: number; im: number } {
    let re = 0;
    let im = 0;
    for (const finger of fingers) {
      const overlap = this.demodulator.overlapAt(delay - finger.delay);
      re += overlap * finger.re;
      im += overlap * finger.im;
    }
    return { re, im };
  }

  /** Scaled so that the combined chips hold as much noise as one finger's. */
  private normalised(fingers: readonly Finger[]): Finger[] {
    const energy = fingers.reduce((sum, { delay, re, im }) => {
      const seen = this.seenAt(delay, fingers);
      return sum + re * seen.re + im * seen.im;
    }, 0);
    return fingers.map(({ delay, re, im }) => ({ delay, re: re / energy ** 0.5, im: im / energy ** 0.5 }));
  }
}

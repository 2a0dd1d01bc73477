import { WORD_CHIPS } from '../../codes/word-code.js';
import { RECEIVER_SAMPLES_PER_CHIP } from '../waveforms.js';
import { WORD_SAMPLES, type WordFit, type WordPlace } from './demodulator.js';
import { DriftFilter, type DriftModel } from './drift-filter.js';

/** In radians and words. The walks let the loop follow an oscillator that wanders. */
const PHASE_MODEL: DriftModel = { value: 0.6, rate: 0.2, valueWalk: 0.02, rateWalk: 0.004 };
/** In chips and words. A clock error of 100 ppm is 0.026 chips a word. */
const TIMING_MODEL: DriftModel = { value: 0.25, rate: 0.015, valueWalk: 0.002, rateWalk: 0.0001 };
/** In radians². The error measures are only linear near zero, so no word is trusted completely. */
const LEAST_VARIANCE = 0.001;
/** In chips. Beyond this the pulse's slope says nothing more about timing. */
const LARGEST_TIMING_ERROR = 0.5;
/** In chips a word, about 1,000 ppm. It bounds how many samples a frame can span, whatever comes in. */
export const LARGEST_TIMING_RATE = 0.25;

function clamp(value: number, limit: number): number {
  return Math.max(-limit, Math.min(limit, value));
}

/** Follows phase, frequency, timing and clock through one frame. Each decided word serves as a pilot. */
export class Tracker {
  private readonly phase = new DriftFilter(PHASE_MODEL);
  private readonly timing = new DriftFilter(TIMING_MODEL);
  /** How many words of the frame lie behind. */
  words = 0;
  private lastDelay = 0;

  /** @param sharpness the demodulator's */
  constructor(
    private readonly first: WordPlace,
    private readonly sharpness: number,
  ) {}

  /** Where the next word should lie. The filters hold the departures from `first` at its middle. */
  get next(): WordPlace {
    const offset = this.words * WORD_SAMPLES + this.timing.value * RECEIVER_SAMPLES_PER_CHIP;
    return {
      start: this.first.start + offset,
      radians:
        this.first.radians + this.first.radiansPerSample * offset + this.phase.value - this.phase.rate / 2,
      radiansPerSample: this.first.radiansPerSample + this.phase.rate / WORD_SAMPLES,
    };
  }

  /** Where the first word lay, as the words so far show it. */
  get frameStart(): number {
    const delay = this.timing.value - this.timing.rate * (this.words + 0.5);
    return this.first.start + delay * RECEIVER_SAMPLES_PER_CHIP;
  }

  /** The mean carrier offset so far. */
  get cyclesPerChip(): number {
    const radiansPerSample = this.first.radiansPerSample + this.phase.value / (this.words * WORD_SAMPLES);
    return (radiansPerSample * RECEIVER_SAMPLES_PER_CHIP) / (2 * Math.PI);
  }

  advance({ inPhase, quadrature, slope, power }: WordFit): void {
    const signal = inPhase * inPhase + quadrature * quadrature;
    if (signal > 0) {
      const variance = LEAST_VARIANCE + Math.max(0, power - inPhase * inPhase) / (WORD_CHIPS * signal);
      this.phase.correct(Math.atan2(quadrature, inPhase), variance);
      this.timing.correct(clamp(slope / Math.sqrt(signal), LARGEST_TIMING_ERROR), variance / this.sharpness);
    }
    this.phase.step();
    this.timing.step();
    this.timing.value = this.lastDelay + clamp(this.timing.value - this.lastDelay, LARGEST_TIMING_RATE);
    this.lastDelay = this.timing.value;
    this.words++;
  }
}

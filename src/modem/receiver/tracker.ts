import { WORD_CHIPS } from '../../codes/word-code.js';
import { RECEIVER_SAMPLES_PER_CHIP } from '../waveforms.js';
import { WORD_SAMPLES, type WordFit, type WordPlace } from './demodulator.js';
import { type Drift, DriftFilter, type DriftModel, smoothDrift } from './drift-filter.js';
import { PhaseFilter } from './phase-filter.js';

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

/** Where the words of a frame lie. */
export interface Track {
  /** Where the next word should lie. */
  readonly next: WordPlace;
  /** Where the first word lay, as the words so far show it. */
  readonly frameStart: number;
  /** The mean carrier offset so far, as it was before any swap of I and Q. */
  readonly cyclesPerChip: number;
  /** Moves on by a word. `weight`, from 0 to 1, is how far the decision behind `fit` can be trusted. */
  advance(fit: WordFit, weight: number): void;
  /** Where each word so far lay, in the light of all of them. */
  smoothed(): WordPlace[];
}

/** Follows phase, frequency, timing and clock through one frame. Each decided word serves as a pilot. */
export class Tracker implements Track {
  private readonly phase = new PhaseFilter();
  private readonly timing = new DriftFilter(TIMING_MODEL);
  private readonly timingMeasurements: number[] = [];
  /** How many words of the frame lie behind. */
  private words = 0;
  /** In chips, at which each word was read. */
  private readonly delays = [0];

  /** @param sharpness the demodulator's */
  constructor(
    private readonly first: WordPlace,
    private readonly sharpness: number,
  ) {}

  get next(): WordPlace {
    return this.placeOf(this.words, this.phase.next, this.timing.value);
  }

  get frameStart(): number {
    const delay = this.timing.value - this.timing.rate * (this.words + 0.5);
    return this.first.start + delay * RECEIVER_SAMPLES_PER_CHIP;
  }

  get cyclesPerChip(): number {
    const radiansPerSample =
      this.first.radiansPerSample + this.phase.next.value / (this.words * WORD_SAMPLES);
    return ((this.first.swapped ? -1 : 1) * radiansPerSample * RECEIVER_SAMPLES_PER_CHIP) / (2 * Math.PI);
  }

  advance({ inPhase, quadrature, slope, power }: WordFit, weight: number): void {
    const signal = inPhase * inPhase + quadrature * quadrature;
    const isHeard = signal > 0 && weight > 0;
    const noise = Math.max(0, power - inPhase * inPhase) / (WORD_CHIPS * signal);
    const variance = isHeard ? (LEAST_VARIANCE + noise) / weight : Number.POSITIVE_INFINITY;
    this.phase.advance(Math.atan2(quadrature, inPhase), variance);
    const delay = this.timing.value + (isHeard ? clamp(slope / Math.sqrt(signal), LARGEST_TIMING_ERROR) : 0);
    this.timingMeasurements.push(delay, variance / this.sharpness);
    this.timing.correct(delay, variance / this.sharpness);
    this.timing.step();
    const lastDelay = this.delays[this.words];
    this.timing.value = lastDelay + clamp(this.timing.value - lastDelay, LARGEST_TIMING_RATE);
    this.delays.push(this.timing.value);
    this.words++;
  }

  smoothed(): WordPlace[] {
    const [phases, timings] = [this.phase.smoothed(), smoothDrift(TIMING_MODEL, this.timingMeasurements)];
    return phases.map((phase, word) => {
      // Only the samples around the places first read are sure to be there.
      const delay = this.delays[word] + clamp(timings[word].value - this.delays[word], LARGEST_TIMING_ERROR);
      return this.placeOf(word, phase, word === this.words - 1 ? Math.min(delay, this.delays[word]) : delay);
    });
  }

  /** `phase` and `delay` are the departures from `first` at the word's middle. */
  private placeOf(word: number, phase: Drift, delay: number): WordPlace {
    const offset = word * WORD_SAMPLES + delay * RECEIVER_SAMPLES_PER_CHIP;
    return {
      start: this.first.start + offset,
      radians: this.first.radians + this.first.radiansPerSample * offset + phase.value - phase.rate / 2,
      radiansPerSample: this.first.radiansPerSample + phase.rate / WORD_SAMPLES,
      swapped: this.first.swapped,
    };
  }
}

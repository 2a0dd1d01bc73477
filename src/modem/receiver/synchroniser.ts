import { WORD_CHIPS } from '../../codes/word-code.js';
import { PERIOD_CHIPS, PLAIN_PERIODS, PREAMBLE_PERIODS, SYNC_SIGNS } from '../preamble.js';
import { coverOf } from '../scrambler.js';
import { RECEIVER_SAMPLES_PER_CHIP } from '../waveforms.js';
import { type Demodulator, WORD_SAMPLES, type WordPlace } from './demodulator.js';
import { type Candidate, PERIOD_SAMPLES } from './detector.js';

/** The frame may start from 16 periods before the detector's window to its end. */
const PERIODS_BEFORE = 16;
const SPAN_WORDS = 11;
const WORD_PERIODS = WORD_CHIPS / PERIOD_CHIPS;
const SPAN_PERIODS = SPAN_WORDS * WORD_PERIODS;
/** How far before a candidate `locate` reads, with room for the filter. */
export const LOOK_BACK_SAMPLES = (PERIODS_BEFORE + 1) * PERIOD_SAMPLES;

/** Corrections to the detector's frequency, in radians a period. One step turns the preamble's ends by ±1 radian. */
const FREQUENCY_STEPS = [0, -1, 1, -2, 2, -3, 3, -4, 4].map((step) => (2 * step) / PREAMBLE_PERIODS);

export interface Lock {
  /** Of the frame's first word. */
  place: WordPlace;
  /** The preamble's correlation power over that of noise: up to 1,280 × the chip SNR. */
  strength: number;
}

/** Finds which period starts the frame, and the carrier's phase there, by fitting the whole preamble. */
export class Synchroniser {
  /** Each period, despread to one complex number and scaled to unit energy. */
  private readonly periodRe = new Float64Array(SPAN_PERIODS);
  private readonly periodIm = new Float64Array(SPAN_PERIODS);
  /** Running sums: entry p covers the periods before p. */
  private readonly reBefore = new Float64Array(SPAN_PERIODS + 1);
  private readonly imBefore = new Float64Array(SPAN_PERIODS + 1);

  constructor(private readonly demodulator: Demodulator) {}

  /** The position after the last sample that `locate` needs. */
  endOf({ periodStart }: Candidate): number {
    return this.demodulator.endOf(
      periodStart - PERIODS_BEFORE * PERIOD_SAMPLES + (SPAN_WORDS - 1) * WORD_SAMPLES,
    );
  }

  locate({ periodStart, cyclesPerChip }: Candidate): Lock {
    const spanStart = periodStart - PERIODS_BEFORE * PERIOD_SAMPLES;
    const radiansPerSample = (2 * Math.PI * cyclesPerChip) / RECEIVER_SAMPLES_PER_CHIP;
    this.despreadPeriods(spanStart, radiansPerSample);
    const { reBefore, imBefore } = this;
    let best = { strength: 0, first: 0, step: 0, re: 0, im: 0 };
    for (const step of FREQUENCY_STEPS) {
      this.accumulate(step);
      for (let first = 0; first + PREAMBLE_PERIODS <= SPAN_PERIODS; first++) {
        const sync = first + PLAIN_PERIODS;
        let re = reBefore[sync] - reBefore[first];
        let im = imBefore[sync] - imBefore[first];
        for (let i = 0; i < SYNC_SIGNS.length; i++) {
          re += SYNC_SIGNS[i] * (reBefore[sync + i + 1] - reBefore[sync + i]);
          im += SYNC_SIGNS[i] * (imBefore[sync + i + 1] - imBefore[sync + i]);
        }
        const strength = (re * re + im * im) / PREAMBLE_PERIODS;
        if (strength > best.strength) best = { strength, first, step, re, im };
      }
    }
    const offset = best.first * PERIOD_SAMPLES;
    // `accumulate` refers the phase to the middle of period 0.
    const radians = Math.atan2(best.im, best.re) + best.step * (best.first - 0.5) + radiansPerSample * offset;
    return {
      place: {
        start: spanStart + offset,
        radians,
        radiansPerSample: radiansPerSample + best.step / PERIOD_SAMPLES,
      },
      strength: best.strength,
    };
  }

  private despreadPeriods(spanStart: number, radiansPerSample: number): void {
    const { inPhase, quadrature } = this.demodulator;
    for (let word = 0; word < SPAN_WORDS; word++) {
      const offset = word * WORD_SAMPLES;
      const place = { start: spanStart + offset, radians: radiansPerSample * offset, radiansPerSample };
      this.demodulator.demodulate(place, coverOf(0));
      for (let part = 0; part < WORD_PERIODS; part++) {
        let re = 0;
        let im = 0;
        let energy = 0;
        for (let chip = part * PERIOD_CHIPS; chip < (part + 1) * PERIOD_CHIPS; chip++) {
          re += inPhase[chip];
          im += quadrature[chip];
          energy += inPhase[chip] * inPhase[chip] + quadrature[chip] * quadrature[chip];
        }
        const period = word * WORD_PERIODS + part;
        // Equal weights keep a stronger neighbouring frame, or a gain control still settling, from taking over.
        const scale = energy > 0 ? 1 / Math.sqrt(energy) : 0;
        this.periodRe[period] = re * scale;
        this.periodIm[period] = im * scale;
      }
    }
  }

  private accumulate(radiansPerPeriod: number): void {
    const { periodRe, periodIm, reBefore, imBefore } = this;
    const stepRe = Math.cos(radiansPerPeriod);
    const stepIm = -Math.sin(radiansPerPeriod);
    let re = 1;
    let im = 0;
    for (let period = 0; period < SPAN_PERIODS; period++) {
      reBefore[period + 1] = reBefore[period] + periodRe[period] * re - periodIm[period] * im;
      imBefore[period + 1] = imBefore[period] + periodRe[period] * im + periodIm[period] * re;
      const nextRe = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = nextRe;
    }
  }
}

import { WORD_CHIPS } from '../../codes/word-code.js';
import { FORMS, type FrameForm } from '../form.js';
import { PERIOD_CHIPS, PREAMBLE_PERIODS } from '../preamble.js';
import { coverOf } from '../scrambler.js';
import { RECEIVER_SAMPLES_PER_CHIP } from '../waveforms.js';
import { type Demodulator, WORD_SAMPLES, type WordPlace } from './demodulator.js';
import { type Candidate, PERIOD_SAMPLES } from './detector.js';

/** The frame may start from 16 periods before the detector's window to its middle. */
const PERIODS_BEFORE = 16;
const SPAN_WORDS = 9;
const WORD_PERIODS = WORD_CHIPS / PERIOD_CHIPS;
const SPAN_PERIODS = SPAN_WORDS * WORD_PERIODS;
/** How far before a candidate `locate` reads, with room for the filter. */
export const LOOK_BACK_SAMPLES = (PERIODS_BEFORE + 1) * PERIOD_SAMPLES;

/** Corrections to the detector's frequency, in radians a period. One step turns the preamble's ends by ±1 radian. */
const FREQUENCY_STEPS = [0, -1, 1, -2, 2, -3, 3, -4, 4].map((step) => (2 * step) / PREAMBLE_PERIODS);

/** A strength is a log-likelihood, so a lock this far below the best is not worth a try. */
const RIVAL_NATS = 6;
const MOST_LOCKS = 5;

export interface Lock {
  form: FrameForm;
  /** Of the frame's first word. */
  place: WordPlace;
  /** The preamble's correlation power over that of noise: up to its chips × the chip SNR. */
  strength: number;
}

/** One form that starts at one period, with the frequency step that suits it best. */
interface Fit {
  form: FrameForm;
  first: number;
  strength: number;
  step: number;
  re: number;
  im: number;
}

/** Finds the frame's form, which period starts it, and the carrier's phase there, by fitting the whole preamble. */
export class Synchroniser {
  /** Each period, despread to one complex number and scaled to unit energy. */
  private readonly periodRe = new Float64Array(SPAN_PERIODS);
  private readonly periodIm = new Float64Array(SPAN_PERIODS);
  /** Running sums: entry p covers the periods before p. */
  private readonly reBefore = new Float64Array(SPAN_PERIODS + 1);
  private readonly imBefore = new Float64Array(SPAN_PERIODS + 1);

  private readonly fits: Fit[] = FORMS.flatMap((form) =>
    Array.from({ length: SPAN_PERIODS - form.preambleWords * WORD_PERIODS + 1 }, (_, first) => ({
      form,
      first,
      strength: 0,
      step: 0,
      re: 0,
      im: 0,
    })),
  );

  constructor(private readonly demodulator: Demodulator) {}

  /** The position after the last sample that `locate` needs. */
  endOf({ periodStart }: Candidate): number {
    return this.demodulator.endOf(
      periodStart - PERIODS_BEFORE * PERIOD_SAMPLES + (SPAN_WORDS - 1) * WORD_SAMPLES,
    );
  }

  /** The likeliest first. Noise can move a short preamble's edge by a period, and only the header then tells. */
  locate({ periodStart, cyclesPerChip }: Candidate): Lock[] {
    const spanStart = periodStart - PERIODS_BEFORE * PERIOD_SAMPLES;
    const radiansPerSample = (2 * Math.PI * cyclesPerChip) / RECEIVER_SAMPLES_PER_CHIP;
    this.despreadPeriods(spanStart, radiansPerSample);
    for (const fit of this.fits) fit.strength = 0;
    for (const step of FREQUENCY_STEPS) {
      this.accumulate(step);
      for (const fit of this.fits) this.improve(fit, step);
    }
    const best = this.fits.reduce((most, { strength }) => Math.max(most, strength), 0);
    return this.fits
      .filter(({ strength }) => strength > best - RIVAL_NATS)
      .sort((a, b) => b.strength - a.strength)
      .slice(0, MOST_LOCKS)
      .map(({ form, first, strength, step, re, im }) => {
        const offset = first * PERIOD_SAMPLES;
        // `accumulate` refers the phase to the middle of period 0.
        const radians = Math.atan2(im, re) + step * (first - 0.5) + radiansPerSample * offset;
        const place = {
          start: spanStart + offset,
          radians,
          radiansPerSample: radiansPerSample + step / PERIOD_SAMPLES,
        };
        return { form, place, strength };
      });
  }

  private improve(fit: Fit, step: number): void {
    const { reBefore, imBefore } = this;
    const { plainPeriods, syncSigns } = fit.form;
    const sync = fit.first + plainPeriods;
    let re = reBefore[sync] - reBefore[fit.first];
    let im = imBefore[sync] - imBefore[fit.first];
    for (let i = 0; i < syncSigns.length; i++) {
      re += syncSigns[i] * (reBefore[sync + i + 1] - reBefore[sync + i]);
      im += syncSigns[i] * (imBefore[sync + i + 1] - imBefore[sync + i]);
    }
    const strength = (re * re + im * im) / (plainPeriods + syncSigns.length);
    if (!(strength > fit.strength)) return;
    fit.strength = strength;
    fit.step = step;
    fit.re = re;
    fit.im = im;
  }

  private despreadPeriods(spanStart: number, radiansPerSample: number): void {
    const { inPhase, quadrature } = this.demodulator;
    for (let word = 0; word < SPAN_WORDS; word++) {
      const offset = word * WORD_SAMPLES;
      const place = { start: spanStart + offset, radians: radiansPerSample * offset, radiansPerSample };
      this.demodulator.demodulate(place, coverOf(0, 1));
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

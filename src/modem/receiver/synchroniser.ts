import { WORD_CHIPS } from '../../codes/word-code.js';
import type { Workspace } from '../../dsp/workspace.js';
import { type FrameForm, LONG_FORM, SHORT_FORM } from '../form.js';
import { PERIOD_CHIPS, PREAMBLE_PERIODS } from '../preamble.js';
import { coverOf } from '../scrambler.js';
import { RECEIVER_SAMPLES_PER_CHIP } from '../waveforms.js';
import { type Demodulator, movedBy, WORD_SAMPLES, type WordPlace } from './demodulator.js';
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

/** A lock this strong is worth reading a header for. */
const LOCK_STRENGTH = 16;
/** A short header needs a stronger signal, and takes longer to read in noise. */
const SHORT_LOCK_STRENGTH = 19;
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

/** How well one form fits, for each period at which it could start. */
interface Fits {
  form: FrameForm;
  syncSigns: Float32Array;
  strengths: Float32Array;
  /** The same memory. The lowest bits say which of FREQUENCY_STEPS suits best. */
  bits: Uint32Array;
}

interface Start {
  fits: Fits;
  first: number;
  strength: number;
}

/** Those above `least` that rival the form's best, the earliest first. */
function goodStarts(fits: Fits, least: number): Start[] {
  const { strengths } = fits;
  let bar = least;
  for (let first = 0; first < strengths.length; first++) bar = Math.max(bar, strengths[first] - RIVAL_NATS);
  const starts: Start[] = [];
  for (let first = 0; first < strengths.length; first++) {
    if (strengths[first] > bar) starts.push({ fits, first, strength: strengths[first] });
  }
  return starts;
}

/** exp(−j·step), in fours: the real parts, then the imaginary parts. The last step fills the last four. */
function turnsOf(steps: readonly number[]): number[] {
  return Array.from({ length: 8 * Math.ceil(steps.length / 4) }, (_, at) => {
    const step = steps[Math.min(4 * (at >> 3) + (at & 3), steps.length - 1)];
    return at & 4 ? -Math.sin(step) : Math.cos(step);
  });
}

/** Finds the frame's form, which period starts it, and the carrier's phase there, by fitting the whole preamble. */
export class Synchroniser {
  /**
   * Each period, despread to one complex number and scaled to unit energy. Equal weights keep a stronger
   * neighbouring frame, or a gain control still settling, from taking over.
   */
  private readonly periods: Float32Array;
  private readonly turns: Float32Array;
  private readonly long: Fits;
  private readonly short: Fits;

  constructor(
    private readonly workspace: Workspace,
    private readonly demodulator: Demodulator,
  ) {
    this.periods = workspace.floats(2 * SPAN_PERIODS);
    this.turns = workspace.floats(turnsOf(FREQUENCY_STEPS));
    [this.long, this.short] = [LONG_FORM, SHORT_FORM].map((form) => {
      const strengths = workspace.floats(SPAN_PERIODS - form.preambleWords * WORD_PERIODS + 1);
      const bits = new Uint32Array(strengths.buffer, strengths.byteOffset, strengths.length);
      return { form, syncSigns: workspace.floats(form.syncSigns), strengths, bits };
    });
  }

  /** The position after the last sample that `locate` needs, and the search for a lock's paths. */
  endOf({ periodStart }: Candidate): number {
    return this.demodulator.endOf(
      periodStart - PERIODS_BEFORE * PERIOD_SAMPLES + (SPAN_WORDS - 1) * WORD_SAMPLES + 1,
    );
  }

  /** The likeliest first. Noise can move a short preamble's edge by a period, and only the header then tells. */
  locate({ periodStart, cyclesPerChip, swapped }: Candidate): Lock[] {
    const spanStart = periodStart - PERIODS_BEFORE * PERIOD_SAMPLES;
    const radiansPerSample = (2 * Math.PI * cyclesPerChip) / RECEIVER_SAMPLES_PER_CHIP;
    this.despread({ start: spanStart, radians: 0, radiansPerSample, swapped });
    return this.chooseStarts().map(({ fits: { form, bits }, first, strength }) => {
      const step = FREQUENCY_STEPS[Math.min(bits[first] & 511, FREQUENCY_STEPS.length - 1)];
      const offset = first * PERIOD_SAMPLES;
      const place = {
        start: spanStart + offset,
        radians: this.phaseAt(first, form, step) + radiansPerSample * offset,
        radiansPerSample: radiansPerSample + step / PERIOD_SAMPLES,
        swapped,
      };
      return { form, place, strength };
    });
  }

  private chooseStarts(): Start[] {
    const [long, short] = [
      goodStarts(this.fit(this.long), LOCK_STRENGTH),
      goodStarts(this.fit(this.short), SHORT_LOCK_STRENGTH),
    ];
    if (long.length + short.length === 0) return long;
    const ranked = [...long, ...short].sort((a, b) => b.strength - a.strength);
    const chosen = ranked
      .filter(({ strength }) => strength > ranked[0].strength - RIVAL_NATS)
      .slice(0, MOST_LOCKS);
    // A frame that was cut off may run on into a short preamble, which is then the end of a longer run of periods.
    const latest = short.at(-1);
    return latest && !chosen.includes(latest) ? [...chosen, latest] : chosen;
  }

  private despread(span: WordPlace): void {
    const { demodulator, periods } = this;
    for (let word = 0; word < SPAN_WORDS; word++) {
      demodulator.demodulate(movedBy(span, word * WORD_SAMPLES), coverOf(0, 1));
      const target = periods.byteOffset + 8 * WORD_PERIODS * word;
      this.workspace.kernels.despreadPeriods(target, demodulator.inPhase.byteOffset);
    }
  }

  private fit(fits: Fits): Fits {
    const { form, syncSigns, strengths } = fits;
    this.workspace.kernels.fitPreamble(
      strengths.byteOffset,
      this.periods.byteOffset,
      SPAN_PERIODS,
      form.plainPeriods,
      syncSigns.byteOffset,
      syncSigns.length,
      this.turns.byteOffset,
      FREQUENCY_STEPS.length,
    );
    return fits;
  }

  /** At the start of period `first`, of a preamble that begins there and turns by `step` a period. */
  private phaseAt(first: number, { plainPeriods, syncSigns }: FrameForm, step: number): number {
    const [cos, sin] = [Math.cos(step), Math.sin(step)];
    let re = 0;
    let im = 0;
    for (let period = plainPeriods + syncSigns.length - 1; period >= 0; period--) {
      const sign = period < plainPeriods ? 1 : syncSigns[period - plainPeriods];
      const turnedRe = re * cos + im * sin;
      im = im * cos - re * sin + sign * this.periods[2 * (first + period) + 1];
      re = turnedRe + sign * this.periods[2 * (first + period)];
    }
    // A period's sum has the phase of its middle.
    return Math.atan2(im, re) - step / 2;
  }
}

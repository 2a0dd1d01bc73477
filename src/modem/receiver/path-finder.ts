import { WORD_CHIPS } from '../../codes/word-code.js';
import { kaiser, sinc } from '../../dsp/filter-design.js';
import { PERIOD, PERIOD_CHIPS } from '../preamble.js';
import { PILOT } from '../scrambler.js';
import { type Demodulator, MOST_FINGERS, movedBy, WORD_SAMPLES } from './demodulator.js';
import { PathFit } from './path-fit.js';
import type { Finger } from './rake.js';
import type { Lock } from './synchroniser.js';

/** In samples, either way, since the lock may be on an echo. Paths 8 chips apart, and a pulse's width. */
const FURTHEST_FINGER = 20;
const LAGS = 2 * FURTHEST_FINGER + 1;
/** Under a weaker lock, no echo can be told from noise. */
const LEAST_STRENGTH = 21;
/** Noise gives one preamble in 40 a finger this strong. A path between two samples needs both, and then there is little choice. */
const FINGER_NATS = 7;
const NEIGHBOUR_NATS = 2.5;
const FINGER_SHARE = 0.015;
/** Fingers must gather this much more than the best single path does. */
const RAKE_NATS = 6;
const RAKE_SHARE = 0.05;

/** Interpolate the profile, in eighths of a sample, from this many lags on each side. */
const REACH = 5;
const BETWEEN_LAGS = [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((eighths) =>
  Array.from({ length: 2 * REACH + 1 }, (_, tap) => tap - REACH - eighths / 8).map(
    (t) => sinc(t) * kaiser(t / (REACH + 1), 2),
  ),
);
/** Fingers on neighbouring samples see nearly the same. This keeps a small misfit from giving them large gains. */
const RIDGE = 0.02;

/** j^k, as real and imaginary part. */
const QUARTER_TURNS = [1, 0, 0, 1, -1, 0, 0, -1];

/** What the preamble shows at each distance from a path, of up to all lags either way. */
function responseOf(overlapAt: (samples: number) => number, turn: number): Float64Array {
  const response = new Float64Array(2 * (2 * LAGS - 1));
  for (let shift = -PERIOD_CHIPS; shift <= PERIOD_CHIPS; shift++) {
    const likeness = PERIOD.reduce(
      (sum, chip, k) => sum + chip * PERIOD[(k + shift) & (PERIOD_CHIPS - 1)],
      0,
    );
    for (let at = 0; at < response.length; at++) {
      const overlap = overlapAt((at >> 1) - (LAGS - 1) - 2 * shift);
      response[at] +=
        (likeness / PERIOD_CHIPS) * overlap * QUARTER_TURNS[2 * ((shift * turn) & 3) + (at & 1)];
    }
  }
  response[2 * (LAGS - 1)] += RIDGE;
  return response;
}

/** Measures from a frame's preamble on which paths it came. */
export class PathFinder {
  /** One period, for each half of a chip. */
  private readonly folded = [0, 1].map(() => new Float64Array(2 * PERIOD_CHIPS));
  /** The correlation at each lag, scaled so that its power is in nats. */
  private readonly profile = new Float64Array(2 * LAGS);
  private readonly fits = new Map<number, PathFit>();

  constructor(private readonly demodulator: Demodulator) {}

  /** Undefined if one path holds nearly all of the signal. */
  find(lock: Lock): Finger[] | undefined {
    if (lock.strength < LEAST_STRENGTH) return undefined;
    const turn = this.demodulator.turnOf(lock.place);
    this.fold(lock);
    for (const half of [0, 1]) this.correlate(half, turn);
    const fit = this.fitFor(turn).start(this.profile);
    const singleNats = this.peakNats(fit.strongest(() => 0));
    while (fit.lags.length < MOST_FINGERS) {
      const least = FINGER_SHARE * fit.nats;
      const isNeighbour = (lag: number): boolean => fit.lags.includes(lag - 1) || fit.lags.includes(lag + 1);
      const lag = fit.strongest((at) => Math.max(least, isNeighbour(at) ? NEIGHBOUR_NATS : FINGER_NATS));
      if (lag < 0) break;
      fit.add(lag);
    }
    if (!(fit.nats - singleNats > Math.max(RAKE_NATS, RAKE_SHARE * singleNats))) return undefined;
    return fit.gains().map((gain, i) => ({ ...gain, delay: fit.lags[i] - FURTHEST_FINGER }));
  }

  private fitFor(turn: number): PathFit {
    const fit = this.fits.get(turn) ?? new PathFit(LAGS, responseOf(this.demodulator.overlapAt, turn));
    this.fits.set(turn, fit);
    return fit;
  }

  /** Adds up the plain periods. Every word has the same weight, as in the lock. */
  private fold({ place, form }: Lock): void {
    const { demodulator } = this;
    const { inPhase, quadrature } = demodulator;
    const words = (form.plainPeriods * PERIOD_CHIPS) / WORD_CHIPS;
    for (const folded of this.folded) folded.fill(0);
    for (let word = 0, weight = 0; word < words; word++) {
      for (let half = 0; half < 2; half++) {
        demodulator.demodulate(movedBy(place, word * WORD_SAMPLES + half), PILOT);
        if (half === 0) weight = 1 / Math.sqrt(2 * demodulator.fit(PILOT).power * words * WORD_CHIPS);
        const folded = this.folded[half];
        for (let chip = 0; chip < WORD_CHIPS && Number.isFinite(weight); chip++) {
          folded[2 * (chip & (PERIOD_CHIPS - 1))] += weight * inPhase[chip];
          folded[2 * (chip & (PERIOD_CHIPS - 1)) + 1] += weight * quadrature[chip];
        }
      }
    }
  }

  private correlate(half: number, turn: number): void {
    const { profile } = this;
    const folded = this.folded[half];
    for (let lag = half; lag < LAGS; lag += 2) {
      const shift = (lag - half - FURTHEST_FINGER) >> 1;
      let re = 0;
      let im = 0;
      for (let chip = 0; chip < PERIOD_CHIPS; chip++) {
        const at = 2 * ((chip + shift) & (PERIOD_CHIPS - 1));
        re += PERIOD[chip] * folded[at];
        im += PERIOD[chip] * folded[at + 1];
      }
      const cos = QUARTER_TURNS[2 * ((shift * turn) & 3)];
      const sin = QUARTER_TURNS[2 * ((shift * turn) & 3) + 1];
      profile[2 * lag] = re * cos - im * sin;
      profile[2 * lag + 1] = re * sin + im * cos;
    }
  }

  /** What the best single path near `lag` would gather. */
  private peakNats(lag: number): number {
    let best = 0;
    for (const taps of BETWEEN_LAGS) {
      let re = 0;
      let im = 0;
      for (let at = Math.max(0, lag - REACH); at <= Math.min(LAGS - 1, lag + REACH); at++) {
        re += taps[at - lag + REACH] * this.profile[2 * at];
        im += taps[at - lag + REACH] * this.profile[2 * at + 1];
      }
      best = Math.max(best, re * re + im * im);
    }
    return best;
  }
}

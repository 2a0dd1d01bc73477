import type { SampleWindow } from '../../dsp/sample-window.js';
import type { Workspace } from '../../dsp/workspace.js';
import { PERIOD, PERIOD_CHIPS } from '../preamble.js';
import { RECEIVER_SAMPLES_PER_CHIP, type Waveform } from '../waveforms.js';

export const PERIOD_SAMPLES = PERIOD_CHIPS * RECEIVER_SAMPLES_PER_CHIP;
/** Whole periods, so that the detector filters each only once. Eight find no more frames; twelve find fewer. */
export const HOP_SAMPLES = 10 * PERIOD_SAMPLES;
const WINDOW_PERIODS = 32;
const WINDOW_CHIPS = WINDOW_PERIODS * PERIOD_CHIPS;
const FILTER_TAPS = 6;
/** The tap that lies on the centre of a chip. */
const FILTER_DELAY = 2;
/** How many samples `examine` reads. */
export const DETECTOR_SAMPLES = WINDOW_PERIODS * PERIOD_SAMPLES + FILTER_TAPS;

/** Steps of phase from one period to the next that are tried: twice as many as the window can tell apart. */
const BINS = 2 * WINDOW_PERIODS;
const BINS_MATCHED = 4;
/** Offsets a whole cycle a period apart look alike from period to period. These span ±0.109 cycles a chip. */
const LARGEST_ALIAS = 3;
/** The correlation's power over that of noise. A full window gives up to 1,024 × the chip SNR; 4% of noise passes. */
const MATCH_THRESHOLD = 13;
/** The pattern must explain this share of what repeats. Another periodic signal gives less, and one path of four more. */
const LEAST_SHARE = 0.2;
/** Where neighbouring chips overlap less than this, one value a chip misses too much of what lies between. */
const LEAST_OVERLAP = 0.25;

/**
 * The pattern that is not expected, plain or mirrored, is tried only where this much more than the mean repeats.
 * 2% of noise does. Trying both everywhere would cost a third of the speed.
 */
const OTHER_PATTERN_POWER = 1.85;

/** Below this, float32 has no digits left to compare. */
const LEAST_MEAN_POWER = 1e-36;

export interface Candidate {
  /** The sample, near the start of the window, on which the first chip of some period is centred. */
  periodStart: number;
  /** As it appears. */
  cyclesPerChip: number;
  swapped: boolean;
  /** The match's power over the window's. It grows as the window takes in more of the preamble. */
  strength: number;
}

/** The matched filter's outputs, one a chip, for the window that began at sample `start`. */
interface FilteredWindow {
  /** An address in the workspace. */
  chips: number;
  start: number;
}

/** exp(−2πj·cycles(k)) for each k below `count`. */
function phasors(count: number, cycles: (k: number) => number): number[] {
  const radians = Array.from({ length: count }, (_, k) => -2 * Math.PI * cycles(k));
  return radians.flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
}

function signedBin(bin: number): number {
  return bin < BINS / 2 ? bin : bin - BINS;
}

/** The conjugate spectrum of one period's chips, scaled so that a correlation keeps the power of its input. */
function patternSpectrum(quarterTurns: number): Float32Array {
  const spectrum = new Float32Array(2 * PERIOD_CHIPS);
  for (let line = 0; line < PERIOD_CHIPS; line++) {
    for (let chip = 0; chip < PERIOD_CHIPS; chip++) {
      const radians = 2 * Math.PI * chip * (line / PERIOD_CHIPS - quarterTurns / 4);
      spectrum[2 * line] += (PERIOD[chip] * Math.cos(radians)) / PERIOD_CHIPS;
      spectrum[2 * line + 1] += (PERIOD[chip] * Math.sin(radians)) / PERIOD_CHIPS;
    }
  }
  return spectrum;
}

/**
 * Looks for the preamble in one window of 32 periods, at any level, timing and carrier offset.
 *
 * The first stage asks what repeats: an FFT across the periods, for each chip of a period, with the powers
 * added. A bin is a phase step from one period to the next. A weak preamble is often not the highest, so the
 * second stage correlates the four highest with the known pattern, at every lag and alias.
 */
export class Detector {
  /** Whether I and Q were swapped in the latest good frame. */
  expectsSwap = false;
  /** A real-valued waveform is its own mirror image. */
  private readonly hasMirror: boolean;
  /** One for each half of a chip, or for the first alone. */
  private readonly windows: FilteredWindow[];
  private readonly halfwayGain: number;
  /** Bin b is at b + 1, between its neighbours. */
  private readonly binPowers: Float32Array;
  private readonly bins: Uint32Array;
  private readonly matches: Float32Array;
  private readonly matchBits: Uint32Array;
  /** Where the kernels' arrays lie in the workspace. */
  private readonly at;

  constructor(
    private readonly workspace: Workspace,
    private readonly input: SampleWindow,
    waveform: Waveform,
  ) {
    const pulse = Array.from({ length: FILTER_TAPS }, (_, tap) =>
      tap > 2 * FILTER_DELAY ? 0 : waveform.receivedPulse((tap - FILTER_DELAY) / RECEIVER_SAMPLES_PER_CHIP),
    );
    const taps = pulse.map((tap) => tap / Math.hypot(...pulse));
    const overlap = taps.reduce((sum, tap, i) => sum + tap * (taps[i + RECEIVER_SAMPLES_PER_CHIP] ?? 0), 0);
    this.hasMirror = waveform.quarterTurn;
    const filtersHalves = overlap < LEAST_OVERLAP;
    // Two paths would add up to a peak between them, where a narrow pulse has nothing to lock to.
    this.halfwayGain = filtersHalves ? 0 : 1 / (2 + 2 * overlap);
    this.windows = Array.from({ length: filtersHalves ? 2 : 1 }, () => ({
      chips: workspace.floats(2 * WINDOW_CHIPS).byteOffset,
      start: Number.NEGATIVE_INFINITY,
    }));
    this.binPowers = workspace.floats(BINS + 2);
    this.bins = workspace.integers(BINS_MATCHED);
    this.matches = workspace.floats(BINS_MATCHED);
    this.matchBits = new Uint32Array(this.matches.buffer, this.matches.byteOffset, BINS_MATCHED);
    this.at = {
      taps: workspace.floats(taps.flatMap((tap) => [tap, tap])).byteOffset,
      pattern: workspace.floats(patternSpectrum(waveform.quarterTurn ? 1 : 0)).byteOffset,
      mirrored: workspace.floats(patternSpectrum(-1)).byteOffset,
      turns: workspace.floats(phasors(BINS, (bin) => bin / BINS)).byteOffset,
      chipTurns: workspace.floats(phasors(BINS, (bin) => signedBin(bin) / BINS / PERIOD_CHIPS)).byteOffset,
      groups: workspace.floats(2 * BINS * PERIOD_CHIPS).byteOffset,
      binPowers: this.binPowers.byteOffset,
      bins: this.bins.byteOffset,
      matches: this.matches.byteOffset,
    };
  }

  /** Fastest when `start` lies a few whole periods after the last. */
  examine(start: number): Candidate | undefined {
    let best: Candidate | undefined;
    for (let half = 0; half < this.windows.length; half++) {
      this.moveTo(this.windows[half], start + half);
      best = this.search(this.windows[half], best?.strength ?? MATCH_THRESHOLD) ?? best;
    }
    return best;
  }

  private moveTo(window: FilteredWindow, start: number): void {
    const periods = (start - window.start) / PERIOD_SAMPLES;
    const fresh =
      Number.isInteger(periods) && periods >= 0 ? Math.min(periods, WINDOW_PERIODS) : WINDOW_PERIODS;
    const samples = this.input.addressOf(start + (WINDOW_PERIODS - fresh) * PERIOD_SAMPLES);
    this.workspace.kernels.filterPeriods(window.chips, samples, fresh, this.at.taps);
    window.start = start;
  }

  private search({ chips, start }: FilteredWindow, threshold: number): Candidate | undefined {
    const { at, expectsSwap } = this;
    const mean = this.workspace.kernels.findRepetition(at.bins, at.binPowers, at.groups, chips, at.turns);
    if (!(mean > LEAST_MEAN_POWER)) return undefined;
    const expected = this.match(start, expectsSwap, mean, threshold);
    if (!this.hasMirror || this.binPowers[this.bins[0] + 1] < OTHER_PATTERN_POWER * mean) return expected;
    return this.match(start, !expectsSwap, mean, expected?.strength ?? threshold) ?? expected;
  }

  private match(start: number, swapped: boolean, mean: number, threshold: number): Candidate | undefined {
    const { kernels } = this.workspace;
    const { binPowers, bins, matches, at } = this;
    const pattern = swapped ? at.mirrored : at.pattern;
    // Noise gives a correlation the mean power of a bin, and a preamble gives it 32 times what it adds to its bin.
    let power = threshold * mean;
    const gain = this.halfwayGain;
    kernels.matchPattern(at.matches, at.bins, at.groups, pattern, gain, power, at.turns, at.chipTurns);
    let best = -1;
    for (let i = 0; i < BINS_MATCHED; i++) {
      if (matches[i] > power && matches[i] > LEAST_SHARE * PERIOD_CHIPS * (binPowers[bins[i] + 1] - mean)) {
        best = i;
        power = matches[i];
      }
    }
    if (best < 0) return undefined;
    const alias = ((this.matchBits[best] >> 6) & 7) - LARGEST_ALIAS;
    const lag = (FILTER_DELAY - this.matchBits[best]) & (PERIOD_SAMPLES - 1);
    const cyclesPerPeriod = alias + (signedBin(bins[best]) + this.offsetOfPeak(bins[best])) / BINS;
    return {
      periodStart: start + lag,
      cyclesPerChip: cyclesPerPeriod / PERIOD_CHIPS,
      swapped,
      strength: power / mean,
    };
  }

  /** How far from a bin the top of the parabola through it and its neighbours lies. */
  private offsetOfPeak(bin: number): number {
    const below = this.binPowers[bin];
    const above = this.binPowers[bin + 2];
    const bend = 2 * this.binPowers[bin + 1] - below - above;
    return bend > Math.abs(above - below) ? (above - below) / (2 * bend) : 0;
  }
}

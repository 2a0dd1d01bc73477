import { ColumnFft, FFT_ROWS } from '../../dsp/column-fft.js';
import type { SampleWindow } from '../../dsp/sample-window.js';
import type { Workspace } from '../../dsp/workspace.js';
import { PERIOD, PERIOD_CHIPS, PLAIN_PERIODS } from '../preamble.js';
import { RECEIVER_SAMPLES_PER_CHIP, type Waveform } from '../waveforms.js';

export const PERIOD_SAMPLES = PERIOD_CHIPS * RECEIVER_SAMPLES_PER_CHIP;
const FILTER_TAPS = 6;
/** How many samples `examine` reads. */
export const DETECTOR_SAMPLES = PLAIN_PERIODS * PERIOD_SAMPLES + FILTER_TAPS;

/** Offsets a whole cycle a period apart look alike from period to period. Eight of them span ±0.125 cycles a chip. */
const ALIASES = 8;
/** The first stage passes a bin this far above the mean. It only saves time, so it is set low. */
const REPETITION_THRESHOLD = 1.65;
/** The second stage's correlation power over that of noise. A whole preamble gives up to 1,024 × the chip SNR. */
const MATCH_THRESHOLD = 17;
/** The pattern must explain this share of what repeats, which a tone or another periodic signal does not. */
const LEAST_SHARE = 0.25;

export interface Candidate {
  /** The sample, near the start of the window, on which the first chip of some period is centred. */
  periodStart: number;
  cyclesPerChip: number;
  /** The match's power over the window's. It grows as the window takes in more of the preamble. */
  strength: number;
}

/** One period of the preamble as it arrives, with chip 0 on sample 0. */
function receivedPeriod(waveform: Waveform): Float32Array {
  const samples = new Float32Array(2 * PERIOD_SAMPLES);
  for (let k = -waveform.halfSpan; k < PERIOD_CHIPS + waveform.halfSpan; k++) {
    const turns = waveform.quarterTurn ? k & 3 : 0;
    const chip = PERIOD[(k + PERIOD_CHIPS) % PERIOD_CHIPS] * (turns & 2 ? -1 : 1);
    for (let n = 0; n < PERIOD_SAMPLES; n++) {
      samples[2 * n + (turns & 1)] += chip * waveform.receivedPulse(n / RECEIVER_SAMPLES_PER_CHIP - k);
    }
  }
  return samples;
}

function toUnitEnergy(values: Float32Array): Float32Array {
  const length = Math.hypot(...values);
  return values.map((value) => value / length);
}

/**
 * Looks for the preamble in one window of 32 periods, at any level, timing and carrier offset.
 *
 * The first stage asks whether anything repeats: an FFT across the periods, for each chip of a period, with
 * the powers added. Its best bin is the phase step from one period to the next. The second stage folds the
 * periods with that step and correlates the result with the known pattern, at every lag and alias.
 */
export class Detector {
  private readonly acrossPeriods: ColumnFft;
  private readonly withinPeriod: ColumnFft;
  private readonly taps: Float32Array;
  private readonly binPowers: Float32Array;
  private readonly folded: Float32Array;
  private readonly foldedSpectrum = new Float32Array(2 * FFT_ROWS);
  private readonly patternSpectrum = new Float32Array(2 * FFT_ROWS);

  constructor(
    private readonly workspace: Workspace,
    private readonly input: SampleWindow,
    waveform: Waveform,
  ) {
    this.acrossPeriods = new ColumnFft(workspace, PERIOD_CHIPS);
    this.withinPeriod = new ColumnFft(workspace, ALIASES);
    const taps = new Float32Array(FILTER_TAPS).map((_, tap) =>
      waveform.receivedPulse((tap - (FILTER_TAPS - 1) / 2) / RECEIVER_SAMPLES_PER_CHIP),
    );
    this.taps = workspace.floats([...toUnitEnergy(taps)].flatMap((tap) => [tap, tap]));
    this.binPowers = workspace.floats(FFT_ROWS);
    this.folded = workspace.floats(2 * PERIOD_SAMPLES);
    this.transformPeriod(toUnitEnergy(receivedPeriod(waveform)), 0, this.patternSpectrum);
  }

  examine(start: number): Candidate | undefined {
    const { kernels } = this.workspace;
    const { acrossPeriods, binPowers } = this;
    const samples = this.input.addressOf(start);
    kernels.filterPeriods(acrossPeriods.matrix.byteOffset, samples, this.taps.byteOffset);
    acrossPeriods.transform();
    kernels.rowPowers(binPowers.byteOffset, acrossPeriods.matrix.byteOffset, PERIOD_CHIPS);
    let best = 0;
    let total = 0;
    for (let bin = 0; bin < FFT_ROWS; bin++) {
      total += binPowers[bin];
      if (binPowers[bin] > binPowers[best]) best = bin;
    }
    const mean = total / FFT_ROWS;
    if (!(binPowers[best] > REPETITION_THRESHOLD * mean)) return undefined;

    const cyclesPerPeriod = this.interpolateBin(best) / FFT_ROWS;
    const radians = 2 * Math.PI * cyclesPerPeriod;
    kernels.foldPeriods(this.folded.byteOffset, samples, Math.cos(radians), -Math.sin(radians));
    this.transformPeriod(this.folded, radians / PERIOD_SAMPLES, this.foldedSpectrum);
    const { lag, alias, power } = this.matchPattern();
    // With filter and pattern of unit energy, noise gives `power` the mean of one chip's share of a bin.
    const strength = (power * PERIOD_CHIPS) / mean;
    if (!(strength > MATCH_THRESHOLD && power > LEAST_SHARE * binPowers[best])) return undefined;
    return { periodStart: start + lag, cyclesPerChip: (cyclesPerPeriod + alias) / PERIOD_CHIPS, strength };
  }

  /** The top of the parabola through a peak and its neighbours. */
  private interpolateBin(bin: number): number {
    const below = this.binPowers[(bin + FFT_ROWS - 1) % FFT_ROWS];
    const above = this.binPowers[(bin + 1) % FFT_ROWS];
    const bend = 2 * this.binPowers[bin] - below - above;
    return bend > 0 ? bin + (above - below) / (2 * bend) : bin;
  }

  /** The spectrum of one period, after undoing a rotation. */
  private transformPeriod(period: Float32Array, radiansPerSample: number, spectrum: Float32Array): void {
    const fft = this.withinPeriod;
    const stepRe = Math.cos(radiansPerSample);
    const stepIm = -Math.sin(radiansPerSample);
    let re = 1;
    let im = 0;
    fft.matrix.fill(0);
    for (let n = 0; n < PERIOD_SAMPLES; n++) {
      fft.matrix[2 * ALIASES * n] = period[2 * n] * re - period[2 * n + 1] * im;
      fft.matrix[2 * ALIASES * n + ALIASES] = period[2 * n] * im + period[2 * n + 1] * re;
      const nextRe = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = nextRe;
    }
    fft.transform();
    for (let bin = 0; bin < FFT_ROWS; bin++) {
      spectrum[2 * bin] = fft.matrix[fft.offsetOfBin(bin)];
      spectrum[2 * bin + 1] = fft.matrix[fft.offsetOfBin(bin) + ALIASES];
    }
  }

  /** Cyclic correlation by FFT. An alias is a shift of the spectrum, and each has its own column. */
  private matchPattern(): { lag: number; alias: number; power: number } {
    const { withinPeriod: fft, foldedSpectrum, patternSpectrum } = this;
    const { matrix } = fft;
    for (let bin = 0; bin < FFT_ROWS; bin++) {
      const patternRe = patternSpectrum[2 * bin];
      const patternIm = patternSpectrum[2 * bin + 1];
      for (let column = 0; column < ALIASES; column++) {
        const shifted = 2 * ((bin + column - ALIASES / 2) & (FFT_ROWS - 1));
        const re = foldedSpectrum[shifted];
        const im = foldedSpectrum[shifted + 1];
        // The conjugate of folded × conj(pattern), so that the forward FFT serves as the inverse.
        matrix[2 * ALIASES * bin + column] = re * patternRe + im * patternIm;
        matrix[2 * ALIASES * bin + column + ALIASES] = re * patternIm - im * patternRe;
      }
    }
    fft.transform();
    let peak = 0;
    let bestLag = 0;
    let bestColumn = 0;
    for (let lag = 0; lag < FFT_ROWS; lag++) {
      const row = fft.offsetOfBin(lag);
      for (let column = 0; column < ALIASES; column++) {
        const re = matrix[row + column];
        const im = matrix[row + column + ALIASES];
        if (re * re + im * im > peak) {
          peak = re * re + im * im;
          bestLag = lag;
          bestColumn = column;
        }
      }
    }
    return { lag: bestLag, alias: bestColumn - ALIASES / 2, power: peak / FFT_ROWS ** 2 };
  }
}

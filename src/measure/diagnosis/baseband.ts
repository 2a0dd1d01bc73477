// A few words of a signal at two samples a chip, and their chips. The receiver does this for a signal that it
// follows; here every setting is still in doubt.
import { Mixer } from '../../dsp/mixer.js';
import { Periodogram } from '../../dsp/periodogram.js';
import { Resampler } from '../../dsp/resampler.js';
import { RECEIVER_SAMPLES_PER_CHIP, WAVEFORMS, type WaveformName } from '../../modem/waveforms.js';
import { padded } from './comb-search.js';

const TONE_BINS = 8192;
/** The highest bin of a tone holds half of its power. No line of a preamble comes near this share of all. */
const TONE_SHARE = 0.06;
const MOST_TONES = 2;
const NOTCH_SAMPLES = 256;
/** Of a pulse's table, in a sample. */
const TIME_STEPS = 64;

let periodogram: Periodogram | undefined;
const pulses = new Map<WaveformName, Float32Array>();

/** In place. */
function removeMeans(samples: Float32Array): void {
  for (let first = 0; first < samples.length; first += 2 * NOTCH_SAMPLES) {
    const run = samples.subarray(first, first + 2 * NOTCH_SAMPLES);
    const sums = [0, 0];
    for (let at = 0; at < run.length; at++) sums[at & 1] += run[at];
    for (let at = 0; at < run.length; at++) run[at] -= (2 * sums[at & 1]) / run.length;
  }
}

/** In place. */
function removeTones(samples: Float32Array): void {
  periodogram ??= new Periodogram(TONE_BINS);
  for (let tone = 0; tone < MOST_TONES; tone++) {
    const powers = periodogram.meanOf(samples);
    let [top, total] = [0, 0];
    for (let bin = 0; bin < TONE_BINS; bin++) {
      total += powers[bin];
      if (powers[bin] > powers[top]) top = bin;
    }
    if (!(powers[top] > TONE_SHARE * total)) return;
    const cyclesPerSample = top / TONE_BINS - 0.5;
    new Mixer(-cyclesPerSample).shift(samples);
    removeMeans(samples);
    new Mixer(cyclesPerSample).shift(samples);
  }
}

export interface Tuning {
  samplesPerChip: number;
  cyclesPerSample: number;
}

/** `chips` chips from sample `first` on, centred and without strong tones. */
export function basebandOf(
  samples: Float32Array,
  first: number,
  chips: number,
  tuning: Tuning,
): Float32Array {
  const { samplesPerChip, cyclesPerSample } = tuning;
  const part = padded(samples, first, Math.ceil(chips * samplesPerChip)).slice();
  new Mixer(-cyclesPerSample).shift(part);
  const baseband = new Resampler(samplesPerChip / RECEIVER_SAMPLES_PER_CHIP).push(part);
  removeTones(baseband);
  return baseband;
}

export function conjugated(samples: Float32Array): Float32Array {
  return samples.map((value, at) => (at & 1 ? -value : value));
}

/** Where chips lie in a baseband. */
export interface ChipGrid {
  waveform: WaveformName;
  /** The sample on which the first is centred, and the samples from one to the next. */
  start: number;
  step: number;
  /** What is left of the carrier. */
  cyclesPerChip: number;
}

function pulseOf(waveform: WaveformName): Float32Array {
  const { receivedPulse, halfSpan } = WAVEFORMS[waveform];
  const steps = TIME_STEPS * RECEIVER_SAMPLES_PER_CHIP;
  const pulse =
    pulses.get(waveform) ??
    new Float32Array(2 * halfSpan * steps + 1).map((_, i) => receivedPulse(i / steps - halfSpan));
  pulses.set(waveform, pulse);
  return pulse;
}

/** The matched filter's outputs, as I and Q, turned so that they all have the phase of the first. */
export function chipsOf(
  baseband: Float32Array,
  { waveform, start, step, cyclesPerChip }: ChipGrid,
  count: number,
): Float32Array {
  const { halfSpan, quarterTurn } = WAVEFORMS[waveform];
  const pulse = pulseOf(waveform);
  const radians = -2 * Math.PI * (cyclesPerChip + (quarterTurn ? 0.25 : 0));
  const [turnRe, turnIm] = [Math.cos(radians), Math.sin(radians)];
  const chips = new Float32Array(2 * count);
  for (let chip = 0, cos = 1, sin = 0; chip < count; chip++) {
    const from = start + chip * step - halfSpan * RECEIVER_SAMPLES_PER_CHIP;
    let n = Math.max(0, Math.ceil(from));
    let re = 0;
    let im = 0;
    for (
      let tap = Math.round((n - from) * TIME_STEPS);
      tap < pulse.length && 2 * n < baseband.length;
      tap += TIME_STEPS, n++
    ) {
      re += pulse[tap] * baseband[2 * n];
      im += pulse[tap] * baseband[2 * n + 1];
    }
    chips[2 * chip] = re * cos - im * sin;
    chips[2 * chip + 1] = re * sin + im * cos;
    const nextCos = cos * turnRe - sin * turnIm;
    sin = cos * turnIm + sin * turnRe;
    cos = nextCos;
  }
  return chips;
}

// From something that repeats to a preamble, with its waveform, rate and centre.
import { Mixer } from '../../dsp/mixer.js';
import { PERIOD, PERIOD_CHIPS } from '../../modem/preamble.js';
import { RECEIVER_SAMPLES_PER_CHIP, WAVEFORMS, type WaveformName } from '../../modem/waveforms.js';
import { basebandOf, chipsOf, conjugated, type Tuning } from './baseband.js';
import type { Sighting } from './comb-search.js';
import { fitPreamble, locate, type PreambleFit, periodsIn } from './preamble-fit.js';

const PERIOD_SAMPLES = PERIOD_CHIPS * RECEIVER_SAMPLES_PER_CHIP;
/** The preamble lies within this many periods of a sighting's middle. */
const REACH_PERIODS = 48;
/** With room for a long header behind it. */
const SPAN_CHIPS = (2 * REACH_PERIODS + 58) * PERIOD_CHIPS;
const FOLDED_PERIODS = 24;
/** How many lines from the middle of a sighting's band the centre may lie. */
const CENTRE_LINES = 18;
/** The best of all fits to noise stays under 30. */
const LEAST_STRENGTH = 45;
const LEAST_SHARE = 0.5;
/** Of the folded periods, noise included. The best alignment with noise explains about a quarter. */
const LEAST_FOLDED_SHARE = 0.28;
/** gmsk and rrc are so alike that noise can favour the wrong one by this ratio. */
const CLEARLY_BETTER = 1.08;

/** rrc is close enough to gmsk for a first look, and rect is its own mirror image. */
const SHAPES = [
  { waveform: 'gmsk', isMirrored: false },
  { waveform: 'gmsk', isMirrored: true },
  { waveform: 'rect', isMirrored: false },
] as const;
type Shape = (typeof SHAPES)[number];

export interface Preamble extends Tuning {
  /** The sample at which the frame begins. */
  start: number;
  /** Its energy over the noise's density. */
  strength: number;
  fit: PreambleFit;
  /** What `fit` refers to, with any mirroring undone. */
  baseband: Float32Array;
}

/** The sum of the periods in the middle, three times over, so that a filter can run across its ends. */
function foldedOf(baseband: Float32Array): Float32Array {
  const length = 2 * PERIOD_SAMPLES;
  const folded = new Float32Array(3 * length);
  const first = (REACH_PERIODS - FOLDED_PERIODS / 2) * length;
  for (let at = 0; at < FOLDED_PERIODS * length; at++) folded[at % length] += baseband[first + at];
  return folded.copyWithin(length, 0, length).copyWithin(2 * length, 0, length);
}

/** The line that is the centre, and the sample that begins a period, if the signal has this shape. */
function align(folded: Float32Array, { waveform, isMirrored }: Shape) {
  let best = { line: 0, lag: 0, power: 0, share: 0 };
  for (let line = -CENTRE_LINES; line <= CENTRE_LINES; line++) {
    const centred = new Mixer(-line / PERIOD_SAMPLES).shifted(folded);
    const upright = isMirrored ? conjugated(centred) : centred;
    for (const half of [0, 0.5, 1, 1.5]) {
      const grid = {
        waveform,
        start: PERIOD_SAMPLES + half,
        step: RECEIVER_SAMPLES_PER_CHIP,
        cyclesPerChip: 0,
      };
      const chips = chipsOf(upright, grid, PERIOD_CHIPS);
      const most = PERIOD_CHIPS * chips.reduce((sum, value) => sum + value * value, 0);
      for (let first = 0; first < PERIOD_CHIPS; first++) {
        let re = 0;
        let im = 0;
        for (let chip = 0; chip < PERIOD_CHIPS; chip++) {
          const at = 2 * ((first + chip) % PERIOD_CHIPS);
          re += PERIOD[chip] * chips[at];
          im += PERIOD[chip] * chips[at + 1];
        }
        const power = re * re + im * im;
        if (power > best.power)
          best = { line, lag: first * RECEIVER_SAMPLES_PER_CHIP + half, power, share: power / most };
      }
    }
  }
  return best;
}

/** gmsk or rrc, whichever fits clearly better; `expected` has the benefit of the doubt. */
function withBestPulse(baseband: Float32Array, gmsk: PreambleFit, expected: WaveformName): PreambleFit {
  const rrc = fitPreamble(baseband, gmsk.form, { ...gmsk.grid, waveform: 'rrc' });
  const [favoured, other] = expected === 'rrc' ? [rrc, gmsk] : [gmsk, rrc];
  return other.chipSnr > CLEARLY_BETTER * favoured.chipSnr ? other : favoured;
}

/** Takes tidied samples. Undefined if what repeats there is not our preamble. */
export function preambleAt(
  samples: Float32Array,
  sighting: Sighting,
  expected: WaveformName,
): Preamble | undefined {
  const { samplesPerChip } = sighting;
  const first = Math.round(sighting.middle - REACH_PERIODS * PERIOD_CHIPS * samplesPerChip);
  const folded = foldedOf(basebandOf(samples, first, SPAN_CHIPS, sighting));
  const alignments = SHAPES.map((shape) => ({ shape, ...align(folded, shape) }));
  const likely = alignments.filter(({ share }) => share > LEAST_FOLDED_SHARE);
  if (likely.length === 0) return undefined;
  const tries = likely.map(({ shape, line, lag }) => {
    const cyclesPerSample = sighting.cyclesPerSample + line / PERIOD_CHIPS / samplesPerChip;
    const centred = basebandOf(samples, first, SPAN_CHIPS, { samplesPerChip, cyclesPerSample });
    const baseband = shape.isMirrored ? conjugated(centred) : centred;
    const coarse = {
      waveform: shape.waveform,
      start: lag,
      step: RECEIVER_SAMPLES_PER_CHIP,
      cyclesPerChip: 0,
    };
    const { form, grid } = locate(baseband, coarse, 2 * REACH_PERIODS);
    return { shape, cyclesPerSample, baseband, fit: fitPreamble(baseband, form, grid) };
  });
  const strengthOf = ({ form, chipSnr }: PreambleFit): number => periodsIn(form) * PERIOD_CHIPS * chipSnr;
  const best = tries.reduce((a, b) => (strengthOf(b.fit) > strengthOf(a.fit) ? b : a));
  if (strengthOf(best.fit) < LEAST_STRENGTH || best.fit.share < LEAST_SHARE) return undefined;
  const { shape, baseband } = best;
  const fit = WAVEFORMS[shape.waveform].quarterTurn ? withBestPulse(baseband, best.fit, expected) : best.fit;
  const stretch = samplesPerChip / RECEIVER_SAMPLES_PER_CHIP;
  const cycles =
    best.cyclesPerSample + ((shape.isMirrored ? -1 : 1) * fit.grid.cyclesPerChip) / samplesPerChip;
  return {
    start: first + fit.grid.start * stretch,
    samplesPerChip: fit.grid.step * stretch,
    cyclesPerSample: cycles - Math.round(cycles),
    strength: strengthOf(fit),
    fit,
    baseband,
  };
}

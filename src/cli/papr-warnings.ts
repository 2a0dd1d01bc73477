// What would make a figure of `papr` wrong, with what to do about it.

import { toDb } from '../dsp/decibels.js';
import { shareIn } from '../measure/papr/channel-power.js';
import { INTERPOLATED_BAND } from '../measure/papr/interpolator.js';
import { noisePaprDb } from '../measure/papr/levels.js';
import { MOST_OMITTED } from '../measure/papr/segments.js';
import { counted, fixed } from './numbers.js';
import { frequencyText, type Measurement, percent } from './papr-table.js';

/** Noise and DC are named once they could move the PAPR by about this much. */
const NOTICEABLE_DB = 0.05;
const NOTICEABLE_DC_DB = -45;
/** Below this, noise is more than a tenth of the 1% that the occupied band leaves out. */
const WIDENING_SNR_DB = 30;
/** A continuous signal whose level moves by this much may hold bursts that the gate did not find. */
const WIDE_SPREAD_DB = 10;
/** The window widens a band by more than 2% if it spans fewer bins. */
const LEAST_BINS = 20;
/** The main lobe of the window spans this many. */
const LEAST_CHANNEL_BINS = 8;
/** The share of the power that may lie beyond the interpolator's band. */
const MOST_UNINTERPOLATED = 1e-3;

type Check = (measurement: Measurement) => string | false | undefined;

const CHECKS: Record<string, Check> = {
  invalid: ({ invalidSamples }) =>
    invalidSamples > 0 &&
    `Left out ${counted(invalidSamples, 'sample')} with NaN, infinity or a value beyond 1e12. If there are many, check --format.`,

  clipping: ({ clippedSamples, format }) =>
    clippedSamples > 0 &&
    `${counted(clippedSamples, 'sample')} reached the full scale of ${format}. Clipping lowers the PAPR and widens the spectrum: reduce the gain.`,

  real: ({ real, peaks }) =>
    real &&
    peaks &&
    "The samples are real: a carrier adds up to 3 dB to the envelope's PAPR, and the spectrum holds the signal twice, " +
      'so the 99% band spans both images. For channel powers, give --offset and --channel-width.',

  noise: ({ floor, burstSamples }) => {
    if (floor?.snrDb === undefined) return false;
    const raisedDb = noisePaprDb(floor.snrDb, burstSamples);
    return (
      raisedDb > NOTICEABLE_DB &&
      `Noise raises the PAPR: at an SNR of ${fixed(floor.snrDb, 1)} dB, a constant envelope would read about ${fixed(raisedDb, 1)} dB.` +
        (floor.snrDb < WIDENING_SNR_DB ? ' It also widens the 99% band.' : '')
    );
  },

  dc: ({ floor, peaks }) =>
    peaks &&
    floor?.dcDbfs !== undefined &&
    floor.dcDbfs - peaks.meanDbfs > NOTICEABLE_DC_DB &&
    `The silence has a DC offset ${fixed(peaks.meanDbfs - floor.dcDbfs, 1)} dB under the bursts. It is not removed, and changes their peaks.`,

  floor: ({ ungatedPaprDb, thresholdDbfs }) =>
    ungatedPaprDb !== undefined &&
    `What lies under ${thresholdDbfs} dBFS was left out as a noise floor, but may be a weaker part of the signal. ` +
      `With it, the PAPR is ${fixed(ungatedPaprDb)} dB; --gate -300 leaves out clean silence alone.`,

  gaps: ({ idleShare, peaks, floor }) =>
    peaks &&
    idleShare > 0 &&
    `About ${percent(Number(idleShare.toPrecision(2)))} of the measured samples lie ${floor ? "at the floor's level" : 'far under the mean'}. ` +
      `If they are gaps too short for the gate, and not dips of the signal, the PAPR is about ${fixed(Math.max(0, peaks.paprDb + toDb(1 - idleShare)), 1)} dB.`,

  levels: ({ levels, gate, thresholdDbfs, silentSamples }) => {
    if (!levels || gate === 'off') return false;
    const { groups, rare, spreadDb } = levels;
    if (groups) {
      return (
        `The bursts differ in level, from ${fixed(groups.weakestDbfs, 1)} to ${fixed(groups.strongestDbfs, 1)} dBFS, ` +
        `and pooling them raises the PAPR. --gate ${groups.thresholdDbfs} measures the strongest alone.`
      );
    }
    if (rare) {
      return (
        `The level rises briefly by ${Math.round(rare.riseDb)} dB, and that sets the PAPR. ` +
        `If these are the bursts and the rest is a floor, measure them with --gate ${rare.thresholdDbfs}.`
      );
    }
    return (
      spreadDb >= WIDE_SPREAD_DB &&
      `The level moves by ${Math.round(spreadDb)} dB${thresholdDbfs === undefined && silentSamples === 0 ? ', with no clear noise floor' : ''}. ` +
        'Unless that is modulation, noise or weak bursts raise the PAPR: leave them out with --gate DBFS.'
    );
  },

  interpolation: ({ oversample, spectrum }) => {
    if (oversample === 1 || !spectrum) return false;
    const beyond = 1 - shareIn(spectrum.powers, 0, 2 * INTERPOLATED_BAND);
    return (
      beyond > MOST_UNINTERPOLATED &&
      `${percent(beyond)} of the power lies beyond ±${INTERPOLATED_BAND} cycles a sample, so the peaks between samples depend on the filter that follows.`
    );
  },

  resolution: ({ spectrum }) => {
    if (!spectrum) return false;
    const [bins, channelBins] = [spectrum.occupied, spectrum.channel].map(({ width }) =>
      Math.floor(width * spectrum.powers.length),
    );
    if (bins < LEAST_BINS) {
      return `The 99% band spans only ${counted(bins, 'bin')} of the spectrum, so it is narrower than it reads.`;
    }
    return (
      channelBins < LEAST_CHANNEL_BINS &&
      `The channel spans only ${counted(channelBins, 'bin')} of the spectrum, so its power leaks into the neighbours.`
    );
  },

  omitted: ({ spectrum }) =>
    spectrum &&
    spectrum.omittedShare > MOST_OMITTED &&
    `About ${percent(Number(spectrum.omittedShare.toPrecision(2)))} of the power lies in bursts too short for the spectrum, ` +
      'so the bandwidth and the neighbours leave it out. --gate off counts it, with the edges of all bursts.',

  thinned: ({ spectrum }) =>
    spectrum &&
    spectrum.transformed < spectrum.segments &&
    `To keep up with the device, the spectrum uses ${percent(spectrum.transformed / spectrum.segments)} of the segments, ` +
      'so rare splatter may be missed or overweighted. A recording is measured in full.',

  wrapped: ({ spectrum }) =>
    spectrum?.wraps &&
    'The signal runs over the edge of the sampled band, and is measured as one band across it. Tune nearer to it, or sample faster.',

  channel: ({ spectrum, rateHz }) =>
    spectrum &&
    spectrum.channelShare < 0.5 &&
    `The channel holds only ${percent(spectrum.channelShare)} of the power, whose band is centred on ` +
      `${frequencyText(spectrum.occupied.centre, rateHz)}. Check --channel-centre and --channel-width.`,

  neighbours: ({ spectrum, rateHz }) => {
    if (!spectrum || (spectrum.lowerDb !== undefined && spectrum.upperDb !== undefined)) return false;
    const { centre, spacing, width } = spectrum.channel;
    const span = 2 * (Math.abs(centre) + spacing) + width;
    const rate = rateHz ? frequencyText(span, rateHz) : `${fixed(span + 0.005)} times this rate`;
    return (
      'A neighbouring channel lies outside the sampled band, so its power is not known. ' +
      `Sample at ${rate} or more (in tx, raise --sps), or set a narrower --channel-width.`
    );
  },
};

export function warningsOf(measurement: Measurement): { code: string; message: string }[] {
  return Object.entries(CHECKS).flatMap(([code, check]) => {
    const message = check(measurement);
    return message ? [{ code, message }] : [];
  });
}

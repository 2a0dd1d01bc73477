// The settings that a measured preamble suggests. Each keeps what was given, unless the preamble contradicts it.
import { isReal, type SampleFormat } from '../../dsp/sample-layout.js';
import { carrierOf } from '../../modem/carrier.js';
import { LONG_FORM } from '../../modem/form.js';
import { LINK_FIELDS, type LinkSettings } from '../../modem/options.js';
import { centreOf, type Setup } from './finding.js';
import type { Preamble } from './preamble-finder.js';

/** What the receiver follows by itself: a ratio of rates, and cycles a chip. */
const CLOCK_REACH = 120e-6;
const CARRIER_REACH = 0.1;
/** The deviation of a rate measured on a long preamble of strength 1, and on a short one. */
const RATE_DEVIATIONS = { long: 1700e-6, short: 2900e-6 };

/** The roundest first, since people choose round rates. */
function ratesFor({ samplesPerChip: measured, strength, fit }: Preamble, given: number): number[] {
  const deviation = RATE_DEVIATIONS[fit.form === LONG_FORM ? 'long' : 'short'] / Math.sqrt(strength);
  const fits = (rate: number): boolean => Math.abs(rate / measured - 1) < CLOCK_REACH + 4 * deviation;
  if (fits(given)) return [given];
  const rounded = [2, 3, 4, 5].map((digits) => Number(measured.toPrecision(digits))).filter(fits);
  const beside = [-2, 2].map((steps) => Number((measured * (1 + steps * deviation)).toPrecision(5)));
  const rates = new Set([rounded[0], rounded[rounded.length - 1], ...beside]);
  return [...rates].filter((rate) => LINK_FIELDS.samplesPerChip.safeParse(rate).success);
}

function isAllowed(link: LinkSettings): boolean {
  try {
    return Number.isFinite(carrierOf(link));
  } catch {
    return false;
  }
}

/** `given` as it would be read in another format. A real one has its own default rate and carrier. */
export function linkIn(format: SampleFormat, given: Setup): LinkSettings {
  const { link } = given;
  if (isReal(format) === isReal(given.format)) return link;
  const isDefault = link.samplesPerChip === (link.real ? 4 : 2);
  const samplesPerChip = isDefault ? (isReal(format) ? 4 : 2) : link.samplesPerChip;
  const isCentred = centreOf(link) === (link.real ? 0.25 : 0);
  const offsetCyclesPerChip = isCentred ? undefined : link.offsetCyclesPerChip;
  return { ...link, real: isReal(format), samplesPerChip, offsetCyclesPerChip };
}

/** The likeliest first. There are none for a signal that lies where the receiver cannot take it. */
export function linksFor(preamble: Preamble, given: LinkSettings): LinkSettings[] {
  const { waveform } = preamble.fit.grid;
  const measured = given.real ? Math.abs(preamble.cyclesPerSample) : preamble.cyclesPerSample;
  const usual = given.real ? 0.25 : 0;
  const centres = [isAllowed(given) ? centreOf(given) : usual, usual];
  return ratesFor(preamble, given.samplesPerChip).flatMap((samplesPerChip) => {
    const near = centres.filter((centre) => Math.abs(centre - measured) * samplesPerChip < CARRIER_REACH);
    const exact = Math.round(measured * samplesPerChip * 200) / 200;
    // A crystal's error may carry a signal a little past the edge of where it may be asked for.
    const inwards = [0, -0.04, 0.04, -0.08, 0.08].map((shift) => exact + shift);
    return [...near.map((centre) => centre * samplesPerChip), ...inwards]
      .map((offsetCyclesPerChip) => ({ ...given, waveform, samplesPerChip, offsetCyclesPerChip }))
      .filter(isAllowed)
      .slice(0, 1);
  });
}

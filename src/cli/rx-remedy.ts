// The flags that turn one setup into another, given those that were used.
import type { SignalInfo } from '../files/recording.js';
import { centreOf, type Setup } from '../measure/diagnosis/finding.js';
import { scaled } from '../radio/scaled.js';
import type { LinkFlags } from './flags.js';
import { chipRateOf } from './link-settings.js';

/** --offset needs some rate, and where none is known any will do. */
const STAND_IN_RATE_HZ = 1e6;
/** An offset is rounded by less than this, in chip rates. */
const OFFSET_ROUNDING = 0.005;

export interface Remedy {
  /** To add, or to put in place of the same flags. */
  flags: string[];
  /** To leave out. */
  without: string[];
  /** Whether `flags` has a sample rate that is not the true one. */
  hasStandIn: boolean;
}

function roundest(value: number, reach: number): number {
  const rounded = [1, 2, 3, 4, 5, 6].map((digits) => Number(value.toPrecision(digits)));
  return rounded.find((near) => Math.abs(near - value) <= reach) ?? value;
}

export function remedyFor(given: Setup, { format, link }: Setup, used: LinkFlags, info: SignalInfo): Remedy {
  const [flags, without]: string[][] = [[], []];
  const { samplesPerChip } = link;
  const changesParts = !link.real !== !given.link.real;
  if (format !== given.format) flags.push('--format', format);
  if (used.real && !link.real) without.push('--real');

  const sampleRateHz = info.chipRateHz === undefined ? (used.rate ?? info.sampleRateHz) : info.sampleRateHz;
  let chipRateHz = chipRateOf(used, info, samplesPerChip);
  if (samplesPerChip !== given.link.samplesPerChip || changesParts) {
    if (sampleRateHz && (used.chipRate ?? info.chipRateHz)) {
      // Rounding must not take the ratio under its limit.
      chipRateHz = Math.min(
        sampleRateHz / 2,
        roundest(sampleRateHz / samplesPerChip, (1e-5 * sampleRateHz) / samplesPerChip),
      );
      if (info.chipRateHz !== undefined) flags.push('--rate', scaled(sampleRateHz));
      flags.push('--chip-rate', scaled(chipRateHz));
      if (used.sps !== undefined) without.push('--sps');
    } else flags.push('--sps', String(samplesPerChip));
  }

  // An offset that was given is in hertz, and may mean another place at the new rate.
  const unasked = changesParts || link.real ? (link.real ? 0.25 : 0) : centreOf(given.link);
  const asked = used.offset === undefined ? unasked : used.offset / (chipRateHz ?? 1) / samplesPerChip;
  const moves = Math.abs(centreOf(link) - asked) * samplesPerChip > OFFSET_ROUNDING;
  const hasStandIn = moves && chipRateHz === undefined && centreOf(link) !== 0;
  if (hasStandIn) flags.push('--rate', scaled(STAND_IN_RATE_HZ));
  if (moves) {
    const hertz = chipRateHz ?? STAND_IN_RATE_HZ / samplesPerChip;
    const offsetHz = centreOf(link) * samplesPerChip * hertz;
    // At the edge of the band, rounding could carry it out.
    const room = (samplesPerChip / 2 - 0.7) * hertz - Math.abs(offsetHz);
    flags.push('--offset', scaled(roundest(offsetHz, Math.min(OFFSET_ROUNDING * hertz, room))));
  }

  if (link.waveform !== given.link.waveform) flags.push('--waveform', link.waveform);
  if (link.key !== given.link.key) flags.push('--key', link.key.toString(16).padStart(4, '0'));
  if (link.keySchedule !== given.link.keySchedule) without.push('--key-schedule');
  return { flags, without, hasStandIn };
}

/** Such as "with --sps 8 and without --key-schedule". Empty if nothing changes. */
export function describeRemedy({ flags, without, hasStandIn }: Remedy): string {
  const parts = [
    flags.length > 0 && `with ${flags.join(' ')}`,
    without.length > 0 && `without ${without.join(' and ')}`,
  ];
  const note = hasStandIn ? ' (the true rate is not known; scale --offset with it)' : '';
  return parts.filter(Boolean).join(' and ') + note;
}

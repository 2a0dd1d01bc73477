// What tx, rx and loopback say about a device.
import type { SignalInfo } from '../files/recording.js';
import type { DeviceCounts, Endpoint } from '../radio/radio.js';
import { scaled } from '../radio/scaled.js';
import { counted } from './numbers.js';
import { say } from './terminal.js';

/** Says where a real signal lies if that is the default, which the other end must share. */
export function announceCarrier(
  { real, offsetCyclesPerChip, samplesPerChip = 0 }: SignalInfo,
  sampleRateHz: number | undefined,
): void {
  if (!real || offsetCyclesPerChip !== samplesPerChip / 4) return;
  const hertz = sampleRateHz ? `, ${scaled(sampleRateHz / 4)} Hz` : '';
  say(`The signal is real, on a carrier at a quarter of the sample rate${hertz}; --offset moves it.`);
}

function offsetHzOf({ offsetCyclesPerChip, chipRateHz }: SignalInfo): number | undefined {
  // 12 digits undo the division that made it cycles a chip.
  return offsetCyclesPerChip && chipRateHz && Number((offsetCyclesPerChip * chipRateHz).toPrecision(12));
}

/** Says what a device was really set to. A file has nothing of the kind. */
export function announce(action: string, endpoint: Endpoint): void {
  const { label, info, counts } = endpoint;
  const { frequencyHz, gainDb, sampleRateHz, chipRateHz } = info;
  // A source's carrier depends on the flags too, so `settleLink` names it.
  if (!('blocks' in endpoint)) announceCarrier(info, sampleRateHz);
  if (!counts) return;
  const offsetHz = offsetHzOf(info);
  const facts = [
    frequencyHz !== undefined && `${scaled(frequencyHz)} Hz`,
    offsetHz && `the signal at ${scaled((frequencyHz ?? 0) + offsetHz)} Hz`,
    gainDb !== undefined && `gain ${scaled(gainDb)} dB`,
    sampleRateHz !== undefined && `${scaled(sampleRateHz)} samples a second`,
    chipRateHz !== undefined && `${scaled(chipRateHz)} chips a second`,
  ].filter(Boolean);
  say(`${action} ${label}${facts.length > 0 ? `: ${facts.join(', ')}` : ''}.`);
}

export function reportCounts(counts: DeviceCounts | undefined): void {
  if (!counts) return;
  const { overflows, underflows, badPackets } = counts;
  if (overflows > 0)
    say(`${counted(overflows, 'overflow')}: received samples were dropped. Try a lower rate.`);
  if (underflows > 0) {
    say(
      `${counted(underflows, 'underflow')}: the transmitter ran dry, which breaks a frame. Try a lower rate.`,
    );
  }
  if (badPackets > 0) say(`${counted(badPackets, 'packet')} arrived damaged on the link to the board.`);
}

/** The `device` field of a JSON result. */
export function deviceJson({ info, counts }: Endpoint): object | undefined {
  const { sampleRateHz, chipRateHz, frequencyHz, gainDb } = info;
  return counts && { sampleRateHz, chipRateHz, frequencyHz, offsetHz: offsetHzOf(info), gainDb, ...counts };
}

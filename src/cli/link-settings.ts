// What the shared flags come to, beside what a recording or a device says of itself.
import { DEFAULT_CODE } from '../codes/registry.js';
import { InputError } from '../errors.js';
import type { SignalInfo } from '../files/recording.js';
import { shapeOf } from '../modem/body.js';
import { REAL_SAMPLES_PER_CHIP } from '../modem/carrier.js';
import { LINK_FIELDS, type LinkSettings, TRANSMIT_FIELDS, type TransmitSettings } from '../modem/options.js';
import { parseOptions, parseValue } from '../options.js';
import { type OffsetRequest, placeSignal } from '../radio/placement.js';
import type { RadioSettings } from '../radio/radio.js';
import type { LinkFlags, TransmitFlags } from './flags.js';

function samplesPerChipOf({ sps, rate, chipRate }: LinkFlags, known: SignalInfo): number | undefined {
  if (known.chipRateHz !== undefined) return known.samplesPerChip;
  const sampleRateHz = rate ?? (sps === undefined ? known.sampleRateHz : undefined);
  if (sampleRateHz === undefined || chipRate === undefined) return sps ?? known.samplesPerChip;
  const ratio = sampleRateHz / chipRate;
  if (sps !== undefined && Math.abs(ratio / sps - 1) > 1e-9) {
    throw new InputError(
      `--sps is ${sps}, but --rate over --chip-rate is ${ratio}; leave one of the three out`,
    );
  }
  const name = `${rate === undefined ? "the recording's sample rate" : '--rate'} over --chip-rate`;
  return parseValue(name, LINK_FIELDS.samplesPerChip, ratio);
}

/** Undefined if nothing gives a rate. */
export function chipRateOf(flags: LinkFlags, known: SignalInfo, samplesPerChip: number): number | undefined {
  const sampleRateHz = flags.rate ?? known.sampleRateHz;
  return known.chipRateHz ?? flags.chipRate ?? (sampleRateHz && sampleRateHz / samplesPerChip);
}

/** A flag wins over what a recording says of itself, and that wins over the default. */
export function linkOf(flags: LinkFlags, known: SignalInfo = {}): LinkSettings {
  const real = flags.real || known.real;
  const link = parseOptions(LINK_FIELDS, {
    waveform: flags.waveform ?? known.waveform,
    samplesPerChip: samplesPerChipOf(flags, known) ?? (real ? REAL_SAMPLES_PER_CHIP : undefined),
    key: flags.key,
    keySchedule: flags.keySchedule,
  });
  const { samplesPerChip } = link;
  // A flag may change the samples a chip, but the carrier stays where it is in the samples.
  const stretch = samplesPerChip / (known.samplesPerChip ?? samplesPerChip);
  const stored = known.offsetCyclesPerChip && known.offsetCyclesPerChip * stretch;
  const request = { offsetHz: flags.offset, offsetCyclesPerChip: stored, real };
  return { ...link, ...placeSignal(request, link, chipRateOf(flags, known, samplesPerChip)) };
}

export function transmitOptionsOf(flags: TransmitFlags, known: SignalInfo = {}): TransmitSettings {
  const { code, outer, frameBytes, gap } = flags;
  return parseOptions(TRANSMIT_FIELDS, { ...linkOf(flags, known), code, outer, frameBytes, gapChips: gap });
}

/** Call it before anything is opened. */
export function checkFrameSize({ code = DEFAULT_CODE, outer, frameBytes }: TransmitFlags): void {
  shapeOf(code, outer, TRANSMIT_FIELDS.frameBytes.parse(frameBytes));
}

/** Flags that contradict each other are refused here, before anything is opened. */
export function radioSettingsOf(flags: LinkFlags): RadioSettings & OffsetRequest {
  // Whether an offset fits is only known once the file or the device has given its rates.
  samplesPerChipOf(flags, {});
  const { format, waveform, sps, rate, chipRate, freq, offset, real, gain, profile, adc, baud } = flags;
  return {
    format,
    waveform,
    samplesPerChip: sps,
    sampleRateHz: rate,
    chipRateHz: chipRate,
    frequencyHz: freq,
    offsetHz: offset,
    real,
    gainDb: gain,
    profile,
    adc,
    baud,
  };
}

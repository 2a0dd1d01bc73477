// The sample rate to ask of an SDR, and what follows from the one that it really set.
import type { SampleFormat } from '../dsp/sample-layout.js';
import { InputError } from '../errors.js';
import type { SignalInfo } from '../files/recording.js';
import { REAL_SAMPLES_PER_CHIP } from '../modem/carrier.js';
import { LINK_FIELDS } from '../modem/options.js';
import { type OffsetRequest, placeSignal } from './placement.js';
import type { RadioRequest, RadioSettings } from './radio.js';
import { scaled } from './scaled.js';

/** Every SDR that has a profile can run at this. */
const DEFAULT_SAMPLE_RATE_HZ = 2e6;
export const DEFAULT_SAMPLES_PER_CHIP = LINK_FIELDS.samplesPerChip.parse(undefined);
const DEFAULT_WAVEFORM = LINK_FIELDS.waveform.parse(undefined);
/** A rate this close to the wanted one is within any crystal's error. */
const SAME_RATE = 1e-6;
/** A chip rate that is off by no more than this needs no change at the other end. */
export const CRYSTAL_ERROR = 20e-6;

export interface Rates {
  sampleRateHz: number;
  chipRateHz: number;
  samplesPerChip: number;
}

export function isSameRate(a: number, b: number): boolean {
  return Math.abs(a / b - 1) <= SAME_RATE;
}

/** For a sink that has no clock, and so takes the samples just as they were asked for. */
export function describeSamples(
  settings: RadioSettings & OffsetRequest,
  format: SampleFormat,
): SignalInfo & { format: SampleFormat } {
  const { sampleRateHz, chipRateHz, frequencyHz, gainDb, waveform = DEFAULT_WAVEFORM } = settings;
  const ratio = sampleRateHz && chipRateHz && sampleRateHz / chipRateHz;
  const usual = settings.real ? REAL_SAMPLES_PER_CHIP : DEFAULT_SAMPLES_PER_CHIP;
  const samplesPerChip = ratio ?? settings.samplesPerChip ?? usual;
  const rateHz = sampleRateHz ?? (chipRateHz && chipRateHz * samplesPerChip);
  const placement = placeSignal(settings, { waveform, samplesPerChip }, rateHz && rateHz / samplesPerChip);
  return { format, sampleRateHz: rateHz, frequencyHz, gainDb, waveform, samplesPerChip, ...placement };
}

/** Refuses what an SDR's samples could not hold at these rates. */
export function placeOnSdr(rates: Rates, settings: RadioSettings): Rates & SignalInfo {
  const { waveform = DEFAULT_WAVEFORM } = settings;
  return { ...rates, ...placeSignal(settings, { ...rates, waveform }, rates.chipRateHz) };
}

export function wantedSampleRateHz({ sampleRateHz, chipRateHz, samplesPerChip }: RadioSettings): number {
  if (sampleRateHz !== undefined) return sampleRateHz;
  if (chipRateHz === undefined) return DEFAULT_SAMPLE_RATE_HZ;
  return chipRateHz * (samplesPerChip ?? DEFAULT_SAMPLES_PER_CHIP);
}

/** Keeps the chip rate wherever it can, since the other end depends on it. */
export function ratesAt(sampleRateHz: number, label: string, { settings, warn }: RadioRequest): Rates {
  const isPossible = (samplesPerChip: number): boolean =>
    LINK_FIELDS.samplesPerChip.safeParse(samplesPerChip).success;
  const wantedHz = wantedSampleRateHz(settings);
  const wantedPerChip = settings.chipRateHz
    ? wantedHz / settings.chipRateHz
    : (settings.samplesPerChip ?? DEFAULT_SAMPLES_PER_CHIP);
  const chipRateHz = settings.chipRateHz ?? wantedHz / wantedPerChip;
  const asAsked = isSameRate(sampleRateHz, wantedHz);
  const samplesPerChip = asAsked ? wantedPerChip : sampleRateHz / chipRateHz;
  const what = `${label} set ${scaled(sampleRateHz)} samples a second, not ${scaled(wantedHz)}`;
  if (isPossible(samplesPerChip)) {
    if (!asAsked)
      warn(`${what}: ${scaled(samplesPerChip)} samples a chip at ${scaled(chipRateHz)} chips a second.`);
    return { sampleRateHz, chipRateHz, samplesPerChip };
  }
  const isSlight = Math.abs(sampleRateHz / wantedHz - 1) <= CRYSTAL_ERROR;
  if (!isPossible(wantedPerChip) || (settings.chipRateHz && !isSlight)) {
    throw new InputError(
      `${what}, which is not 2 to 200 samples a chip at ${scaled(chipRateHz)} chips a second; change --rate or --chip-rate`,
    );
  }
  const movedHz = sampleRateHz / wantedPerChip;
  warn(
    `${what}, so the chip rate is ${scaled(movedHz)}${isSlight ? '' : '; give the other end that --chip-rate'}.`,
  );
  return { sampleRateHz, chipRateHz: movedHz, samplesPerChip: wantedPerChip };
}

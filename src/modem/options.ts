import { z } from 'zod';
import { DEFAULT_KEY, keySchema } from '../codes/bent/square.js';
import { type CodeName, codeNameSchema, DEFAULT_CODE } from '../codes/registry.js';
import { numberFrom, oneOf, type Settings, seedSchema, wholeNumberFrom } from '../options.js';
import { MAX_PAYLOAD_BYTES } from './header.js';
import { type OuterChoice, outerSchema } from './outer.js';
import { WAVEFORM_NAMES, type WaveformName } from './waveforms.js';

/** What both ends must agree on. */
export interface LinkOptions {
  /** Default `'gmsk'`. */
  waveform?: WaveformName;
  /** From 2 to 200, whole or not. Default 2. */
  samplesPerChip?: number;
  /**
   * Where the signal's centre lies in the samples, within ±(samplesPerChip − 1)/2. Default 0, or a quarter of
   * the sample rate if `real`.
   */
  offsetCyclesPerChip?: number;
  /** Whether the signal is real, on a carrier: I, with a Q of 0. It needs 2.4 samples a chip in `'gmsk'`, 2.8 otherwise. */
  real?: boolean;
  /** The 16 signs that choose the bent square, the first in the top bit, 1 for −1. Default 0x8080. */
  key?: number;
  /** A 32-bit seed that gives every frame its own square. This is not encryption. Default: one square for all. */
  keySchedule?: number;
}

export interface TransmitOptions extends LinkOptions {
  /** Default `'bent-128'`. */
  code?: CodeName;
  /**
   * `'rs:N'` is Reed-Solomon with N parity words a block, from 1 to 128. The default, `'rs'`, picks the most
   * sensitive N for each frame; `'uncoded'` has `'none'` by default. `'qc:N,K'` is a quasi-cyclic code, and
   * `'leb:N'` or `'leb:hamming'` an error-block code.
   */
  outer?: OuterChoice;
  /** Payload bytes a frame, from 1 to 8,191. Default 256. */
  frameBytes?: number;
  /** Chips of exact silence between frames. Default 256. */
  gapChips?: number;
}

export const LINK_FIELDS = {
  waveform: oneOf(WAVEFORM_NAMES).default('gmsk'),
  samplesPerChip: numberFrom(2, 200).default(2),
  offsetCyclesPerChip: numberFrom(-100, 100).optional(),
  real: z.boolean({ error: 'true or false' }).optional(),
  key: keySchema.default(DEFAULT_KEY),
  keySchedule: seedSchema.optional(),
};

export const TRANSMIT_FIELDS = {
  ...LINK_FIELDS,
  code: codeNameSchema.default(DEFAULT_CODE),
  outer: outerSchema.optional(),
  frameBytes: wholeNumberFrom(1, MAX_PAYLOAD_BYTES).default(256),
  gapChips: wholeNumberFrom(0, 1e9).default(256),
};

export type LinkSettings = Settings<typeof LINK_FIELDS>;
export type TransmitSettings = Settings<typeof TRANSMIT_FIELDS>;

/** All that a receiver may be told, out of settings that hold more. */
export function linkPartOf(settings: LinkSettings): LinkSettings {
  const { waveform, samplesPerChip, offsetCyclesPerChip, real, key, keySchedule } = settings;
  return { waveform, samplesPerChip, offsetCyclesPerChip, real, key, keySchedule };
}

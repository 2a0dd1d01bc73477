import { signsOf } from '../codes/signs.js';
import { WORD_CHIPS } from '../codes/word-code.js';

// Both were found by scripts/find-constants.mjs.
const PERIOD_BITS = 0xb626528f;
const SYNC_BITS = 0xca;

/** Repetition lets the detector gather the preamble's energy before it knows the carrier offset. */
export const PERIOD_CHIPS = 32;
export const PERIOD = signsOf(PERIOD_BITS, PERIOD_CHIPS);
export const PLAIN_PERIODS = 32;
/** The signs of the periods after the plain ones. They mark which period is which. */
export const SYNC_SIGNS = signsOf(SYNC_BITS, 8);

export const PREAMBLE_PERIODS = PLAIN_PERIODS + SYNC_SIGNS.length;
export const PREAMBLE_WORDS = (PREAMBLE_PERIODS * PERIOD_CHIPS) / WORD_CHIPS;

export function preambleChip(chip: number): number {
  const period = Math.floor(chip / PERIOD_CHIPS);
  return PERIOD[chip % PERIOD_CHIPS] * (period < PLAIN_PERIODS ? 1 : SYNC_SIGNS[period - PLAIN_PERIODS]);
}

import { WORD_CHIPS } from '../codes/word-code.js';
import { PREAMBLE_WORDS, preambleChip } from './preamble.js';

const SEQUENCE_BITS = 32768;
const SEED = 0x4a80;

/** b[n] = b[n − 14] xor b[n − 15], eight bits a byte, started afresh after SEQUENCE_BITS. */
function pseudoRandomBytes(): Uint8Array {
  const bytes = new Uint8Array(SEQUENCE_BITS / 8);
  for (let i = 0, state = SEED; i < bytes.length; i++) {
    bytes[i] = (state >> 6) ^ (state >> 7);
    state = ((state << 8) | bytes[i]) & 0x7fff;
  }
  return bytes;
}

const WHITENER = pseudoRandomBytes();
/** Made when first needed, since a short frame uses few and all of them would delay every start. */
const scramblerWords = new Array<Float32Array | undefined>(SEQUENCE_BITS / WORD_CHIPS).fill(undefined);

function wordOf(word: number, chipAt: (chip: number) => number): Float32Array {
  const chips = new Float32Array(WORD_CHIPS);
  for (let chip = 0; chip < WORD_CHIPS; chip++) chips[chip] = chipAt(word * WORD_CHIPS + chip);
  return chips;
}

function scramblerChip(chip: number): number {
  return (WHITENER[chip >> 3] << (chip & 7)) & 0x80 ? -1 : 1;
}

const PREAMBLE = Array.from({ length: PREAMBLE_WORDS }, (_, word) => wordOf(word, preambleChip));

/** What a preamble word holds under its cover. */
export const PILOT: Float32Array = new Float32Array(WORD_CHIPS).fill(1);

/**
 * The signs that multiply word `word` of a frame. Bent chips are far from white, and a ±1 cover flattens their
 * spectrum without touching their amplitude. The preamble is a cover too, over PILOT; a short one is
 * the start of the long one.
 */
export function coverOf(word: number, preambleWords: number): Float32Array {
  if (word < preambleWords) return PREAMBLE[word];
  const place = (word - preambleWords) % scramblerWords.length;
  scramblerWords[place] ??= wordOf(place, scramblerChip);
  return scramblerWords[place];
}

/** In place, and its own inverse. Without it, a run of equal bytes would make an uncoded word one spike of κ = 256. */
export function whiten(bytes: Uint8Array): Uint8Array {
  for (let i = 0; i < bytes.length; i++) bytes[i] ^= WHITENER[i % WHITENER.length];
  return bytes;
}

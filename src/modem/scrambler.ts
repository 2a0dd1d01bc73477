import { WORD_CHIPS } from '../codes/word-code.js';
import { PREAMBLE_WORDS, preambleChip } from './preamble.js';

const SEQUENCE_BITS = 32768;
const SEED = 0x4a80;

/** b[n] = b[n − 14] xor b[n − 15], started afresh after SEQUENCE_BITS. */
function pseudoRandomBits(): Uint8Array {
  let state = SEED;
  return new Uint8Array(SEQUENCE_BITS).map(() => {
    const bit = ((state >> 13) ^ (state >> 14)) & 1;
    state = ((state << 1) | bit) & 0x7fff;
    return bit;
  });
}

function wordsOf(count: number, chipAt: (chip: number) => number): Float32Array[] {
  return Array.from({ length: count }, (_, word) =>
    new Float32Array(WORD_CHIPS).map((_zero, chip) => chipAt(word * WORD_CHIPS + chip)),
  );
}

const BITS = pseudoRandomBits();
const PREAMBLE = wordsOf(PREAMBLE_WORDS, preambleChip);
const SCRAMBLER = wordsOf(SEQUENCE_BITS / WORD_CHIPS, (chip) => 1 - 2 * BITS[chip]);
const WHITENER = new Uint8Array(SEQUENCE_BITS / 8).map((_, byte) =>
  BITS.subarray(8 * byte, 8 * byte + 8).reduce((value, bit) => 2 * value + bit),
);

/** What a preamble word holds under its cover. */
export const PILOT: Float32Array = new Float32Array(WORD_CHIPS).fill(1);

/**
 * The signs that multiply word `word` of a frame. Bent chips are far from white, and a ±1 cover flattens their
 * spectrum without touching their amplitude. The preamble is a cover too, over PILOT; a short one is
 * the start of the long one.
 */
export function coverOf(word: number, preambleWords: number): Float32Array {
  return word < preambleWords ? PREAMBLE[word] : SCRAMBLER[(word - preambleWords) % SCRAMBLER.length];
}

/** Its own inverse. Without it, a run of equal bytes would make an uncoded word one spike of κ = 256. */
export function whiten(bytes: Uint8Array): Uint8Array {
  return bytes.map((byte, i) => byte ^ WHITENER[i % WHITENER.length]);
}

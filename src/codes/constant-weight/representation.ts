// Symbol s becomes a pattern of q bits, shifted s places to the right. The patterns of a word then make its slots.
import { galoisField } from '../../algebra/galois-field.js';
import { InputError } from '../../errors.js';

export const PATTERN_NAMES = ['legendre', 'm-sequence'] as const;
export type PatternName = (typeof PATTERN_NAMES)[number];

export interface Pattern {
  readonly ones: readonly number[];
  /** Between any two of its shifts. */
  readonly distance: number;
}

export const SINGLE_PULSE: Pattern = { ones: [0], distance: 2 };

/** Zero counts as a square, which gives the weight (p + 1)/2. */
function squaresModulo(p: number): number[] {
  if (p % 4 !== 3) throw new InputError(`a Legendre pattern needs a prime of the form 4j + 3, not ${p}`);
  return Array.from({ length: (p + 1) / 2 }, (_, root) => (root * root) % p);
}

/** The lowest bit of the powers of α in GF(p + 1). */
function onesOfMSequence(p: number): number[] {
  if (p < 3 || (p & (p + 1)) !== 0) {
    throw new InputError(`an m-sequence needs a Mersenne prime, such as 7, 31 or 127, not ${p}`);
  }
  const field = galoisField(p + 1);
  return Array.from({ length: p }, (_, i) => i).filter((i) => field.exp(i) % 2 === 1);
}

export function densePattern(name: PatternName, p: number): Pattern {
  return { ones: name === 'legendre' ? squaresModulo(p) : onesOfMSequence(p), distance: (p + 1) / 2 };
}

/** Slot t is bit t mod p of symbol t mod n. A shift by one slot then rotates the word and adds 1 to each symbol. */
export function interleavedSlots(symbols: readonly number[], p: number, pattern: Pattern): number[] {
  const n = symbols.length;
  let inverseOfP = 1;
  while ((inverseOfP * p) % n !== 1) inverseOfP++;
  const slots: number[] = [];
  for (let i = 0; i < n; i++) {
    for (const one of pattern.ones) {
      const bit = (symbols[i] + one) % p;
      slots.push(bit + p * (((i + n - (bit % n)) * inverseOfP) % n));
    }
  }
  return slots.sort((a, b) => a - b);
}

/** Symbol i has block i of q slots to itself, and a single pulse in it. */
export function blockSlots(symbols: readonly number[], q: number): number[] {
  return symbols.map((symbol, i) => i * q + symbol);
}

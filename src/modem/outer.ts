import { z } from 'zod';
import { NoOuterCode } from '../codes/no-outer-code.js';
import type { OuterCode } from '../codes/outer-code.js';
import { MOST_PARITY, ReedSolomon } from '../codes/reed-solomon/reed-solomon.js';
import { bitsPerWord, type WordCode } from '../codes/word-code.js';

/** An outer code as a header names it: none, or Reed-Solomon with this many parity words a block. */
export type OuterName = 'none' | `rs:${number}`;
/** What a sender may ask for. `'rs'` picks the parity for each frame. */
export type OuterChoice = OuterName | 'rs';

/** The one that makes frames longest. */
export const LARGEST_OUTER: OuterName = `rs:${MOST_PARITY}`;

export function parityOf(name: OuterName): number {
  return name === 'none' ? 0 : Number(name.slice('rs:'.length));
}

function isChoice(value: unknown): boolean {
  if (value === 'none' || value === 'rs') return true;
  return (
    typeof value === 'string' && /^rs:[1-9]\d*$/.test(value) && parityOf(value as OuterName) <= MOST_PARITY
  );
}

export const outerSchema = z.custom<OuterChoice>(isChoice, {
  error: `none, rs, or rs:N with N from 1 to ${MOST_PARITY} parity words`,
});

/** An id goes on air in the header, so it never changes. */
export function idOfOuter(name: OuterName): number {
  return parityOf(name);
}

export function nameOfOuter(id: number): OuterName | undefined {
  if (id === 0) return 'none';
  return id <= MOST_PARITY ? `rs:${id}` : undefined;
}

export function createOuter(name: OuterName, inner: WordCode): OuterCode {
  if (name === 'none') return new NoOuterCode(inner.words);
  // The large codes with a bounded search take 100 µs a word or more themselves.
  const isSlow = inner.decodeBounded !== undefined && bitsPerWord(inner) > 20;
  return new ReedSolomon(inner.words, parityOf(name), isSlow);
}

import { z } from 'zod';
import { ERROR_BLOCK_OUTERS } from '../codes/error-block/outer.js';
import { NoOuterCode } from '../codes/no-outer-code.js';
import type { OuterCode, OuterFamily } from '../codes/outer-code.js';
import { QUASI_CYCLIC_OUTERS } from '../codes/quasi-cyclic/outer.js';
import { REED_SOLOMON_OUTERS } from '../codes/reed-solomon/reed-solomon.js';
import type { WordCode } from '../codes/word-code.js';

/** An outer code as a header names it: none, Reed-Solomon, quasi-cyclic or linear error-block. */
export type OuterName = 'none' | `rs:${number}` | `qc:${number},${number}` | `leb:${string}`;
/** What a sender may ask for. `'rs'` picks the parity for each frame. */
export type OuterChoice = OuterName | 'rs';

const NO_OUTER: OuterFamily = {
  names: ['none'],
  allowed: 'none',
  create: (_, inner) => new NoOuterCode(inner.words),
};

/** By prefix. An id goes on air in the header, so it never changes. */
const FAMILIES = new Map([
  ['none', { firstId: 0, family: NO_OUTER }],
  ['rs', { firstId: 1, family: REED_SOLOMON_OUTERS }],
  ['qc', { firstId: 129, family: QUASI_CYCLIC_OUTERS }],
  ['leb', { firstId: 160, family: ERROR_BLOCK_OUTERS }],
]);

const ENTRIES = [...FAMILIES.values()].flatMap(({ firstId, family }) =>
  family.names.map((name, i) => ({ name: name as OuterName, id: firstId + i, family })),
);
type Entry = (typeof ENTRIES)[number];
const BY_NAME = Object.fromEntries(ENTRIES.map((entry) => [entry.name, entry])) as Record<OuterName, Entry>;
const BY_ID = new Map(ENTRIES.map(({ id, name }) => [id, name]));

/** Whoever has named a family is told of that one alone. */
function allowedBeside(value: unknown): string {
  const prefix = typeof value === 'string' ? value.split(':')[0] : '';
  const named = prefix === 'none' ? undefined : FAMILIES.get(prefix);
  return named?.family.allowed ?? 'none, rs, rs:N, qc:N,K, leb:N or leb:hamming';
}

export const outerSchema = z.custom<OuterChoice>(
  (value) => value === 'rs' || (typeof value === 'string' && Object.hasOwn(BY_NAME, value)),
  { error: ({ input }) => allowedBeside(input) },
);

export function idOfOuter(name: OuterName): number {
  return BY_NAME[name].id;
}

export function nameOfOuter(id: number): OuterName | undefined {
  return BY_ID.get(id);
}

export function createOuter(name: OuterName, inner: WordCode): OuterCode {
  return BY_NAME[name].family.create(name, inner);
}

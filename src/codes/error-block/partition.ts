import { InputError, quote, refuseAbove } from '../../errors.js';

/** The sizes of a word's blocks, in the word's order. A partition's sizes fall, but those of a direct sum need not. */
export type BlockType = readonly number[];

/** `count` neighbouring blocks of one size. */
export interface Run {
  size: number;
  count: number;
}

export const MOST_SYMBOLS = 2 ** 20;
const MOST_COUNTED = 5000;
const MOST_LISTED = 250_000;
const RUN = /\[(\d+)\](?:\^(?:(\d+)|\{(\d+)\}))?\s*/g;

export function parseType(text: string): BlockType {
  const runs = [...text.matchAll(RUN)].map(([, size, plain, braced]) => ({
    size: BigInt(size),
    count: BigInt(plain ?? braced ?? 1),
  }));
  if (runs.length === 0 || text.replace(RUN, '').trim() !== '') {
    throw new InputError(`a type lists block sizes, such as '[5][3]^32', not ${quote(text)}`);
  }
  if (runs.some(({ size, count }) => size === 0n || count === 0n)) {
    throw new InputError(`the sizes and exponents of a type must be at least 1, not as in ${quote(text)}`);
  }
  const length = runs.reduce((sum, { size, count }) => sum + size * count, 0n);
  refuseAbove(MOST_SYMBOLS, length, 'the type', 'symbols');
  return runs.flatMap(({ size, count }) => new Array<number>(Number(count)).fill(Number(size)));
}

export function runsOf(type: BlockType): Run[] {
  const runs: Run[] = [];
  for (const size of type) {
    if (runs.at(-1)?.size === size) runs[runs.length - 1].count++;
    else runs.push({ size, count: 1 });
  }
  return runs;
}

export function formatType(type: BlockType): string {
  return runsOf(type)
    .map(({ size, count }) => (count === 1 ? `[${size}]` : `[${size}]^${count}`))
    .join('');
}

export function largestFirst(type: BlockType): BlockType {
  return type.toSorted((a, b) => b - a);
}

export function lengthOf(type: BlockType): number {
  return type.reduce((sum, size) => sum + size, 0);
}

/** Cuts symbols, or a matrix's columns, into blocks. */
export function blocksOf<T>(type: BlockType, word: readonly T[]): T[][] {
  let end = 0;
  return type.map((size) => {
    end += size;
    return word.slice(end - size, end);
  });
}

/** Whether each block of `coarse` is a run of neighbouring blocks of `fine`, which has the same length. */
export function refines(fine: BlockType, coarse: BlockType): boolean {
  let next = 0;
  for (const size of coarse) {
    let lack = size;
    for (; lack > 0; next++) lack -= fine[next];
    if (lack < 0) return false;
  }
  return true;
}

/** p(n). */
export function countPartitions(n: number): bigint {
  refuseAbove(MOST_COUNTED, n, 'a word whose partitions are counted', 'symbols');
  const ways = new Array<bigint>(n + 1).fill(0n).with(0, 1n);
  for (let size = 1; size <= n; size++) {
    for (let total = size; total <= n; total++) ways[total] += ways[total - size];
  }
  return ways[n];
}

function* partitionsUpTo(n: number, largest: number): Generator<BlockType> {
  if (n === 0) yield [];
  for (let size = Math.min(n, largest); size > 0; size--) {
    for (const rest of partitionsUpTo(n - size, size)) yield [size, ...rest];
  }
}

/** From [n] to [1]^n. */
export function partitionsOf(n: number): BlockType[] {
  refuseAbove(MOST_LISTED, countPartitions(n), `the number ${n}`, 'partitions');
  return [...partitionsUpTo(n, n)];
}

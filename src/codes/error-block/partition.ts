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
const MOST_LISTED_SYMBOLS = 2 ** 24;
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

/** For each place of a word, how many symbols its block has from there on. */
function roomsOf(type: BlockType): number[] {
  return type.flatMap((size) => Array.from({ length: size }, (_, i) => size - i));
}

/** Of the partitions whose neighbouring blocks join into `coarse`. With one block of n symbols, that is p(n). */
export function countPartitions(coarse: BlockType): bigint {
  const n = lengthOf(coarse);
  refuseAbove(MOST_COUNTED, n, 'a word whose partitions are counted', 'symbols');
  const rooms = roomsOf(coarse);
  const ways = new Array<bigint>(n + 1).fill(0n).with(0, 1n);
  for (let size = n; size > 0; size--) {
    for (let at = 0; at < n; at++) if (size <= rooms[at]) ways[at + size] += ways[at];
  }
  return ways[n];
}

/** Those partitions, from the coarsest to [1]^n. */
export function partitionsOf(coarse: BlockType): BlockType[] {
  const [count, n] = [countPartitions(coarse), lengthOf(coarse)];
  refuseAbove(MOST_LISTED, count, 'the list', 'partitions');
  refuseAbove(MOST_LISTED_SYMBOLS, count * BigInt(n), 'the list', 'symbols');
  const rooms = roomsOf(coarse);
  const found: BlockType[] = [];
  const extend = (blocks: BlockType, at: number, largest: number): void => {
    for (let size = Math.min(rooms[at] ?? 0, largest); size > 1; size--)
      extend([...blocks, size], at + size, size);
    found.push([...blocks, ...new Array<number>(n - at).fill(1)]);
  };
  extend([], 0, n);
  return found;
}

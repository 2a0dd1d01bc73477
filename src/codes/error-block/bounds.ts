import { ceilLog, floorLog } from '../../algebra/logarithm.js';
import { InputError, refuseAbove } from '../../errors.js';
import { type BlockCode, sizeOf } from './code.js';
import { ballSize, productsFor } from './counting.js';
import { type BlockType, largestFirst, lengthOf, runsOf } from './partition.js';

const MOST_BALL_BITS = 2 ** 20;
const MOST_BALL_STEPS = 2 ** 33;

/** Limits on the dimension of a code with at least this distance. Null is a bound that does not apply. */
export interface Bounds {
  distance: number;
  /** No code has a larger dimension than these. */
  hamming: number;
  singleton: number;
  plotkin: number | null;
  /** Some code has these dimensions. */
  gilbert: number;
  gilbertVarshamov: number | null;
}

/** The least number of syndromes. For an even distance the first block is free, and the ball lies in the others. */
function hammingVolume(q: number, sorted: BlockType, distance: number): bigint {
  if (distance % 2 === 1) return ballSize(q, sorted, (distance - 1) / 2);
  return BigInt(q) ** BigInt(sorted[0]) * ballSize(q, sorted.slice(1), distance / 2 - 1);
}

/** The sizes of `sorted` fall, here and below. */
export function leastChecksByHamming(q: number, sorted: BlockType, distance: number): number {
  return ceilLog(q, hammingVolume(q, sorted, distance));
}

export function meetsHammingBound({ field, type, checkMatrix }: BlockCode, distance: number): boolean {
  return hammingVolume(field.size, largestFirst(type), distance) === sizeOf(field, checkMatrix.length);
}

export function leastChecksBySingleton(sorted: BlockType, distance: number): number {
  return lengthOf(sorted.slice(0, distance - 1));
}

/** d·(q^k − 1) ≤ q^k·M, where M is the mean π-weight of all words. It limits k only if d > M. */
function plotkinDimension(q: number, sorted: BlockType, distance: number): number | null {
  const scale = BigInt(q) ** BigInt(sorted[0]);
  const mean = runsOf(sorted).reduce(
    (sum, { size, count }) => sum + BigInt(count) * (scale - BigInt(q) ** BigInt(sorted[0] - size)),
    0n,
  );
  const excess = BigInt(distance) * scale - mean;
  return excess > 0n ? Math.min(lengthOf(sorted), floorLog(q, (BigInt(distance) * scale) / excess)) : null;
}

function refuseLargeBall(q: number, sorted: BlockType, radius: number): void {
  const symbols = Math.max(sorted[0], lengthOf(sorted.slice(0, radius)));
  const bits = symbols * Math.log2(q) + Math.min(sorted.length, radius * Math.log2(sorted.length));
  const subject = `the size of a ball of radius ${radius}`;
  refuseAbove(MOST_BALL_BITS, bits, subject, 'bits');
  const products = productsFor(radius, runsOf(sorted));
  refuseAbove(MOST_BALL_STEPS, products * bits * Math.max(1, bits / 8192), `finding ${subject}`, 'steps');
}

export function boundsOf(q: number, type: BlockType, distance: number): Bounds {
  if (distance > type.length) {
    throw new InputError(
      `the distance must be at most the number of blocks, ${type.length}, not ${distance}`,
    );
  }
  const [n, sorted] = [lengthOf(type), largestFirst(type)];
  refuseLargeBall(q, sorted, distance - 1);
  const hasSingleSymbolTail = distance >= 2 && sorted[distance - 2] === 1;
  return {
    distance,
    hamming: n - leastChecksByHamming(q, sorted, distance),
    singleton: n - leastChecksBySingleton(sorted, distance),
    plotkin: plotkinDimension(q, sorted, distance),
    gilbert: n - floorLog(q, ballSize(q, sorted, distance - 1)),
    gilbertVarshamov: hasSingleSymbolTail
      ? n - 1 - floorLog(q, ballSize(q, sorted.slice(0, -1), distance - 2))
      : null,
  };
}

import { InputError, refuseAbove } from '../../errors.js';
import { parseValue } from '../../options.js';
import { positiveSchema } from './code.js';

const MOST_FACTORS = 10_000;

/** Upper bounds on A(N, d, w), the most words of length N and weight w that lie at least d apart. */
export interface Bounds {
  /** Words of one weight lie an even distance apart, so an odd d is rounded up. */
  distance: number;
  /** Π (N − i)/(w − i), for i from 0 to w − d/2. */
  johnson: bigint;
  /** The same, rounded down after each factor, the last one first. */
  johnsonNested: bigint;
  /** 2·⌊d/(2d − N)⌋, which holds only for N < 2d. */
  plotkin?: bigint;
}

export function boundsOf(request: { length: number; distance: number; weight: number }): Bounds {
  const length = parseValue('length', positiveSchema, request.length);
  const weight = parseValue('weight', positiveSchema, request.weight);
  const asked = parseValue('distance', positiveSchema, request.distance);
  if (weight > length) throw new InputError(`a word of length ${length} cannot have weight ${weight}`);
  if (asked > length) throw new InputError(`words of length ${length} cannot lie ${asked} apart`);
  const distance = asked + (asked % 2);
  const overlap = weight - distance / 2;
  refuseAbove(MOST_FACTORS, overlap + 1, 'the Johnson bound', 'factors');
  let [numerator, denominator, johnsonNested] = [1n, 1n, 1n];
  for (let i = overlap; i >= 0; i--) {
    numerator *= BigInt(length - i);
    denominator *= BigInt(weight - i);
    johnsonNested = (johnsonNested * BigInt(length - i)) / BigInt(weight - i);
  }
  const excess = 2 * distance - length;
  // A single word always fits, also where the formula rounds to none.
  const plotkin = excess > 0 ? 2n * (BigInt(distance) / BigInt(excess)) || 1n : undefined;
  return { distance, johnson: numerator / denominator, johnsonNested, plotkin };
}

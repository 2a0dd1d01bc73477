// π-weight enumerators. The smaller of a code and its dual is counted, and the MacWilliams identity gives the other.
import { refuseAbove } from '../../errors.js';
import { census, censusStepsPerWord } from './census.js';
import { type BlockCode, dimensionOf, generatorOf, sizeOf } from './code.js';
import { krawtchoukUpTo, productsFor, productUpTo } from './counting.js';
import { largestFirst, lengthOf, type Run, runsOf } from './partition.js';

export const MOST_CENSUS_STEPS = 2 ** 30;
/** What tallying a word costs, in additions. */
const TALLY_STEPS = 8;
const MOST_ENUMERATOR_BITS = 2 ** 27;
const MOST_TRANSFORM_STEPS = 2 ** 35;

/** So many words have these numbers of nonzero blocks, one number for each size of block. */
interface Profile {
  weights: number[];
  words: bigint;
}

/** Entry w counts the words of π-weight w. */
export interface Enumerators {
  weights: bigint[];
  dualWeights: bigint[];
}

export function censusSteps(code: BlockCode): bigint {
  const words = sizeOf(code.field, Math.min(dimensionOf(code), code.checkMatrix.length));
  return words * BigInt(TALLY_STEPS + censusStepsPerWord(code.field, code.type));
}

class Count {
  readonly isOfDual: boolean;
  private readonly sizes: Run[];
  private readonly profiles: Profile[];

  constructor(private readonly code: BlockCode) {
    const { field, type, checkMatrix } = code;
    this.isOfDual = checkMatrix.length < dimensionOf(code);
    const dimension = Math.min(checkMatrix.length, dimensionOf(code));
    const subject = `counting the ${field.size}^${dimension} words of the ${this.isOfDual ? 'dual' : 'code'}`;
    refuseAbove(MOST_CENSUS_STEPS, censusSteps(code), subject, 'steps');
    this.sizes = runsOf(largestFirst(type));
    // A profile is one number, with a digit for each size.
    const strides = [1];
    for (const [i, { count }] of this.sizes.entries()) strides.push(strides[i] * (count + 1));
    refuseAbove(Number.MAX_SAFE_INTEGER, strides[this.sizes.length], 'the type', 'patterns of weights');
    const strideOf = new Map(this.sizes.map(({ size }, i) => [size, strides[i]]));
    const scores = type.map((size) => strideOf.get(size) as number);
    const totals = census(field, type, this.isOfDual ? checkMatrix : generatorOf(code), scores);
    this.profiles = [...totals].map(([total, words]) => ({
      weights: this.sizes.map(({ count }, i) => Math.floor(total / strides[i]) % (count + 1)),
      words: BigInt(words),
    }));
  }

  counted(): bigint[] {
    const enumerator = new Array<bigint>(this.code.type.length + 1).fill(0n);
    for (const { weights, words } of this.profiles) enumerator[lengthOf(weights)] += words;
    return enumerator;
  }

  /** The mean, over the counted words, of a product with 1 − Z for a nonzero block and 1 + (q^size − 1)Z for a zero one. */
  transformed(degree: number): bigint[] {
    const { field, type } = this.code;
    const bits = lengthOf(largestFirst(type).slice(0, degree)) * Math.log2(field.size);
    const steps = this.profiles.length * productsFor(degree, this.sizes) * (1024 + bits);
    refuseAbove(MOST_TRANSFORM_STEPS, steps, 'the MacWilliams transform', 'steps');
    const sums = new Array<bigint>(degree + 1).fill(0n);
    for (const { weights, words } of this.profiles) {
      const terms = this.sizes
        .map(({ size, count }, i) => krawtchoukUpTo(degree, sizeOf(field, size), count, weights[i]))
        .reduce((product, factor) => productUpTo(degree, product, factor), [words]);
      for (const [weight, term] of terms.entries()) sums[weight] += term;
    }
    return sums.map((sum) => sum / sums[0]);
  }
}

export function enumeratorsOf(code: BlockCode): Enumerators {
  const bits = code.type.length * lengthOf(code.type) * Math.log2(code.field.size);
  refuseAbove(MOST_ENUMERATOR_BITS, bits, 'the weight enumerator', 'bits');
  const count = new Count(code);
  const [counted, transformed] = [count.counted(), count.transformed(code.type.length)];
  return count.isOfDual
    ? { weights: transformed, dualWeights: counted }
    : { weights: counted, dualWeights: transformed };
}

/** The code's own enumerator, to this weight at least. */
export function weightsUpTo(code: BlockCode, weight: number): bigint[] {
  const count = new Count(code);
  return count.isOfDual ? count.transformed(weight) : count.counted();
}

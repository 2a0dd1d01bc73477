import { galoisField } from '../../algebra/galois-field.js';
import { cyclicModulus, divide, multiply } from '../../algebra/polynomial.js';
import { coefficientsOf, polynomialOf } from './binary-polynomial.js';
import { timesX } from './check-polynomials.js';

/** Weights are kept in bytes. */
export const LARGEST_CIRCULANT = 255;

/** The xor of each subset, at the index whose bits name it. */
function subsetSums(terms: readonly number[]): Int32Array {
  const sums = new Int32Array(2 ** terms.length);
  terms.forEach((term, bit) => {
    for (let rest = 0; rest < 1 << bit; rest++) sums[(1 << bit) + rest] = sums[rest] ^ term;
  });
  return sums;
}

/**
 * The circulants that a code with check polynomial h can have are a·g, where g = (x^m − 1)/h and a is a residue
 * modulo h. A cyclic shift changes no weight, so one a of each class {a·xⁱ} serves, as a circulant and as a message.
 * Class 0 is that of g itself.
 */
export class ShiftClasses {
  private readonly leaders: number[] = [];
  /** Of a·g, by a. */
  private readonly weights: Uint8Array;
  private readonly k: number;

  constructor(
    readonly m: number,
    private readonly check: number,
  ) {
    this.k = 31 - Math.clz32(check);
    this.weights = new Uint8Array(2 ** this.k);
    for (let leader = 1; leader < this.weights.length; leader++) {
      if (this.weights[leader] > 0) continue;
      // Long division by h: the top bits of the shifts are the coefficients of a·g.
      const shifts = this.shiftsOf(leader, m);
      const weight = shifts.reduce((sum, shift) => sum + (shift >> (this.k - 1)), 0);
      for (const shift of shifts) this.weights[shift] = weight;
      this.leaders.push(leader);
    }
  }

  get count(): number {
    return this.leaders.length;
  }

  /** A column of the paper's symmetric matrix D: the weight that this circulant gives to each class of messages. */
  weightsOf(circulant: number): Uint8Array {
    const { leaders, weights, k } = this;
    // A product is linear in the message, so two small tables hold it.
    const shifts = this.shiftsOf(leaders[circulant], k);
    const half = k >> 1;
    const [low, high] = [subsetSums(shifts.slice(0, half)), subsetSums(shifts.slice(half))];
    const column = new Uint8Array(leaders.length);
    for (let i = 0; i < column.length; i++) {
      column[i] = weights[low[leaders[i] & (low.length - 1)] ^ high[leaders[i] >> half]];
    }
    return column;
  }

  polynomialOf(circulant: number): bigint {
    const field = galoisField(2);
    const { quotient } = divide(field, cyclicModulus(field, this.m), coefficientsOf(BigInt(this.check)));
    return polynomialOf(multiply(field, coefficientsOf(BigInt(this.leaders[circulant])), quotient));
  }

  private shiftsOf(residue: number, count: number): number[] {
    const shifts = [residue];
    while (shifts.length < count) shifts.push(timesX(shifts[shifts.length - 1], this.check));
    return shifts;
  }
}

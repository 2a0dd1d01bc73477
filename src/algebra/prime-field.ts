import type { Field } from './field.js';

/** A residue: a plain number in a field below 2^31, a BigInt above. Equal residues are `===`. */
export type Residue = number | bigint;

/** GF(p) without tables, for a prime of any size. Arguments and results lie from 0 to p − 1. */
export interface PrimeField<T extends Residue = Residue> extends Field<T> {
  readonly order: bigint;
  /** Roughly how long a product takes, against one in a small field. */
  readonly cost: number;
  /** The residue of a whole number from 0 to p − 1. */
  of(value: Residue): T;
  /** Σ a[i]·b[first + i] over all of `a`, which has at most 1,024 terms. */
  dot(a: readonly T[], b: readonly T[], first: number): T;
}

class SmallField implements PrimeField<number> {
  readonly zero = 0;
  readonly one = 1;
  readonly cost = 1;
  private readonly prime: number;
  private readonly reciprocal: number;

  constructor(readonly order: bigint) {
    this.prime = Number(order) | 0;
    this.reciprocal = 1 / this.prime;
  }

  of(value: Residue): number {
    return Number(value) | 0;
  }

  add(a: number, b: number): number {
    return this.lift((a - this.prime + b) | 0);
  }

  subtract(a: number, b: number): number {
    return this.lift((a - b) | 0);
  }

  multiply(a: number, b: number): number {
    return this.reduce(a * this.reciprocal * b, Math.imul(a, b));
  }

  invert(a: number): number {
    let [rest, nextRest, factor, nextFactor] = [this.prime, a, 0, 1];
    while (nextRest !== 0) {
      const quotient = (rest / nextRest) | 0;
      const newRest = (rest - Math.imul(quotient, nextRest)) | 0;
      const newFactor = (factor - Math.imul(quotient, nextFactor)) | 0;
      rest = nextRest;
      nextRest = newRest;
      factor = nextFactor;
      nextFactor = newFactor;
    }
    return this.lift(factor);
  }

  dot(a: readonly number[], b: readonly number[], first: number): number {
    let rounded = 0;
    let lowBits = 0;
    for (let i = 0; i < a.length; i++) {
      rounded += a[i] * b[first + i];
      lowBits = (lowBits + Math.imul(a[i], b[first + i])) | 0;
    }
    return this.reduce(rounded * this.reciprocal, lowBits);
  }

  /** A double is too short for the value, but gives its quotient by p. The remainder then needs only 32 bits. */
  private reduce(quotient: number, lowBits: number): number {
    return this.lift((lowBits - Math.imul(quotient + 0.5, this.prime)) | 0);
  }

  /** Adds p to a negative value, without a branch that would be guessed wrong half the time. */
  private lift(value: number): number {
    return (value + ((value >> 31) & this.prime)) | 0;
  }
}

class LargeField implements PrimeField<bigint> {
  readonly zero = 0n;
  readonly one = 1n;
  readonly cost = 12;

  constructor(readonly order: bigint) {}

  of(value: Residue): bigint {
    return BigInt(value);
  }

  add(a: bigint, b: bigint): bigint {
    const sum = a + b;
    return sum < this.order ? sum : sum - this.order;
  }

  subtract(a: bigint, b: bigint): bigint {
    return a < b ? a - b + this.order : a - b;
  }

  multiply(a: bigint, b: bigint): bigint {
    return (a * b) % this.order;
  }

  invert(a: bigint): bigint {
    let [rest, nextRest, factor, nextFactor] = [this.order, a, 0n, 1n];
    while (nextRest !== 0n) {
      const quotient = rest / nextRest;
      [rest, nextRest] = [nextRest, rest - quotient * nextRest];
      [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
    }
    return factor < 0n ? factor + this.order : factor;
  }

  dot(a: readonly bigint[], b: readonly bigint[], first: number): bigint {
    let sum = 0n;
    for (let i = 0; i < a.length; i++) sum += a[i] * b[first + i];
    return sum % this.order;
  }
}

export function primeField(prime: bigint): PrimeField {
  return prime < 2n ** 31n ? new SmallField(prime) : new LargeField(prime);
}

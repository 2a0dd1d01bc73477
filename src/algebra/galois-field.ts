import { InputError, refuseAbove } from '../errors.js';
import type { Field } from './field.js';
import { primePowerOf } from './primes.js';

/** Its tables take 12 bytes an element. */
export const LARGEST_FIELD = 2 ** 20;

/**
 * GF(p^r) = GF(p)[α]/(f), by tables. An element is a number whose digit i in base p is its coefficient of α^i.
 * f is the primitive polynomial that is least as such a number: α⁴ + α + 1 for GF(16), α⁷ + α + 1 for GF(128).
 * In a prime field α is the least primitive root. Codes that go on air depend on these choices.
 */
export class GaloisField implements Field<number> {
  readonly zero = 0;
  readonly one = 1;
  readonly size: number;
  /** Two periods, so that a sum of logarithms needs no reduction. */
  private readonly powers: Int32Array;
  private readonly logs: Int32Array;

  constructor(
    readonly characteristic: number,
    readonly degree: number,
  ) {
    this.size = characteristic ** degree;
    this.powers = new Int32Array(2 * (this.size - 1));
    this.logs = new Int32Array(this.size);
    let tail = 1;
    while (!this.fillTables(degree === 1 ? tail : this.negate(tail))) tail++;
  }

  add(a: number, b: number): number {
    return this.characteristic === 2 ? a ^ b : this.addMultiple(a, b, 1);
  }

  subtract(a: number, b: number): number {
    return this.characteristic === 2 ? a ^ b : this.addMultiple(a, b, this.characteristic - 1);
  }

  negate(a: number): number {
    return this.subtract(0, a);
  }

  multiply(a: number, b: number): number {
    return a && b && this.powers[this.logs[a] + this.logs[b]];
  }

  invert(a: number): number {
    return this.powers[this.size - 1 - this.logs[a]];
  }

  /** α to any whole power. */
  exp(exponent: number): number {
    const period = this.size - 1;
    return this.powers[(exponent % period) + period];
  }

  /** Of anything but zero. */
  log(a: number): number {
    return this.logs[a];
  }

  power(base: number, exponent: number): number {
    if (base === 0) return exponent === 0 ? 1 : 0;
    return this.exp(this.logs[base] * (exponent % (this.size - 1)));
  }

  /** a + times·b, digit by digit. */
  private addMultiple(a: number, b: number, times: number): number {
    const p = this.characteristic;
    if (this.degree === 1) return (a + times * b) % p;
    let sum = 0;
    for (let weight = 1; weight < this.size; weight *= p) {
      sum += weight * ((Math.floor(a / weight) + times * Math.floor(b / weight)) % p);
    }
    return sum;
  }

  /** Whether α is primitive if α^r is `overflow`. */
  private fillTables(overflow: number): boolean {
    const { characteristic: p, size } = this;
    if (overflow % p === 0) return false;
    const topWeight = size / p;
    let power = 1;
    for (let log = 0; log < size - 1; log++) {
      if (power === 1 && log > 0) return false;
      this.powers[log] = this.powers[log + size - 1] = power;
      this.logs[power] = log;
      const [top, shifted] = [Math.floor(power / topWeight), (power % topWeight) * p];
      power = p === 2 ? shifted ^ (top * overflow) : this.addMultiple(shifted, overflow, top);
    }
    return true;
  }
}

const built = new Map<number, GaloisField>();

/** The field with this many elements. A size that comes from a user needs no other check. */
export function galoisField(size: number): GaloisField {
  let field = built.get(size);
  if (!field) {
    refuseAbove(LARGEST_FIELD, size, 'the field', 'elements');
    const power = primePowerOf(size);
    if (!power) throw new InputError(`there is no field with ${size} elements: that is no power of a prime`);
    field = new GaloisField(power.prime, power.exponent);
    built.set(size, field);
  }
  return field;
}

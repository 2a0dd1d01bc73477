import type { GaloisField } from './galois-field.js';
import { divide, greatestCommonDivisor, multiply } from './polynomial.js';

/** The `length` digits of a number in this base, the least significant first. */
export function digitsOf(value: number, base: number, length: number): number[] {
  const digits = new Array<number>(length).fill(0);
  for (let i = 0, rest = value; rest > 0; i++, rest = Math.floor(rest / base)) digits[i] = rest % base;
  return digits;
}

function powerModulo(field: GaloisField, base: number[], exponent: number, modulus: number[]): number[] {
  let power = base;
  for (const bit of exponent.toString(2).slice(1)) {
    power = divide(field, multiply(field, power, power), modulus).remainder;
    if (bit === '1') power = divide(field, multiply(field, power, base), modulus).remainder;
  }
  return power;
}

/** Ben-Or: x^(q^i) − x is the product of the irreducible polynomials whose degree divides i. */
function isIrreducible(field: GaloisField, polynomial: number[]): boolean {
  let power = [0, 1];
  for (let degree = 1; 2 * degree < polynomial.length; degree++) {
    power = powerModulo(field, power, field.size, polynomial);
    const lessX = [power[0] ?? 0, field.subtract(power[1] ?? 0, 1), ...power.slice(2)];
    if (greatestCommonDivisor(field, polynomial, lessX).length !== 1) return false;
  }
  return true;
}

/** The monic irreducible polynomial of this degree that is least when its coefficients are digits in base q. */
export function leastIrreducible(field: GaloisField, degree: number): number[] {
  for (let lowTerms = 0; ; lowTerms++) {
    const polynomial = [...digitsOf(lowTerms, field.size, degree), 1];
    if (isIrreducible(field, polynomial)) return polynomial;
  }
}

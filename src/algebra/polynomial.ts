// A polynomial over a field is the array of its coefficients, the constant first.
import { type Field, invertAll } from './field.js';
import type { PrimeField, Residue } from './prime-field.js';

export function evaluate<T>(field: Field<T>, polynomial: readonly T[], x: T): T {
  let value = field.zero;
  for (let i = polynomial.length - 1; i >= 0; i--) value = field.add(field.multiply(value, x), polynomial[i]);
  return value;
}

/** Without leading zeros, so that the degree is the length less one, and the zero polynomial is empty. */
export function trimmed<T>(field: Field<T>, polynomial: readonly T[]): T[] {
  return polynomial.slice(0, polynomial.findLastIndex((term) => term !== field.zero) + 1);
}

export function multiply<T>(field: Field<T>, a: readonly T[], b: readonly T[]): T[] {
  const product = new Array<T>(a.length + b.length).fill(field.zero);
  for (let i = 0; i < a.length; i++) {
    if (a[i] === field.zero) continue;
    for (let j = 0; j < b.length; j++) product[i + j] = field.add(product[i + j], field.multiply(a[i], b[j]));
  }
  return trimmed(field, product);
}

/** By any polynomial but zero. */
export function divide<T>(
  field: Field<T>,
  dividend: readonly T[],
  by: readonly T[],
): { quotient: T[]; remainder: T[] } {
  const [rest, divisor] = [trimmed(field, dividend), trimmed(field, by)];
  const degree = divisor.length - 1;
  const scale = field.invert(divisor[degree]);
  const quotient = rest.slice(degree);
  for (let i = quotient.length - 1; i >= 0; i--) {
    quotient[i] = field.multiply(rest[i + degree], scale);
    for (let j = 0; j <= degree; j++) {
      rest[i + j] = field.subtract(rest[i + j], field.multiply(divisor[j], quotient[i]));
    }
  }
  return { quotient, remainder: trimmed(field, rest) };
}

/** Monic, or zero if both are. */
export function greatestCommonDivisor<T>(field: Field<T>, a: readonly T[], b: readonly T[]): T[] {
  let [common, rest] = [trimmed(field, a), trimmed(field, b)];
  while (rest.length > 0) [common, rest] = [rest, divide(field, common, rest).remainder];
  return common.length === 0 ? common : multiply(field, common, [field.invert(common[common.length - 1])]);
}

/** xⁿ − λ, the modulus of a cyclic or constacyclic code of length n ≥ 1. */
export function cyclicModulus<T>(field: Field<T>, n: number, lambda = field.one): T[] {
  return [field.subtract(field.zero, lambda), ...new Array<T>(n - 1).fill(field.zero), field.one];
}

/** Π (x − root). */
export function withRoots<T>(field: Field<T>, roots: readonly T[]): T[] {
  const product = [field.one];
  for (const root of roots) {
    product.push(field.one);
    for (let i = product.length - 2; i >= 0; i--) {
      product[i] = field.subtract(i > 0 ? product[i - 1] : field.zero, field.multiply(product[i], root));
    }
  }
  return product;
}

/** The quotient by x − root. */
function withoutRoot<T>(field: Field<T>, polynomial: readonly T[], root: T): T[] {
  const quotient = polynomial.slice(1);
  for (let i = quotient.length - 2; i >= 0; i--) {
    quotient[i] = field.add(quotient[i], field.multiply(quotient[i + 1], root));
  }
  return quotient;
}

/** For each of some distinct points, the polynomial of least degree that is 1 there and 0 at the others. */
export function lagrangeBasis<T>(field: Field<T>, points: readonly T[]): T[][] {
  const all = withRoots(field, points);
  const others = points.map((point) => withoutRoot(field, all, point));
  const scales = invertAll(
    field,
    points.map((point, i) => evaluate(field, others[i], point)),
  );
  return others.map((polynomial, i) => polynomial.map((term) => field.multiply(term, scales[i])));
}

/**
 * Berlekamp-Massey: a polynomial of least degree, with a leading term that is not zero, such that
 * Σ polynomial[i]·sequence[j + i] = 0 for every j that fits.
 */
export function shortestRecurrence<T extends Residue>(field: PrimeField<T>, sequence: readonly T[]): T[] {
  let shortest = [field.one];
  let previous: T[] = [];
  let previousMiss = field.one;
  for (let end = 0; end < sequence.length; end++) {
    const degree = shortest.length - 1;
    const miss = field.dot(shortest, sequence, end - degree);
    if (miss === field.zero) continue;
    // Scaling both terms saves an inversion at each step.
    const rise = end + 1 - 2 * degree;
    const next = new Array<T>(Math.max(rise, 0)).fill(field.zero);
    for (const term of shortest) next.push(field.multiply(term, previousMiss));
    for (let i = 0, at = Math.max(-rise, 0); i < previous.length; i++, at++) {
      next[at] = field.subtract(next[at], field.multiply(previous[i], miss));
    }
    if (rise > 0) [previous, previousMiss] = [shortest, miss];
    shortest = next;
  }
  return shortest;
}

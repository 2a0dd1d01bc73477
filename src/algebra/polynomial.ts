// A polynomial over a prime field is the array of its coefficients, the constant first.
import { invertAll, type PrimeField, type Residue } from './prime-field.js';

export function evaluate<T extends Residue>(field: PrimeField<T>, polynomial: readonly T[], x: T): T {
  let value = field.zero;
  for (let i = polynomial.length - 1; i >= 0; i--) value = field.add(field.multiply(value, x), polynomial[i]);
  return value;
}

/** Π (x − root). */
export function withRoots<T extends Residue>(field: PrimeField<T>, roots: readonly T[]): T[] {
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
function withoutRoot<T extends Residue>(field: PrimeField<T>, polynomial: readonly T[], root: T): T[] {
  const quotient = polynomial.slice(1);
  for (let i = quotient.length - 2; i >= 0; i--) {
    quotient[i] = field.add(quotient[i], field.multiply(quotient[i + 1], root));
  }
  return quotient;
}

/** For each of some distinct points, the polynomial of least degree that is 1 there and 0 at the others. */
export function lagrangeBasis<T extends Residue>(field: PrimeField<T>, points: readonly T[]): T[][] {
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

import type { GaloisField } from '../../algebra/galois-field.js';
import { digitsOf, leastIrreducible } from '../../algebra/irreducible.js';
import { combineRows, type Matrix } from '../../algebra/matrix.js';
import { divide } from '../../algebra/polynomial.js';
import type { Split } from './split-plan.js';

/** A subspace is the rows of a basis. */
export type Subspace = Matrix<number>;

/**
 * Reads a space as K × V, with K = GF(q)[x]/(modulus) and V the polynomials of degree below m. Every vector outside
 * K × {0} lies in exactly one {(αv, v)}, because K is a field. These are their bases, in the space's coordinates.
 */
function graphsOf(field: GaloisField, modulus: readonly number[], m: number): Subspace[] {
  const degree = modulus.length - 1;
  return Array.from({ length: field.size ** degree }, (_, alpha) => {
    let product = digitsOf(alpha, field.size, degree);
    return Array.from({ length: m }, (_, power) => {
      if (power > 0) product = divide(field, [0, ...product], modulus).remainder;
      const coordinates = new Array<number>(degree + m).fill(0);
      coordinates[degree + power] = 1;
      return Object.assign(coordinates, product);
    });
  });
}

/** The subspaces into which a plan splits GF(q)^checks. */
export function splitSpace(field: GaloisField, checks: number, plan: readonly Split[]): Subspace[] {
  const byDimension = Array.from({ length: checks + 1 }, (): Subspace[] => []);
  byDimension[checks].push(
    Array.from({ length: checks }, (_, i) => new Array<number>(checks).fill(0).with(i, 1)),
  );
  for (const { dimension, part, times } of plan) {
    if (times === 0) continue;
    const graphs = graphsOf(field, leastIrreducible(field, dimension - part), part);
    for (const space of byDimension[dimension].splice(-times)) {
      byDimension[dimension - part].push(space.slice(0, dimension - part));
      for (const graph of graphs) byDimension[part].push(graph.map((row) => combineRows(field, row, space)));
    }
  }
  return byDimension.flat();
}

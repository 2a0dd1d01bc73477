// A code of type [m]^s is λ-constacyclic if (u₁, …, uₛ) ↦ (λuₛ, u₁, …, uₛ₋₁) keeps it. Cyclic is λ = 1, negacyclic λ = −1.
import type { GaloisField } from '../../algebra/galois-field.js';
import { combineRows, type Matrix, reduceRows } from '../../algebra/matrix.js';
import { InputError } from '../../errors.js';
import { type BlockCode, generatedBy, refuseLargeMatrix } from './code.js';
import { type BlockType, formatType, lengthOf, runsOf } from './partition.js';

export function shifted(
  field: GaloisField,
  word: readonly number[],
  symbols: number,
  constant: number,
): number[] {
  const wrapped = word.slice(-symbols).map((symbol) => field.multiply(symbol, constant));
  return wrapped.concat(word.slice(0, -symbols));
}

export interface Cycle {
  constant: number;
  /** Shifts by one symbol keep the code too, so that it is an ideal of GF(q)[X]/(Xⁿ − λ). */
  ideal?: boolean;
}

/** The least constacyclic code that holds these words. */
export function constacyclicCode(
  field: GaloisField,
  type: BlockType,
  words: Matrix<number>,
  { constant, ideal }: Cycle,
): BlockCode {
  if (runsOf(type).length > 1) {
    throw new InputError(`a cyclic code has blocks of one size, such as '[2]^7', not ${formatType(type)}`);
  }
  if (constant === 0 || constant >= field.size) {
    throw new InputError(`the constant must be -1 or from 1 to ${field.size - 1}, not ${constant}`);
  }
  const [n, step] = [lengthOf(type), ideal ? 1 : type[0]];
  refuseLargeMatrix((words.length * n) / step, n, 'generator matrix');
  const rows = [...words];
  for (let i = 0; rows.length < (words.length * n) / step; i++)
    rows.push(shifted(field, rows[i], step, constant));
  return generatedBy(field, type, rows);
}

/** The λ for which the code is constacyclic, or null. Where every λ would do, it is 1. */
export function constantOf({ field, type, checkMatrix }: BlockCode): number | null {
  if (runsOf(type).length > 1) return null;
  const { rows, pivots } = reduceRows(field, checkMatrix);
  const outside = (word: number[]): number[] => {
    const factors = pivots.map((pivot) => word[pivot]);
    return combineRows(field, factors, rows).map((symbol, i) => field.subtract(word[i], symbol));
  };
  // The dual must be μ-constacyclic with μ = 1/λ. What a shifted row has outside the dual is body + μ·wrap.
  let inverse: number | undefined;
  for (const row of rows) {
    const [body, whole] = [0, 1].map((mu) => outside(shifted(field, row, type[0], mu)));
    for (const [i, fixed] of body.entries()) {
      const wrap = field.subtract(whole[i], fixed);
      if (wrap !== 0) inverse ??= field.multiply(field.negate(fixed), field.invert(wrap));
      if (inverse === 0 || field.add(fixed, field.multiply(inverse ?? 1, wrap)) !== 0) return null;
    }
  }
  return field.invert(inverse ?? 1);
}

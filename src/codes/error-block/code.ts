import type { GaloisField } from '../../algebra/galois-field.js';
import { dotProduct, type Matrix, nullSpace, reduceRows } from '../../algebra/matrix.js';
import { refuseAbove } from '../../errors.js';
import { type BlockType, lengthOf } from './partition.js';

/** The words that are orthogonal to every row of `checkMatrix`. The rows are independent, and there may be none. */
export interface BlockCode {
  readonly field: GaloisField;
  readonly type: BlockType;
  readonly checkMatrix: Matrix<number>;
}

export const MOST_ENTRIES = 2 ** 23;
const MOST_ELIMINATION_STEPS = 2 ** 30;

export function refuseLargeMatrix(rows: number, columns: number, name: string): void {
  const subject = `a ${name} of ${rows} × ${columns}`;
  refuseAbove(MOST_ENTRIES, rows * columns, subject, 'entries');
  const steps = rows * columns * Math.min(rows, columns);
  refuseAbove(MOST_ELIMINATION_STEPS, steps, `reducing ${subject}`, 'steps');
}

export function dimensionOf({ type, checkMatrix }: BlockCode): number {
  return lengthOf(type) - checkMatrix.length;
}

export function sizeOf(field: GaloisField, dimension: number): bigint {
  return BigInt(field.size) ** BigInt(dimension);
}

/** Independent rows are kept as they are, so that syndromes are those of the given matrix. */
export function checkedBy(field: GaloisField, type: BlockType, rows: Matrix<number>): BlockCode {
  refuseLargeMatrix(rows.length, lengthOf(type), 'check matrix');
  const reduced = reduceRows(field, rows).rows;
  return { field, type, checkMatrix: reduced.length === rows.length ? rows : reduced };
}

export function generatedBy(field: GaloisField, type: BlockType, rows: Matrix<number>): BlockCode {
  const n = lengthOf(type);
  refuseLargeMatrix(rows.length, n, 'generator matrix');
  const basis = reduceRows(field, rows).rows;
  refuseLargeMatrix(n - basis.length, n, 'check matrix');
  return { field, type, checkMatrix: nullSpace(field, basis, n) };
}

export function generatorOf(code: BlockCode): Matrix<number> {
  const n = lengthOf(code.type);
  refuseLargeMatrix(dimensionOf(code), n, 'generator matrix');
  return nullSpace(code.field, code.checkMatrix, n);
}

export function syndromeOf({ field, checkMatrix }: BlockCode, word: readonly number[]): number[] {
  return checkMatrix.map((row) => dotProduct(field, row, word));
}

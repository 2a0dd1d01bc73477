import type { GaloisField } from '../../algebra/galois-field.js';
import type { Matrix } from '../../algebra/matrix.js';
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
  const subject = `the ${name} of ${rows} × ${columns}`;
  refuseAbove(MOST_ENTRIES, rows * columns, subject, 'entries');
  const steps = rows * columns * Math.min(rows, columns);
  refuseAbove(MOST_ELIMINATION_STEPS, steps, `reducing ${subject}`, 'steps');
}

export function dimensionOf({ type, checkMatrix }: BlockCode): number {
  return lengthOf(type) - checkMatrix.length;
}

import type { Matrix } from '../../algebra/matrix.js';
import { type BlockCode, dimensionOf } from './code.js';
import { formatType, lengthOf } from './partition.js';

const VERSION = 1;

export interface CodeFile {
  version: number;
  q: number;
  type: string;
  n: number;
  k: number;
  /** Null for the zero code, or if it was not asked for. */
  distance: number | null;
  checkMatrix: Matrix<number>;
}

export function fileOf(code: BlockCode, distance: number | null): CodeFile {
  const { field, type, checkMatrix } = code;
  const [n, k] = [lengthOf(type), dimensionOf(code)];
  return { version: VERSION, q: field.size, type: formatType(type), n, k, distance, checkMatrix };
}

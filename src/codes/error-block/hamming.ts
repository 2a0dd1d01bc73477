import type { GaloisField } from '../../algebra/galois-field.js';
import { transpose } from '../../algebra/matrix.js';
import { InputError, refuseAbove } from '../../errors.js';
import { type BlockCode, refuseLargeMatrix } from './code.js';
import { dual } from './operations.js';
import { MOST_SYMBOLS } from './partition.js';
import { splitSpace } from './splitting.js';

/** s, in the type [l][m]^s. */
function smallBlocksOf(q: number, r: number, m: number, l: number): number {
  if (l < m) throw new InputError(`l must be at least m = ${m}, not ${l}`);
  if (r < l + m || (r - l) % m !== 0) {
    throw new InputError(`r must be one of ${l + m}, ${l + 2 * m}, ${l + 3 * m}, …, not ${r}`);
  }
  const blocks = q ** l * (Number.isFinite(q ** r) ? (q ** (r - l) - 1) / (q ** m - 1) : q ** r);
  refuseAbove(MOST_SYMBOLS, l + m * blocks, 'the code', 'symbols');
  return blocks;
}

/** The π-Hamming code with r checks, of type [l][m]^s. */
export function hammingCode(field: GaloisField, r: number, m: number, l = m): BlockCode {
  const blocks = smallBlocksOf(field.size, r, m, l);
  refuseLargeMatrix(r, l + m * blocks, 'check matrix');
  const type = [l, ...new Array<number>(blocks).fill(m)];
  const plan = Array.from({ length: (r - l) / m }, (_, i) => ({ dimension: r - i * m, part: m, times: 1 }));
  const subspaces = splitSpace(field, r, plan).sort((a, b) => b.length - a.length);
  return { field, type, checkMatrix: transpose(subspaces.flat()) };
}

/** The dual of the π-Hamming code of type [m]^s. Its nonzero words all have the π-weight `distance`. */
export function simplexCode(field: GaloisField, r: number, m: number): { code: BlockCode; distance: number } {
  const n = m + m * smallBlocksOf(field.size, r, m, m);
  refuseLargeMatrix(n - r, n, 'check matrix');
  return { code: dual(hammingCode(field, r, m)), distance: field.size ** (r - m) };
}

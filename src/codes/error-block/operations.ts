// New codes from old ones. Blocks and symbols count from 0.
import type { GaloisField } from '../../algebra/galois-field.js';
import { type Matrix, reduceRows } from '../../algebra/matrix.js';
import { InputError, refuseAbove } from '../../errors.js';
import {
  type BlockCode,
  checkedBy,
  dimensionOf,
  generatedBy,
  generatorOf,
  refuseLargeMatrix,
} from './code.js';
import { type BlockType, blocksOf, lengthOf, MOST_SYMBOLS } from './partition.js';

export interface Places {
  blocks?: readonly number[];
  symbols?: readonly number[];
}

export function dual(code: BlockCode): BlockCode {
  refuseLargeMatrix(dimensionOf(code), lengthOf(code.type), 'check matrix');
  return { ...code, checkMatrix: generatorOf(code) };
}

function checkPlaces(name: string, places: readonly number[], count: number): void {
  const wrong = places.find((place) => place >= count);
  if (wrong !== undefined)
    throw new InputError(`there is no ${name} ${wrong}: they count from 0 to ${count - 1}`);
}

/** The symbols that go, those that stay, and the type of these. */
function without(type: BlockType, { blocks = [], symbols = [] }: Places) {
  const all = [...new Array(lengthOf(type)).keys()];
  checkPlaces('block', blocks, type.length);
  checkPlaces('symbol', symbols, all.length);
  const byBlock = blocksOf(type, all);
  const gone = new Set([...symbols, ...blocks.flatMap((block) => byBlock[block])]);
  const rest = byBlock
    .map((block) => block.filter((at) => !gone.has(at)))
    .filter((block) => block.length > 0);
  if (rest.length === 0) throw new InputError('that would remove every symbol of the code');
  return { gone: [...gone], kept: rest.flat(), type: rest.map((block) => block.length) };
}

function columnsOf(matrix: Matrix<number>, places: readonly number[]): number[][] {
  return matrix.map((row) => places.map((place) => row[place]));
}

/** Deletes these places from every codeword. The checks that remain are those that never looked at them. */
export function puncture(code: BlockCode, places: Places): BlockCode {
  const { gone, kept, type } = without(code.type, places);
  const { rows, pivots } = reduceRows(code.field, columnsOf(code.checkMatrix, [...gone, ...kept]));
  const checkMatrix = rows.filter((_, i) => pivots[i] >= gone.length).map((row) => row.slice(gone.length));
  return { field: code.field, type, checkMatrix };
}

/** Keeps the codewords that are zero at these places, and deletes the places. */
export function shorten(code: BlockCode, places: Places): BlockCode {
  const { kept, type } = without(code.type, places);
  return checkedBy(code.field, type, columnsOf(code.checkMatrix, kept));
}

function sharedField(a: BlockCode, b: BlockCode): GaloisField {
  if (a.field.size === b.field.size) return a.field;
  throw new InputError(
    `the codes must share a field, but lie over GF(${a.field.size}) and GF(${b.field.size})`,
  );
}

export function directSum(a: BlockCode, b: BlockCode): BlockCode {
  const [field, type] = [sharedField(a, b), a.type.concat(b.type)];
  refuseAbove(MOST_SYMBOLS, lengthOf(type), 'the sum', 'symbols');
  refuseLargeMatrix(a.checkMatrix.length + b.checkMatrix.length, lengthOf(type), 'check matrix');
  const [before, after] = [a, b].map((code) => new Array<number>(lengthOf(code.type)).fill(0));
  const checkMatrix = [
    ...a.checkMatrix.map((row) => row.concat(after)),
    ...b.checkMatrix.map((row) => before.concat(row)),
  ];
  return { field, type, checkMatrix };
}

function kronecker(field: GaloisField, a: Matrix<number>, b: Matrix<number>): number[][] {
  return a.flatMap((left) => b.map((right) => left.flatMap((x) => right.map((y) => field.multiply(x, y)))));
}

export const TENSOR_KINDS = ['check', 'generator'] as const;

/**
 * The code of A ⊗ B, for the two check matrices or the two generator matrices. Each symbol of `a` becomes a word's
 * length of `b`. That is one block by checks, while by generators the blocks of `a` stay whole.
 */
export function tensorProduct(a: BlockCode, b: BlockCode, by: (typeof TENSOR_KINDS)[number]): BlockCode {
  const [field, outer, inner] = [sharedField(a, b), lengthOf(a.type), lengthOf(b.type)];
  const n = outer * inner;
  refuseAbove(MOST_SYMBOLS, n, 'the product', 'symbols');
  if (by === 'check') {
    refuseLargeMatrix(a.checkMatrix.length * b.checkMatrix.length, n, 'check matrix');
    const checkMatrix = kronecker(field, a.checkMatrix, b.checkMatrix);
    return { field, type: new Array<number>(outer).fill(inner), checkMatrix };
  }
  const k = dimensionOf(a) * dimensionOf(b);
  refuseLargeMatrix(n - k, n, 'check matrix');
  refuseLargeMatrix(k, n, 'generator matrix');
  const type = a.type.map((size) => size * inner);
  return generatedBy(field, type, kronecker(field, generatorOf(a), generatorOf(b)));
}

/** The same words in other blocks. */
export function retyped(code: BlockCode, type: BlockType): BlockCode {
  if (lengthOf(type) === lengthOf(code.type)) return { ...code, type };
  throw new InputError(`the type must have the code's length, ${lengthOf(code.type)}, not ${lengthOf(type)}`);
}

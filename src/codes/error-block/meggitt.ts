import { digitsOf } from '../../algebra/irreducible.js';
import { combineRows, type Matrix, reduceRows, transpose } from '../../algebra/matrix.js';
import { InputError, refuseAbove } from '../../errors.js';
import { packingRadius } from '../packing-radius.js';
import { type BlockCode, sizeOf, syndromeOf } from './code.js';
import { ballSize } from './counting.js';
import { constantOf, shifted } from './cyclic.js';
import { distanceOf } from './distance.js';
import { blocksOf, lengthOf } from './partition.js';

const MOST_TABLE_SYMBOLS = 2 ** 24;
const MOST_PATTERNS = 2 ** 20;

/**
 * Corrects a constacyclic code up to its packing radius. The table holds only the errors that touch the last block.
 * The syndrome is shifted, as the word would be, so that every block comes last once.
 */
export class MeggittDecoder {
  readonly radius: number;
  /** From a syndrome to the packed error in the last block. */
  readonly table = new Map<string, number>();
  /** With a reduced check matrix, in which a syndrome is a word that is zero outside the pivots. */
  private readonly code: BlockCode;
  private readonly blockColumns: Matrix<number>[];
  /** Row i is what a shift makes of the syndrome with a single 1 at i. */
  private readonly shift: Matrix<number>;

  constructor(code: BlockCode) {
    const { field, type } = code;
    const constant = constantOf(code);
    if (constant === null) {
      throw new InputError('the Meggitt decoder needs a cyclic or constacyclic code, and this is neither');
    }
    const { rows, pivots } = reduceRows(field, code.checkMatrix);
    this.code = { field, type, checkMatrix: rows };
    const distance = distanceOf(code);
    this.radius = distance === null ? type.length : packingRadius(distance);
    this.blockColumns = blocksOf(type, transpose(rows));
    const zero = new Array<number>(lengthOf(type)).fill(0);
    this.shift = pivots.map((at) =>
      syndromeOf(this.code, shifted(field, zero.with(at, 1), type[0], constant)),
    );
    if (this.radius > 0) this.fillTable();
  }

  /** The codeword within the packing radius, if there is one. */
  decode(word: readonly number[]): number[] | undefined {
    const { field, type } = this.code;
    const blocks = blocksOf(type, word);
    let syndrome = syndromeOf(this.code, word);
    for (let place = type.length - 1; syndrome.some((symbol) => symbol !== 0); place--) {
      if (place < 0) return undefined;
      const error = this.table.get(syndrome.join());
      if (error !== undefined) {
        const correction = digitsOf(error, field.size, type[0]).map((symbol) => field.negate(symbol));
        blocks[place] = blocks[place].map((symbol, i) => field.add(symbol, correction[i]));
        syndrome = this.withError(syndrome, type.length - 1, correction);
      }
      syndrome = combineRows(field, syndrome, this.shift);
    }
    return blocks.flat();
  }

  private withError(syndrome: readonly number[], place: number, error: readonly number[]): number[] {
    return combineRows(this.code.field, [1, ...error], [syndrome, ...this.blockColumns[place]]);
  }

  private fillTable(): void {
    const { field, type, checkMatrix } = this.code;
    const values = sizeOf(field, type[0]) - 1n;
    const patterns = values * ballSize(field.size, type.slice(1), this.radius - 1);
    refuseAbove(MOST_PATTERNS, patterns, "the Meggitt decoder's table", 'errors');
    refuseAbove(
      MOST_TABLE_SYMBOLS,
      patterns * BigInt(checkMatrix.length),
      "the Meggitt decoder's table",
      'symbols',
    );
    const errors = Array.from({ length: Number(values) }, (_, i) => digitsOf(i + 1, field.size, type[0]));
    const enter = (syndrome: number[], last: number, before: number, more: number): void => {
      this.table.set(syndrome.join(), last);
      for (let place = 0; more > 0 && place < before; place++) {
        for (const error of errors) enter(this.withError(syndrome, place, error), last, place, more - 1);
      }
    };
    const [zero, lastPlace] = [checkMatrix.map(() => 0), type.length - 1];
    for (const [i, error] of errors.entries()) {
      enter(this.withError(zero, lastPlace, error), i + 1, lastPlace, this.radius - 1);
    }
  }
}

import { dotProduct, type Matrix, reduceRows } from '../../algebra/matrix.js';
import type { BlockCode } from './code.js';
import { lengthOf } from './partition.js';

/** Systematic: the checks take the first independent columns of the check matrix, and the message takes the rest. */
export class Encoder {
  private readonly rows: Matrix<number>;
  private readonly checkPlaces: number[];
  private readonly messagePlaces: number[];

  constructor(private readonly code: BlockCode) {
    ({ rows: this.rows, pivots: this.checkPlaces } = reduceRows(code.field, code.checkMatrix));
    const taken = new Set(this.checkPlaces);
    this.messagePlaces = [...new Array(lengthOf(code.type)).keys()].filter((place) => !taken.has(place));
  }

  encode(message: readonly number[]): number[] {
    const { field, type } = this.code;
    const word = new Array<number>(lengthOf(type)).fill(0);
    for (const [i, place] of this.messagePlaces.entries()) word[place] = message[i];
    for (const [i, place] of this.checkPlaces.entries()) {
      word[place] = field.negate(dotProduct(field, this.rows[i], word));
    }
    return word;
  }

  messageOf(codeword: readonly number[]): number[] {
    return this.messagePlaces.map((place) => codeword[place]);
  }
}

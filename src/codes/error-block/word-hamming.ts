import type { WordField } from './word-field.js';

/** The block at `place` is to be xored with `error`. */
export interface BlockError {
  place: number;
  error: bigint;
}

/**
 * The binary π-Hamming code with blocks of b bits and 2b checks, shortened to `blocks` blocks. Over GF(2^b) its check
 * matrix has the columns (1, j) for data block j = 1, 2, …, and then (1, 0) and (0, 1). A syndrome is one number,
 * with the second row in its high half.
 */
export class WordHamming {
  private readonly shift: bigint;

  constructor(
    readonly field: WordField,
    readonly blocks: number,
  ) {
    this.shift = BigInt(field.bits);
  }

  syndromeAt(place: number, value: bigint): bigint {
    if (place === this.blocks - 1) return value << this.shift;
    return value | (this.field.multiply(value, this.locatorOf(place)) << this.shift);
  }

  syndromeOf(values: readonly bigint[]): bigint {
    return values.reduce((sum, value, place) => sum ^ this.syndromeAt(place, value), 0n);
  }

  /** The two last blocks of the codeword that begins with `data`. */
  parityOf(data: readonly bigint[]): [bigint, bigint] {
    return this.rowsOf(this.syndromeOf(data));
  }

  /** The error of π-weight 0 or 1 that has this syndrome, if there is one. */
  locate(syndrome: bigint): BlockError[] | undefined {
    const [sum, moment] = this.rowsOf(syndrome);
    if (sum === 0n) return moment === 0n ? [] : [{ place: this.blocks - 1, error: moment }];
    if (moment === 0n) return [{ place: this.blocks - 2, error: sum }];
    const locator = this.field.divide(moment, sum);
    return locator <= this.blocks - 2 ? [{ place: Number(locator) - 1, error: sum }] : undefined;
  }

  /** The errors in two different blocks that have this syndrome. They always exist, and either may be zero. */
  fill(syndrome: bigint, one: number, other: number): BlockError[] {
    const [first, second] = one < other ? [one, other] : [other, one];
    const [sum, moment] = this.rowsOf(syndrome);
    // What is left if the first block takes all of the sum.
    const rest = moment ^ this.field.multiply(sum, this.locatorOf(first));
    const isLast = second === this.blocks - 1;
    const error = isLast
      ? rest
      : this.field.divide(rest, BigInt(this.locatorOf(first) ^ this.locatorOf(second)));
    return [
      { place: first, error: isLast ? sum : sum ^ error },
      { place: second, error },
    ];
  }

  /** Syndrome decoding: one wrong block, or two whose places are known. */
  errorsOf(values: readonly bigint[], erased: readonly number[]): BlockError[] | undefined {
    if (erased.length > 2) return undefined;
    const syndrome = this.syndromeOf(values);
    if (erased.length === 2) return this.fill(syndrome, erased[0], erased[1]);
    const errors = this.locate(syndrome);
    return erased.length === 0 || errors?.every(({ place }) => place === erased[0]) ? errors : undefined;
  }

  private locatorOf(place: number): number {
    return place < this.blocks - 2 ? place + 1 : 0;
  }

  private rowsOf(syndrome: bigint): [bigint, bigint] {
    return [syndrome & (this.field.size - 1n), syndrome >> this.shift];
  }
}

import { galoisField } from '../../algebra/galois-field.js';
import { parity } from '../../algebra/gf2-matrix.js';
import { reduceRows, transpose } from '../../algebra/matrix.js';
import { cyclicModulus, divide, greatestCommonDivisor } from '../../algebra/polynomial.js';
import { InputError, quote, refuseAbove } from '../../errors.js';
import { coefficientsOf, polynomialOf } from './binary-polynomial.js';
import { correlations } from './correlations.js';

export const LONGEST_CODE = 4096;
/** Weights and decoding each take one transform of this size. */
const MOST_CODEWORDS = 2 ** 22;

/** (x^m − 1) / gcd(x^m − 1, all blocks). Its degree is the dimension. */
function checkPolynomialOf(m: number, blocks: readonly number[][]): number[] {
  const field = galoisField(2);
  const modulus = cyclicModulus(field, m);
  const common = blocks.reduce((divisor, block) => greatestCommonDivisor(field, divisor, block), modulus);
  return divide(field, modulus, common).quotient;
}

/**
 * The binary code that m × m circulants span when they stand side by side. Each polynomial is the first row of one.
 * A message is a number of k bits, whose top bit takes the first row of the reduced echelon form.
 */
export class QuasiCyclicCode {
  readonly n: number;
  readonly k: number;
  readonly checkPolynomial: bigint;
  /** Bit j of a codeword is the parity of `message & columns[j]`. */
  readonly columns: readonly number[];
  /** Where the message's bits stand in its codeword. */
  readonly messagePlaces: readonly number[];
  private counted: ReadonlyMap<number, number> | undefined;

  constructor(
    readonly m: number,
    readonly polynomials: readonly bigint[],
  ) {
    this.n = m * polynomials.length;
    refuseAbove(LONGEST_CODE, this.n, 'a codeword', 'bits');
    const tooLong = polynomials.find((polynomial) => polynomial >> BigInt(m) !== 0n);
    if (tooLong) {
      throw new InputError(`the polynomial ${quote(tooLong.toString(8))} has more than m = ${m} bits`);
    }
    const blocks = polynomials.map((polynomial) => coefficientsOf(polynomial, m));
    const check = checkPolynomialOf(m, blocks);
    this.checkPolynomial = polynomialOf(check);
    this.k = check.length - 1;
    if (this.k === 0) throw new InputError('a code needs a polynomial that is not 0');
    refuseAbove(MOST_CODEWORDS, 1n << BigInt(this.k), `the [${this.n},${this.k}] code`, 'codewords');

    // The check polynomial gives every later row of the circulants from the first k.
    const shifts = Array.from({ length: this.k }, (_, shift) =>
      blocks.flatMap((block) => [...block.slice(m - shift), ...block.slice(0, m - shift)]),
    );
    const { rows, pivots } = reduceRows(galoisField(2), shifts);
    this.columns = transpose(rows).map((column) => column.reduce((bits, bit) => 2 * bits + bit));
    this.messagePlaces = pivots;
  }

  /** How many codewords have each weight that occurs, the lightest first. */
  get weights(): ReadonlyMap<number, number> {
    if (!this.counted) {
      const counts = new Array<number>(this.n + 1).fill(0);
      const zeroWord = new Float64Array(this.n).fill(1);
      for (const agreement of correlations(this.columns, this.k, zeroWord))
        counts[(this.n - agreement) / 2]++;
      this.counted = new Map([...counts.entries()].filter(([, count]) => count > 0));
    }
    return this.counted;
  }

  get distance(): number {
    return [...this.weights.keys()][1];
  }

  encode(message: number): number[] {
    return this.columns.map((column) => parity(message & column));
  }
}

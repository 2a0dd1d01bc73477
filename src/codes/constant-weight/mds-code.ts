// Symbol i of a word is Σ u_j·α^(ij), where α has order n. A Berlekamp-Justesen code has α and u_j in GF(q²), and
// adds to each term but u_0 its conjugate. The numbering of the words goes on air, and must never change.
import { type GaloisField, galoisField } from '../../algebra/galois-field.js';
import type { SymbolCode } from './code.js';

export type MdsFamily = 'Reed-Solomon' | 'Berlekamp-Justesen';

/**
 * Rotating a word multiplies u_1 by a power of α, and adding a constant changes u_0. So 'quasi-permutable' lets
 * u_1 take no two values of one coset of α, and 'permutable' fixes u_1 = 1 and u_0 = 0.
 */
export type Selection = 'all' | 'quasi-permutable' | 'permutable';

/** The size of the field in which α lies. */
export function rootFieldSize(family: MdsFamily, q: number): number {
  return family === 'Reed-Solomon' ? q : q * q;
}

/** With their negatives, a Berlekamp-Justesen code's are k in equal steps, which makes it MDS. */
function frequenciesOf(family: MdsFamily, k: number): number[] {
  if (family === 'Reed-Solomon') return Array.from({ length: k }, (_, j) => j);
  if (k % 2 === 1) return Array.from({ length: (k + 1) / 2 }, (_, j) => j);
  return Array.from({ length: k / 2 }, (_, j) => 2 * j + 1);
}

/** The digits of an index, least significant first, each with its own radix. */
function mixedDigitsOf(index: number, radices: readonly number[]): number[] {
  let rest = index;
  return radices.map((radix) => {
    const digit = rest % radix;
    rest = (rest - digit) / radix;
    return digit;
  });
}

/** GF(q) inside the field of α. A symbol is an element's place among the q, in ascending order. */
function alphabetIn(field: GaloisField, q: number): { elements: number[]; symbols: Int32Array } {
  const stride = (field.size - 1) / (q - 1);
  const elements = [0, ...Array.from({ length: q - 1 }, (_, i) => field.exp(stride * i))];
  const symbols = new Int32Array(field.size);
  for (const [symbol, element] of elements.sort((a, b) => a - b).entries()) symbols[element] = symbol;
  return { elements, symbols };
}

/** It builds no field until a word is asked for, so the planner can weigh many. */
export class MdsCode implements SymbolCode {
  readonly distance: number;
  readonly count: bigint;
  private readonly frequencies: number[];
  /** How many values each u_j takes. */
  private readonly radices: number[];
  private alphabet?: ReturnType<typeof alphabetIn>;

  constructor(
    private readonly family: MdsFamily,
    private readonly selection: Selection,
    private readonly q: number,
    readonly n: number,
    readonly k: number,
  ) {
    this.distance = n - k + 1;
    this.frequencies = frequenciesOf(family, k);
    this.radices = this.frequencies.map((frequency) => this.radixAt(frequency));
    this.count = this.radices.reduce((product, radix) => product * BigInt(radix), 1n);
  }

  symbolsOf(index: number): number[] {
    const { q, n } = this;
    const field = galoisField(rootFieldSize(this.family, q));
    this.alphabet ??= alphabetIn(field, q);
    const { elements, symbols } = this.alphabet;
    const logOfAlpha = (field.size - 1) / n;
    const sums = new Array<number>(n).fill(0);
    let constant = 0;
    for (const [place, digit] of mixedDigitsOf(index, this.radices).entries()) {
      const frequency = this.frequencies[place];
      const coefficient = frequency === 1 && this.selection !== 'all' ? field.exp(digit) : digit;
      if (frequency === 0) constant = elements[digit];
      else if (coefficient !== 0) {
        const log = field.log(coefficient);
        for (let i = 0; i < n; i++) sums[i] = field.add(sums[i], field.exp(log + logOfAlpha * frequency * i));
      }
    }
    return sums.map((sum) => {
      const inAlphabet = field.size === q ? sum : field.add(sum, field.power(sum, q));
      return symbols[field.add(inAlphabet, constant)];
    });
  }

  private radixAt(frequency: number): number {
    const { family, selection, q, n } = this;
    if (frequency === 0) return selection === 'permutable' ? 1 : q;
    if (frequency > 1 || selection === 'all') return rootFieldSize(family, q);
    if (selection === 'permutable' || family === 'Reed-Solomon') return 1;
    // Construction 4 promises q values, but α has only q − 1 cosets in GF(q²) when n = q + 1.
    return Math.min(q, (q * q - 1) / n);
  }
}

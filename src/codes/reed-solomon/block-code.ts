import { lagrangeBasis } from '../../algebra/polynomial.js';
import { type PrimeField, primeField, type Residue } from '../../algebra/prime-field.js';
import { largestPrimeUpTo } from '../../algebra/primes.js';
import { SHORT_PRIME_LIMIT, ShortSyndromes } from './short-syndromes.js';

export const MOST_PARITY = 128;
const MOST_BLOCK_WORDS = 1024;

/**
 * The Reed-Solomon codes of one field. A block lists its parity symbols and then its data, and the symbol at
 * place i has the locator x = i + 1. In a codeword, Σ symbol·x^j = 0 for every j below the number of parity symbols.
 */
export class BlockCode {
  readonly longest: number;
  /** The locator of each place. */
  readonly locators: Residue[];
  readonly natsPerSymbol: number;
  private readonly powerRows: Residue[][];
  private readonly parityBases: Residue[][][] = [];
  private shortSyndromes?: ShortSyndromes;

  constructor(readonly field: PrimeField) {
    this.longest = Math.min(Number(field.order) - 1, MOST_BLOCK_WORDS);
    this.locators = Array.from({ length: this.longest }, (_, place) => field.of(place + 1));
    this.natsPerSymbol = Math.log(Number(field.order));
    this.powerRows = [this.locators.map(() => field.one)];
  }

  /** Of symbols that start at the place `first`, with zeros elsewhere. */
  syndromes(symbols: readonly Residue[], first: number, parity: number): Residue[] {
    if (this.field.order < SHORT_PRIME_LIMIT) {
      this.shortSyndromes ??= new ShortSyndromes(Number(this.field.order), MOST_PARITY);
      return this.shortSyndromes.of(symbols, first, parity);
    }
    const syndromes = [];
    for (let j = 0; j < parity; j++) syndromes.push(this.field.dot(symbols, this.powers(j), first));
    return syndromes;
  }

  parityOf(data: readonly Residue[], parity: number): Residue[] {
    const { field } = this;
    const syndromes = this.syndromes(data, parity, parity);
    this.parityBases[parity] ??= lagrangeBasis(field, this.locators.slice(0, parity));
    return this.parityBases[parity].map((row) => field.subtract(field.zero, field.dot(row, syndromes, 0)));
  }

  /** The errors at these places that give the first syndromes, one for each place. */
  errorsAt(places: readonly number[], syndromes: readonly Residue[]): Residue[] {
    return lagrangeBasis(this.field, this.locatorsOf(places)).map((row) => this.field.dot(row, syndromes, 0));
  }

  locatorsOf(places: readonly number[]): Residue[] {
    return places.map((place) => this.locators[place]);
  }

  /** Of all locators. */
  powers(exponent: number): readonly Residue[] {
    const { field, locators, powerRows } = this;
    while (powerRows.length <= exponent) {
      powerRows.push(powerRows[powerRows.length - 1].map((power, i) => field.multiply(power, locators[i])));
    }
    return powerRows[exponent];
  }
}

const blockCodes = new Map<bigint, BlockCode>();

/** Over the largest prime field that so many words can carry. */
export function blockCodeFor(words: bigint): BlockCode {
  const code = blockCodes.get(words) ?? new BlockCode(primeField(largestPrimeUpTo(words)));
  blockCodes.set(words, code);
  return code;
}

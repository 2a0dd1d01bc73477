import type { Residue } from '../../algebra/prime-field.js';
import { Workspace } from '../../dsp/workspace.js';

/** Below this, a block's sum of products fits in 31 bits. */
export const SHORT_PRIME_LIMIT = 1024n;

/** The syndromes of the default code, eight products at a time, since its transmitter has little else to do. */
export class ShortSyndromes {
  private readonly workspace: Workspace;
  private readonly rowLength: number;
  private readonly powers: Int16Array;
  private readonly symbols: Int16Array;
  private readonly results: Uint32Array;

  constructor(
    private readonly prime: number,
    mostParity: number,
  ) {
    const rowLength = 8 * Math.ceil(prime / 8);
    this.rowLength = rowLength;
    this.workspace = new Workspace(2 * rowLength * mostParity);
    this.powers = this.workspace.shorts(rowLength * mostParity).fill(1, 0, rowLength);
    this.symbols = this.workspace.shorts(rowLength);
    this.results = this.workspace.integers(mostParity);
    for (let at = rowLength; at < this.powers.length; at++) {
      this.powers[at] = (this.powers[at - rowLength] * ((at % rowLength) + 1)) % prime;
    }
  }

  /** Of symbols that start at the place `first`, with zeros elsewhere. */
  of(values: readonly Residue[], first: number, parity: number): number[] {
    const { powers, rowLength, symbols, results } = this;
    const length = 8 * Math.ceil((first + values.length) / 8);
    symbols.fill(0, 0, length);
    for (let i = 0; i < values.length; i++) symbols[first + i] = Number(values[i]);
    const { shortDots } = this.workspace.kernels;
    shortDots(
      powers.byteOffset,
      rowLength,
      parity,
      symbols.byteOffset,
      length,
      this.prime,
      results.byteOffset,
    );
    const syndromes = [];
    for (let j = 0; j < parity; j++) syndromes.push(results[j] | 0);
    return syndromes;
  }
}

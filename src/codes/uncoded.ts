import { Workspace } from '../dsp/workspace.js';
import { signsOf, signsToHex } from './signs.js';
import { type Decision, MOST_CANDIDATES, type ScoredWord, WORD_CHIPS, type WordCode } from './word-code.js';

/** Plain multi-code CDMA: the 256 bits of the index are the codeword, and there is no key. */
export class Uncoded implements WordCode {
  readonly words = 1n << BigInt(WORD_CHIPS);
  readonly distance = 1;
  readonly constantAmplitude = false;
  private readonly workspace = new Workspace();
  private readonly values = this.workspace.floats(WORD_CHIPS);

  codeword(index: bigint): Int8Array {
    return signsOf(index, WORD_CHIPS);
  }

  spread(index: bigint, _key: number, chips: Float32Array): void {
    chips.set(this.transform(this.codeword(index)));
  }

  decode(softChips: Float32Array): bigint {
    return BigInt(`0x${signsToHex(this.transform(softChips))}`);
  }

  decide(softChips: Float32Array): Decision {
    const index = this.decode(softChips);
    const sizes = Array.from(this.values, Math.abs);
    // The next-best word flips the least certain sign.
    return { index, score: sizes.reduce((sum, size) => sum + size), margin: 2 * Math.min(...sizes) };
  }

  /** The best word, and those that differ from it in one sign. */
  candidates(softChips: Float32Array, _key: number, reach: number): ScoredWord[] {
    const { index, score } = this.decide(softChips);
    const flips = Array.from(this.values, (value, place) => ({ place, loss: 2 * Math.abs(value) }))
      .filter(({ loss }) => loss <= reach)
      .sort((a, b) => a.loss - b.loss)
      .slice(0, MOST_CANDIDATES - 1)
      .map(({ place, loss }) => ({
        index: index ^ (1n << BigInt(WORD_CHIPS - 1 - place)),
        score: score - loss,
      }));
    return [{ index, score }, ...flips];
  }

  private transform(input: ArrayLike<number>): Float32Array {
    this.values.set(input);
    this.workspace.kernels.walsh256(this.values.byteOffset);
    return this.values;
  }
}

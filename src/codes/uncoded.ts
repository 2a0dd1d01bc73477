import { Workspace } from '../dsp/workspace.js';
import { signsOf, signsToHex } from './signs.js';
import { type Decision, WORD_CHIPS, type WordCode } from './word-code.js';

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

  private transform(input: ArrayLike<number>): Float32Array {
    this.values.set(input);
    this.workspace.kernels.walsh256(this.values.byteOffset);
    return this.values;
  }
}

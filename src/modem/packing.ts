import { whiten } from './scrambler.js';

/** Turns bytes into word indices and back: a block of bits is a number, and the words are its digits. */
export class Packer {
  /** How many bits a block of 0 to `blockWords` words holds. */
  private readonly capacity: number[];

  /** Most codes have no whole number of bits a word. Packing n at a time wastes under 1/n bit on each. */
  constructor(
    private readonly base: bigint,
    private readonly blockWords: number,
  ) {
    this.capacity = Array.from(
      { length: blockWords + 1 },
      (_, words) => (this.base ** BigInt(words)).toString(2).length - 1,
    );
  }

  wordsFor(bitCount: number): number {
    const blockBits = this.capacity[this.blockWords];
    const rest = bitCount % blockBits;
    return (
      this.blockWords * Math.floor(bitCount / blockBits) + this.capacity.findIndex((bits) => bits >= rest)
    );
  }

  /** Bits that do not fit in `wordCount` words are left out. */
  pack(bytes: Uint8Array, wordCount: number): bigint[] {
    const indices = new Array<bigint>(wordCount);
    const padded = new Uint8Array(bytes.length + Math.ceil(this.capacity[1] / 8) + 1);
    padded.set(bytes);
    const source = whiten(padded);
    let next = 0;
    let held = 0n;
    let heldBits = 0;
    for (let first = 0; first < indices.length; first += this.blockWords) {
      const words = Math.min(this.blockWords, indices.length - first);
      for (; heldBits < this.capacity[words]; heldBits += 8) held = (held << 8n) | BigInt(source[next++]);
      heldBits -= this.capacity[words];
      let block = held >> BigInt(heldBits);
      held = BigInt.asUintN(heldBits, held);
      for (let word = first + words - 1; word >= first; word--) {
        indices[word] = block % this.base;
        block /= this.base;
      }
    }
    return indices;
  }

  unpack(indices: readonly bigint[], byteCount: number): Uint8Array {
    const bytes = new Uint8Array(byteCount);
    let next = 0;
    let held = 0n;
    let heldBits = 0;
    for (let first = 0; first < indices.length; first += this.blockWords) {
      const digits = indices.slice(first, first + this.blockWords);
      const bits = this.capacity[digits.length];
      const block = digits.reduce((value, digit) => value * this.base + digit, 0n);
      held = (BigInt.asUintN(heldBits, held) << BigInt(bits)) | BigInt.asUintN(bits, block);
      heldBits += bits;
      while (heldBits >= 8 && next < byteCount) {
        heldBits -= 8;
        bytes[next++] = Number((held >> BigInt(heldBits)) & 255n);
      }
    }
    if (next < byteCount) bytes[next] = Number(BigInt.asUintN(heldBits, held)) << (8 - heldBits);
    return whiten(bytes);
  }
}

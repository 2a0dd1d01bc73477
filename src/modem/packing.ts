import { bitLength } from '../algebra/logarithm.js';
import { whiten } from './scrambler.js';

/** Turns bytes into word indices and back: a block of bits is a number, and the words are its digits. */
export class Packer {
  /** How many bits a block of 0 to `blockWords` words holds. */
  private readonly capacity: number[];
  private readonly powers: bigint[];
  /** Digits are taken in runs that fit a machine word, where bigints are far quicker. */
  private readonly runWords: number;

  /** Most codes have no whole number of bits a word. Packing n at a time wastes under 1/n bit on each. */
  constructor(
    private readonly base: bigint,
    private readonly blockWords: number,
  ) {
    this.powers = Array.from({ length: blockWords + 1 }, (_, words) => base ** BigInt(words));
    this.capacity = this.powers.map((power) => bitLength(power) - 1);
    this.runWords = Math.max(
      1,
      this.capacity.findLastIndex((bits) => bits < 62),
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
    const padded = new Uint8Array(bytes.length + Math.ceil(this.capacity[1] / 8) + 4);
    padded.set(bytes);
    whiten(padded);
    let next = 0;
    let held = 0n;
    let heldBits = 0;
    for (let first = 0; first < wordCount; first += this.blockWords) {
      const words = Math.min(this.blockWords, wordCount - first);
      for (; heldBits < this.capacity[words]; heldBits += 24, next += 3) {
        held = (held << 24n) | BigInt((padded[next] << 16) | (padded[next + 1] << 8) | padded[next + 2]);
      }
      heldBits -= this.capacity[words];
      this.writeDigits(held >> BigInt(heldBits), indices, first, first + words);
      held = BigInt.asUintN(heldBits, held);
    }
    return indices;
  }

  unpack(indices: readonly bigint[], byteCount: number): Uint8Array {
    const bytes = new Uint8Array(byteCount);
    let next = 0;
    let held = 0n;
    let heldBits = 0;
    // A typed array ignores what is written past its end.
    const write = (threeBytes: number): void => {
      bytes[next++] = threeBytes >> 16;
      bytes[next++] = threeBytes >> 8;
      bytes[next++] = threeBytes;
    };
    for (let first = 0; first < indices.length; first += this.blockWords) {
      const words = Math.min(this.blockWords, indices.length - first);
      const bits = this.capacity[words];
      const block = BigInt.asUintN(bits, this.numberOf(indices, first, first + words));
      held = (BigInt.asUintN(heldBits, held) << BigInt(bits)) | block;
      for (heldBits += bits; heldBits >= 24; heldBits -= 24) {
        write(Number(BigInt.asUintN(24, held >> BigInt(heldBits - 24))));
      }
    }
    write(Number(BigInt.asUintN(heldBits, held)) << (24 - heldBits));
    return whiten(bytes);
  }

  private writeDigits(block: bigint, digits: bigint[], first: number, end: number): void {
    const { base, runWords } = this;
    let rest = block;
    for (let word = end - 1; word >= first; ) {
      let run = rest % this.powers[runWords];
      rest /= this.powers[runWords];
      // A base over 64 bits must stay out of this loop: once it has seen one, V8 runs it slowly for every code.
      for (const top = Math.max(word - runWords + 1, first); word > top; word--) {
        digits[word] = run % base;
        run /= base;
      }
      digits[word--] = run;
    }
  }

  private numberOf(digits: readonly bigint[], first: number, end: number): bigint {
    let block = 0n;
    for (let word = first; word < end; ) {
      const length = Math.min(this.runWords, end - word);
      let run = 0n;
      for (const after = word + length; word < after; word++) run = run * this.base + digits[word];
      block = block * this.powers[length] + run;
    }
    return block;
  }
}

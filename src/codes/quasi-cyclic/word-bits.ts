import { bitLength } from '../../algebra/logarithm.js';
import type { Belief } from '../belief.js';

/** No word is so certain that the other bits of a codeword cannot outvote it. */
const LEAST_DOUBT = 1e-6;

/** Between the words of an inner code and a stream of bits, the top bit of each word first. */
export class WordBits {
  readonly bitsPerWord: number;
  /** Only the words below this are sent. */
  readonly base: bigint;
  private readonly sentShare: number;

  constructor(words: bigint) {
    this.bitsPerWord = bitLength(words) - 1;
    this.base = 1n << BigInt(this.bitsPerWord);
    this.sentShare = Number(this.base) / Number(words);
  }

  bitsOf(indices: readonly bigint[]): Uint8Array {
    const bits = new Uint8Array(indices.length * this.bitsPerWord);
    indices.forEach((index, word) => {
      const digits = this.digitsOf(index);
      for (let i = 0; i < digits.length; i++) bits[word * digits.length + i] = digits[i] === '1' ? 1 : 0;
    });
    return bits;
  }

  /** Of a whole number of words. */
  indicesOf(bits: Uint8Array): bigint[] {
    const size = this.bitsPerWord;
    return Array.from({ length: bits.length / size }, (_, word) =>
      BigInt(`0b${bits.subarray(word * size, (word + 1) * size).join('')}`),
    );
  }

  /** +1 for 0 and −1 for 1. A word that cannot have been sent gives 0. */
  signsOf(indices: readonly bigint[]): Float64Array {
    const signs = new Float64Array(this.bitsOf(indices));
    return signs.map((bit, at) => (indices[Math.floor(at / this.bitsPerWord)] < this.base ? 1 - 2 * bit : 0));
  }

  /** ln P(0)/P(1) of each bit. The words that a belief does not list count as much for 0 as for 1. */
  logLikelihoodsOf(words: readonly Belief[]): Float64Array {
    const size = this.bitsPerWord;
    const nats = new Float64Array(words.length * size);
    const [zero, one] = [new Float64Array(size), new Float64Array(size)];
    words.forEach(({ indices, chances }, word) => {
      const unlisted = chances.reduce((rest, chance) => rest - chance, 1);
      zero.fill((Math.max(unlisted, LEAST_DOUBT) * this.sentShare) / 2);
      one.set(zero);
      indices.forEach((index, rank) => {
        if (index >= this.base) return;
        const digits = this.digitsOf(index);
        for (let i = 0; i < size; i++) (digits[i] === '1' ? one : zero)[i] += chances[rank];
      });
      for (let i = 0; i < size; i++) nats[word * size + i] = Math.log(zero[i] / one[i]);
    });
    return nats;
  }

  private digitsOf(index: bigint): string {
    return BigInt.asUintN(this.bitsPerWord, index).toString(2).padStart(this.bitsPerWord, '0');
  }
}

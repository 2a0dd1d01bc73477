import { parity } from '../../algebra/gf2-matrix.js';
import type { Belief } from '../belief.js';
import { likeliestReadings } from '../likeliest.js';
import type { OuterCode } from '../outer-code.js';
import type { QuasiCyclicCode } from './code.js';
import { bestMessages, correlations } from './correlations.js';
import { Interleaver } from './interleaver.js';
import { WordBits } from './word-bits.js';

const MESSAGES_A_CODEWORD = 16;
const MOST_OFFERS = 128;
/** All messages this far below the best add under 2% to the sum of the likelihoods. */
const NEGLIGIBLE_NATS = 13;

/** The likeliest messages, from the correlations with log-likelihood ratios, half of which is a log-likelihood. */
function beliefOfScores(scores: readonly number[]): Belief {
  const list = bestMessages(scores, MESSAGES_A_CODEWORD);
  const best = list[0].score;
  let total = 0;
  for (const score of scores) if (best - score < 2 * NEGLIGIBLE_NATS) total += Math.exp((score - best) / 2);
  return {
    indices: list.map(({ message }) => BigInt(message)),
    chances: list.map(({ score }) => Math.exp((score - best) / 2) / total),
  };
}

/** A quasi-cyclic code across the bits of a frame's words, laid out as docs/quasi-cyclic-codes.md specifies. */
export class InterleavedCode implements OuterCode {
  readonly base: bigint;
  private readonly wordBits: WordBits;
  /** By the number of a codeword's data bits, the columns of its bits in the order sent. */
  private readonly sentColumns: number[][];

  constructor(
    private readonly code: QuasiCyclicCode,
    innerWords: bigint,
  ) {
    this.wordBits = new WordBits(innerWords);
    this.base = this.wordBits.base;
    const { k, columns, messagePlaces } = code;
    const ofData = messagePlaces.map((place) => columns[place]);
    const ofParity = columns.filter((_, place) => !messagePlaces.includes(place));
    this.sentColumns = Array.from({ length: k + 1 }, (_, dataBits) =>
      [...ofData.slice(0, dataBits), ...ofParity].map((column) => column >> (k - dataBits)),
    );
  }

  wordsFor(dataSymbols: number): number {
    return Math.ceil(this.interleaverFor(dataSymbols).streamBits / this.wordBits.bitsPerWord);
  }

  encode(data: readonly bigint[]): bigint[] {
    const interleaver = this.interleaverFor(data.length);
    const stream = new Uint8Array(this.wordsFor(data.length) * this.wordBits.bitsPerWord);
    stream.set(this.wordBits.bitsOf(data));
    for (let codeword = 0; codeword < interleaver.codewords; codeword++) {
      const dataBits = interleaver.dataBitsOf(codeword);
      const message = interleaver.gather(stream, codeword, dataBits).reduce((bits, bit) => 2 * bits + bit);
      this.sentColumns[dataBits].forEach((column, bit) => {
        stream[interleaver.placeOf(codeword, bit)] = parity(message & column);
      });
    }
    return this.wordBits.indicesOf(stream);
  }

  /** Words that are missing, or that cannot have been sent, are erased: each of their bits is half an error. */
  corrected(indices: readonly bigint[], dataSymbols: number): readonly bigint[] | undefined {
    const interleaver = this.interleaverFor(dataSymbols);
    const signs = this.wordBits.signsOf(indices);
    const { distance } = this.code;
    const messages: bigint[] = [];
    for (let codeword = 0; codeword < interleaver.codewords; codeword++) {
      const [{ message, score }] = bestMessages(this.scoresOf(signs, interleaver, codeword), 1);
      const halfErrors = this.sentColumns[interleaver.dataBitsOf(codeword)].length - score;
      if (halfErrors >= distance) return undefined;
      messages.push(BigInt(message));
    }
    return this.dataOf(messages, interleaver);
  }

  *candidates(words: readonly Belief[], dataSymbols: number): Iterable<readonly bigint[]> {
    const interleaver = this.interleaverFor(dataSymbols);
    const nats = this.wordBits.logLikelihoodsOf(words);
    const beliefs = Array.from({ length: interleaver.codewords }, (_, codeword) =>
      beliefOfScores(this.scoresOf(nats, interleaver, codeword)),
    );
    // The likeliest data is worth a check however unlikely it is. It is also the first of the readings, if any.
    const likeliest = beliefs.map(({ indices }) => indices[0]);
    yield this.dataOf(likeliest, interleaver);
    let offers = 0;
    for (const { indices } of likeliestReadings(beliefs)) {
      if (offers > 0) yield this.dataOf(indices, interleaver);
      if (++offers === MOST_OFFERS) return;
    }
  }

  private interleaverFor(dataSymbols: number): Interleaver {
    return new Interleaver(dataSymbols * this.wordBits.bitsPerWord, this.code);
  }

  private scoresOf(soft: Float64Array, interleaver: Interleaver, codeword: number): number[] {
    const dataBits = interleaver.dataBitsOf(codeword);
    const columns = this.sentColumns[dataBits];
    return correlations(columns, dataBits, interleaver.gather(soft, codeword, columns.length));
  }

  private dataOf(messages: readonly bigint[], interleaver: Interleaver): bigint[] {
    const stream = new Uint8Array(interleaver.dataBits);
    messages.forEach((message, codeword) => {
      for (
        let bit = interleaver.dataBitsOf(codeword) - 1, rest = Number(message);
        bit >= 0;
        bit--, rest >>= 1
      ) {
        stream[interleaver.placeOf(codeword, bit)] = rest & 1;
      }
    });
    return this.wordBits.indicesOf(stream);
  }
}

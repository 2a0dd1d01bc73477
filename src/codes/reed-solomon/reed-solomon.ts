import type { Belief } from '../belief.js';
import type { OuterCode } from '../outer-code.js';
import { type BlockCode, blockCodeFor } from './block-code.js';
import { BlockDecoder, keyOf } from './block-decoder.js';
import { decodeWithin } from './bounded-distance.js';
import { type Correction, ERASED_CHANCE, ReceivedBlock } from './received-block.js';

export const MOST_PARITY = 128;
/**
 * The search pauses when every block has a codeword with so much evidence, in nats, and offers the best few. It ends
 * at a codeword that is certain.
 */
const STAGES = [
  { enough: -2, offers: 4 },
  { enough: 2, offers: 4 },
  { enough: 12, offers: 116 },
];

/**
 * A Reed-Solomon code over the largest prime field that fits a code's words, one symbol a word. The data comes
 * first. A long frame has several blocks, and word w, data or parity, belongs to block w mod blocks.
 */
export class ReedSolomon implements OuterCode {
  readonly base: bigint;
  private readonly code: BlockCode;

  /** @param parity the parity words of each block */
  constructor(
    words: bigint,
    private readonly parity: number,
  ) {
    this.code = blockCodeFor(words);
    this.base = this.code.field.order;
    const most = Math.min(MOST_PARITY, this.code.longest - 1);
    if (!Number.isInteger(parity) || parity < 1 || parity > most) {
      throw new RangeError(`the parity must be a whole number from 1 to ${most}, not ${parity}`);
    }
  }

  wordsFor(dataSymbols: number): number {
    return dataSymbols + this.parity * this.blocksFor(dataSymbols);
  }

  encode(data: readonly bigint[]): bigint[] {
    const { code, parity } = this;
    const blocks = this.blocksFor(data.length);
    const words = data.slice();
    // The first parity word continues the rotation of the data.
    const parities = [];
    for (let turn = 0; turn < blocks; turn++) {
      const symbols = [];
      for (let at = (data.length + turn) % blocks; at < data.length; at += blocks) {
        symbols.push(code.field.of(data[at]));
      }
      parities.push(code.parityOf(symbols, parity));
    }
    for (let j = 0; j < parity; j++) for (const symbols of parities) words.push(BigInt(symbols[j]));
    return words;
  }

  *candidates(words: readonly Belief[], dataSymbols: number): Iterable<readonly bigint[]> {
    const blocks = this.blocksFor(dataSymbols);
    const decoders = Array.from({ length: blocks }, (_, block) => {
      const own = words.filter((_, at) => at % blocks === block);
      const beliefs = [...own.slice(-this.parity), ...own.slice(0, -this.parity)];
      return new BlockDecoder(new ReceivedBlock(this.code, this.parity, beliefs));
    });
    const seen = new Set<string>();
    for (const corrections of combinations(decoders)) {
      const key = corrections.map(keyOf).join(' ');
      if (seen.has(key)) continue;
      seen.add(key);
      const data = corrections.map((correction, block) => decoders[block].block.dataOf(correction));
      yield Array.from({ length: dataSymbols }, (_, at) => data[at % blocks][Math.floor(at / blocks)]);
    }
  }

  private blocksFor(dataSymbols: number): number {
    return Math.ceil(dataSymbols / (this.code.longest - this.parity));
  }
}

/** Choices of one codeword for each block. */
function* combinations(decoders: readonly BlockDecoder[]): Iterable<Correction[]> {
  // What lies within the code's distance comes first, so that no wrong belief can crowd it out.
  for (const chance of [-1, ERASED_CHANCE]) {
    const corrections = [];
    for (const { block } of decoders) {
      const correction = decodeWithin(block, block.placesUpTo(chance));
      if (!correction) break;
      corrections.push(correction);
    }
    if (corrections.length === decoders.length) yield corrections;
  }
  for (const { enough, offers } of STAGES) {
    let best = [{ corrections: [] as Correction[], evidence: 0 }];
    for (const decoder of decoders) {
      const list = decoder.list(enough).slice(0, offers);
      if (list.length === 0) return;
      best = best
        .flatMap(({ corrections, evidence }) =>
          list.map((next) => ({ corrections: [...corrections, next], evidence: evidence + next.evidence })),
        )
        .sort((a, b) => b.evidence - a.evidence)
        .slice(0, offers);
    }
    for (const { corrections } of best) yield corrections;
  }
}

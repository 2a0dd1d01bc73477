import type { Belief } from '../belief.js';
import type { OuterCode, OuterFamily } from '../outer-code.js';
import { bitsPerWord } from '../word-code.js';
import { type BlockCode, blockCodeFor, MOST_PARITY } from './block-code.js';
import { BlockDecoder, keyOf } from './block-decoder.js';
import { decodeWithin } from './bounded-distance.js';
import { type Correction, ERASED_CHANCE, ReceivedBlock } from './received-block.js';

export { MOST_PARITY };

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

  /**
   * @param parity the parity words of each block
   * @param isThorough whether the list decoder may take several times as long
   */
  constructor(
    words: bigint,
    private readonly parity: number,
    private readonly isThorough = false,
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

  corrected(indices: readonly bigint[], dataSymbols: number): readonly bigint[] | undefined {
    const beliefs = indices.map((index) => ({ indices: [index], chances: [1] }));
    const blocks = this.blocksOf(beliefs, dataSymbols);
    const corrections = withinDistance(blocks, -1);
    return corrections && dataOf(blocks, corrections, dataSymbols);
  }

  *candidates(words: readonly Belief[], dataSymbols: number): Iterable<readonly bigint[]> {
    const blocks = this.blocksOf(words, dataSymbols);
    const seen = new Set<string>();
    for (const corrections of combinations(blocks, this.isThorough)) {
      const key = corrections.map(keyOf).join(' ');
      if (seen.has(key)) continue;
      seen.add(key);
      yield dataOf(blocks, corrections, dataSymbols);
    }
  }

  private blocksOf(words: readonly Belief[], dataSymbols: number): ReceivedBlock[] {
    const blocks = this.blocksFor(dataSymbols);
    return Array.from({ length: blocks }, (_, block) => {
      const own = words.filter((_, at) => at % blocks === block);
      return new ReceivedBlock(this.code, this.parity, [
        ...own.slice(-this.parity),
        ...own.slice(0, -this.parity),
      ]);
    });
  }

  private blocksFor(dataSymbols: number): number {
    return Math.ceil(dataSymbols / (this.code.longest - this.parity));
  }
}

/** The parity words a block of the code with this name, if it is Reed-Solomon. */
export function parityOf(name: string): number | undefined {
  return name.startsWith('rs:') ? Number(name.slice('rs:'.length)) : undefined;
}

export const REED_SOLOMON_OUTERS: OuterFamily = {
  names: Array.from({ length: MOST_PARITY }, (_, i) => `rs:${i + 1}`),
  allowed: `rs or rs:N with N from 1 to ${MOST_PARITY} parity words`,
  create(name, inner) {
    // The large codes with a bounded search take 100 µs a word or more themselves.
    const isSlow = inner.decodeBounded !== undefined && bitsPerWord(inner) > 20;
    return new ReedSolomon(inner.words, parityOf(name) ?? 0, isSlow);
  },
};

function dataOf(
  blocks: readonly ReceivedBlock[],
  corrections: readonly Correction[],
  symbols: number,
): bigint[] {
  const data = corrections.map((correction, block) => blocks[block].dataOf(correction));
  return Array.from({ length: symbols }, (_, at) => data[at % blocks.length][Math.floor(at / blocks.length)]);
}

/** A codeword within the code's distance for every block, with the words of at most this chance erased. */
function withinDistance(blocks: readonly ReceivedBlock[], erasedChance: number): Correction[] | undefined {
  const corrections = [];
  for (const block of blocks) {
    const correction = decodeWithin(block, block.placesUpTo(erasedChance));
    if (!correction) return undefined;
    corrections.push(correction);
  }
  return corrections;
}

/** Choices of one codeword for each block. */
function* combinations(blocks: readonly ReceivedBlock[], isThorough: boolean): Iterable<Correction[]> {
  // What lies within the code's distance comes first, so that no wrong belief can crowd it out.
  for (const chance of [-1, ERASED_CHANCE]) {
    const corrections = withinDistance(blocks, chance);
    if (corrections) yield corrections;
  }
  const decoders = blocks.map((block) => new BlockDecoder(block, isThorough));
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

import { LocatorPair } from './locator-pair.js';
import type { Correction, ReceivedBlock } from './received-block.js';

/** In nats. A codeword with less evidence is not worth a check, and one with more ends the search. */
const LEAST_EVIDENCE = -5;
const CONVINCING_EVIDENCE = 8;

export const keyOf = ({ places, symbols }: Correction): string => `${places}:${symbols}`;

/** Finds the codewords near a received block, by the cheapest means first. */
export class BlockDecoder {
  private pair: LocatorPair;
  private readonly byErasures: (Correction | undefined)[] = [];

  constructor(readonly block: ReceivedBlock) {
    this.pair = LocatorPair.of(block, block.symbols.length);
  }

  /** The codeword with 2·errors + erasures ≤ parity, if there is one when the least reliable words are erased. */
  bounded(erasures: number): Correction | undefined {
    const { block, byErasures } = this;
    while (byErasures.length <= Math.min(erasures, block.parity)) {
      if (byErasures.length > 0) this.pair = this.pair.erase(byErasures.length - 1);
      const places = this.pair.errorRanks()?.map((rank) => block.doubtful[rank]);
      byErasures.push(places && block.correction(places, block.code.errorsAt(places, block.syndromes)));
    }
    return byErasures[erasures];
  }

  /** The plausible codewords, the likeliest first. */
  list(): Correction[] {
    const found = new Map<string, Correction>();
    for (const correction of this.plausible()) {
      found.set(keyOf(correction), correction);
      if (correction.evidence >= CONVINCING_EVIDENCE) break;
    }
    return [...found.values()].sort((a, b) => b.evidence - a.evidence);
  }

  private *plausible(): Iterable<Correction> {
    const { block } = this;
    // Forney's generalised minimum distance decoding.
    for (let erasures = 0; erasures <= block.parity; erasures++) {
      const correction = this.bounded(erasures);
      if (correction && (erasures <= block.erasures || correction.evidence >= LEAST_EVIDENCE))
        yield correction;
    }
  }
}

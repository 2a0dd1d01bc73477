import { decodeWithin } from './bounded-distance.js';
import { ChaseSearch } from './chase-search.js';
import { FITTER_PRIME_LIMIT } from './rational-fitter.js';
import type { Correction, ReceivedBlock } from './received-block.js';
import { LEAST_EVIDENCE, type Search } from './search.js';
import { SplitSearch } from './split-search.js';
import { uncheckedCodewords } from './unchecked.js';

/** Before any search, the words with at most these chances are erased in turn. */
const ERASURE_CHANCES = [0.5, 0.35, 0.7];
const WORK_PER_WORD = 20_000;
const LAST_PASS_SHARE = 0.5;
/** More work gains most in short blocks, so it is given for so many words. With very little parity the trials only repeat. */
const THOROUGH = { workPerWord: 300_000, words: 160, leastParity: 3 };

export function keyOf({ changes }: Correction): string {
  return changes.map(({ place, error }) => `${place}:${error}`).join();
}

/** The work that a block may take. None if the beliefs call for more parity than a search ever makes up. */
export function workFor({ parity, chances }: ReceivedBlock, isThorough: boolean): number {
  // An erasure takes one parity symbol, and an error two.
  const needed = chances.reduce((sum, chance) => sum + Math.min(1, 2 * (1 - chance)), 0);
  if (needed > parity + 2 * Math.sqrt(parity) + 12) return 0;
  const extraWords =
    isThorough && parity >= THOROUGH.leastParity ? Math.min(chances.length, THOROUGH.words) : 0;
  return WORK_PER_WORD * chances.length + THOROUGH.workPerWord * extraWords;
}

/** Splitting is stronger with little parity and algebra with much. Between, each finds words that the other misses. */
function searchesFor(block: ReceivedBlock): { search: Search; share: number }[] {
  const { field, natsPerSymbol } = block.code;
  const splitShare = Math.min(1, 1.5 - block.parity / Math.min(natsPerSymbol / Math.LN2, 22));
  const searches = [];
  if (splitShare > 0) searches.push({ search: new SplitSearch(block), share: splitShare });
  if (splitShare < 1 && field.order < FITTER_PRIME_LIMIT) {
    searches.push({ search: new ChaseSearch(block), share: 1 - splitShare });
  }
  return searches;
}

function* codewordsNear(block: ReceivedBlock, work: number): Generator<Correction | undefined, void> {
  if (work === 0) return;
  for (const chance of ERASURE_CHANCES) {
    yield decodeWithin(block, block.placesUpTo(chance).slice(0, block.parity));
  }
  yield* uncheckedCodewords(block);
  const searches = searchesFor(block);
  while (searches.length > 0 && searches.reduce((sum, { search }) => sum + search.work, 0) < work) {
    const behind = searches.reduce((a, b) => (a.search.work / a.share <= b.search.work / b.share ? a : b));
    yield* behind.search.trial();
  }
  // Chase trials correct a wrong word that looks sure. Splitting must erase it, which its draws seldom do.
  const only = searches.length === 1 ? searches[0].search : undefined;
  if (only instanceof SplitSearch) yield* only.eraseEachWord(work * (1 + LAST_PASS_SHARE));
}

/** Collects the codewords near a received block, by the cheapest means first. */
export class BlockDecoder {
  private readonly found = new Map<string, Correction>();
  private readonly codewords: Iterator<Correction | undefined, void>;
  private bestEvidence = Number.NEGATIVE_INFINITY;

  constructor(block: ReceivedBlock, isThorough = false) {
    this.codewords = codewordsNear(block, workFor(block, isThorough));
  }

  /** The plausible codewords, the likeliest first. The search pauses when one has `enough` evidence. */
  list(enough: number): Correction[] {
    while (this.bestEvidence < enough) {
      const { done, value } = this.codewords.next();
      if (done) break;
      if (!value || value.evidence < LEAST_EVIDENCE) continue;
      this.found.set(keyOf(value), value);
      this.bestEvidence = Math.max(this.bestEvidence, value.evidence);
    }
    return [...this.found.values()].sort((a, b) => b.evidence - a.evidence);
  }
}

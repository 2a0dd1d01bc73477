import { Random } from '../../dsp/random.js';
import { decodeWithin } from './bounded-distance.js';
import { type Claim, claimsOf } from './open-words.js';
import { fitterFor, packPoints, type RationalFitter } from './rational-fitter.js';
import type { Correction, ReceivedBlock } from './received-block.js';
import type { Search } from './search.js';
import { stakesOf } from './stakes.js';

const ERASED = -1;
/** Beyond as many as the parity. The other words are always trusted. */
const OPEN_WORDS = 14;
const BOLDNESS = 2.1;
/** The first trials guess little, since a block with few errors has few true clues. */
const EASY_TRIALS = 4;
const GUESSES = 2;

/** A claim that is worth one parity symbol if true, in trials that make this choice for its word. */
interface Clue {
  word: number;
  choice: number;
  claim: number;
  chance: number;
}

/**
 * Algebraic decoding, many times over. A trial erases each doubtful word or trusts one of its options, at random,
 * and guesses that a few of the likeliest clues are true. It succeeds if then 2·errors + erasures ≤ parity + 1.
 */
export class ChaseSearch implements Search {
  work = 0;
  private trials = 0;
  private readonly random = new Random(1);
  private readonly fitter: RationalFitter;
  private readonly open: number[];
  /** Choices and clues name a claim by its number here. */
  private readonly claims: Claim[] = [];
  private readonly packed: Uint32Array;
  private readonly bets: { firstOption: number; shares: number[] }[] = [];
  private readonly clues: Clue[] = [];

  constructor(private readonly block: ReceivedBlock) {
    this.fitter = fitterFor(block.code);
    this.open = block.doubtful.slice(0, block.parity + OPEN_WORDS);
    // The more doubtful words share the trials, the less each can stray from its safest choice.
    const variance = block.chances.reduce((sum, chance) => sum + chance * (1 - chance), 0.5);
    const odds = Math.exp(BOLDNESS / Math.cbrt(variance));
    for (const [word, claims] of claimsOf(block, this.open).entries()) {
      const [pole, firstOption] = [this.claims.length, this.claims.length + 1];
      const chances = claims.flatMap(({ option }) => option?.chance ?? []);
      const { shares, rightIfErased, wrongIfTrusted } = stakesOf(chances, odds);
      this.claims.push(...claims);
      this.bets.push({ firstOption, shares });
      for (const [rank, chance] of rightIfErased.entries()) {
        this.clues.push({ word, choice: ERASED, claim: firstOption + rank, chance });
      }
      for (const [rank, chance] of wrongIfTrusted.entries()) {
        this.clues.push({ word, choice: firstOption + rank, claim: pole, chance });
      }
    }
    this.clues.sort((a, b) => b.chance - a.chance);
    this.packed = packPoints(this.claims);
  }

  trial(): Correction[] {
    const { block, open, fitter } = this;
    const choices = this.bets.map(({ firstOption, shares }) => {
      let draw = this.random.between(0, 1);
      let rank = 0;
      while (rank < shares.length && draw >= shares[rank]) draw -= shares[rank++];
      return rank < shares.length ? firstOption + rank : ERASED;
    });
    const names = choices.filter((choice) => choice !== ERASED);
    const given = names.length;
    for (const { word, choice, claim } of this.clues) {
      if (choices[word] === choice && names.push(claim) === given + fitter.clues) break;
    }
    const guesses = this.trials++ < EASY_TRIALS ? 1 : GUESSES;
    const { found, work } = fitter.fit(this.packed, names, given, open.length - block.parity - 1, guesses);
    this.work += work + 15 * open.length;
    if (found.length === 0) return [];

    for (const name of found) choices[this.claims[name].word] = this.claims[name].option ? name : ERASED;
    const erased = open.filter((_, word) => choices[word] === ERASED);
    const changes = choices
      .flatMap((choice) => this.claims[choice]?.option ?? [])
      .filter(({ error }) => error);
    const correction = decodeWithin(block, erased, changes);
    this.work += 3000 + block.code.field.cost * block.parity * (8 * block.parity + block.symbols.length);
    return correction ? [correction] : [];
  }
}

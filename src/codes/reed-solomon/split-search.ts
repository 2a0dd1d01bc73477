import { evaluate, lagrangeBasis, withRoots } from '../../algebra/polynomial.js';
import type { Residue } from '../../algebra/prime-field.js';
import { Random } from '../../dsp/random.js';
import type { Change, Correction, Option, ReceivedBlock } from './received-block.js';
import { LEAST_EVIDENCE, type Search } from './search.js';
import { MOST_SUMS, SumMatcher } from './sum-matcher.js';

/** Beyond those that a trial erases. */
const OPEN_WORDS = 24;
const COSTS_PER_NAT = 2;
/** An unlisted word is out of the search's reach, which counts as this much entropy. */
const UNLISTED_NATS = 12;
const ERASING_POWER = 1.3;
const FIRST_SUMS = 128;
const STIR = 7n ** 200n;

interface OpenWord {
  place: number;
  /** How keenly it is erased. */
  weight: number;
  /** The runners-up. */
  options: Option[];
  costs: number[];
}

function openWord(block: ReceivedBlock, place: number): OpenWord {
  const [best, ...options] = block.optionsAt(place);
  const entropy = block
    .optionsAt(place)
    .reduce(
      (sum, { chance }) => sum - chance * Math.log(chance),
      UNLISTED_NATS * block.unlistedChance(place),
    );
  const costs = options.map(({ chance }) =>
    Math.max(1, Math.round(COSTS_PER_NAT * Math.log(best.chance / chance))),
  );
  return { place, weight: entropy ** ERASING_POWER, options, costs };
}

let sharedMatcher: SumMatcher<Option> | undefined;

/**
 * Information-set decoding, after Stern and Dumer. A trial erases parity − 1 words at random, which leaves one check.
 * It splits the other doubtful words in two, and matches the likeliest changes to each half on that check.
 */
export class SplitSearch implements Search {
  work = 0;
  private trials = 0;
  private readonly random = new Random(2);
  private readonly words: OpenWord[];
  private readonly prime: number;
  /** Near words often have near indices, and the matcher sees only the top bits, so the check is multiplied by this. */
  private readonly stir: Residue;

  constructor(private readonly block: ReceivedBlock) {
    this.words = block.doubtful.slice(0, block.parity + OPEN_WORDS).map((place) => openWord(block, place));
    const { field } = block.code;
    this.prime = Number(field.order);
    this.stir = field.of(STIR % field.order || 1);
  }

  trial(): Correction[] {
    const kept = [...this.words];
    const erased = Array.from({ length: this.block.parity - 1 }, () => this.drawFrom(kept).place);
    return this.solve(erased, kept, FIRST_SUMS * ++this.trials);
  }

  /** One trial for each word, however sure it seems, which erases it with the most doubtful of the others. */
  *eraseEachWord(mostWork: number): Generator<Correction, void> {
    const { doubtful, parity } = this.block;
    const keenestFirst = this.words.toSorted((a, b) => b.weight - a.weight);
    for (const place of doubtful) {
      if (parity < 2 || this.work >= mostWork) return;
      const kept = keenestFirst.filter((word) => word.place !== place);
      const erased = kept.splice(0, parity - 2).map((word) => word.place);
      yield* this.solve([place, ...erased], kept, FIRST_SUMS);
    }
  }

  private solve(erased: readonly number[], kept: readonly OpenWord[], sums: number): Correction[] {
    const { code, parity } = this.block;
    const eraser = withRoots(code.field, code.locatorsOf(erased)).map((term) =>
      code.field.multiply(term, this.stir),
    );
    this.work += 1000 + 2 * code.field.cost * parity * this.words.length;
    const matches = this.matches(kept, eraser, sums);
    if (matches.length === 0) return [];
    const basis = lagrangeBasis(code.field, code.locatorsOf(erased));
    this.work += code.field.cost * parity * (100 + 6 * parity + 12 * matches.length) + 100 * matches.length;
    return matches.flatMap((changes) => this.complete(changes, erased, eraser, basis) ?? []);
  }

  private drawFrom(words: OpenWord[]): OpenWord {
    let draw = this.random.between(0, 1) * words.reduce((sum, { weight }) => sum + weight, 0);
    let at = 0;
    while (at < words.length - 1 && draw >= words[at].weight) draw -= words[at++].weight;
    return words.splice(at, 1)[0];
  }

  /** Changes that seem to meet the check Σ symbol·eraser(locator) = 0. */
  private matches(kept: readonly OpenWord[], eraser: readonly Residue[], mostSums: number): Change[][] {
    const { block, prime } = this;
    const { field, locators } = block.code;
    sharedMatcher ??= new SumMatcher();
    const matcher = sharedMatcher;
    matcher.clear();
    for (let i = 0, side = 0; i < kept.length; i++) {
      const { place, options, costs } = kept[i];
      // Neighbours in reliability go to opposite halves, which keeps the two alike.
      side = i & 1 ? 1 - side : this.random.uint32() & 1;
      const half = matcher.halves[side];
      const weight = evaluate(field, eraser, locators[place]);
      half.startGroup();
      for (let rank = 0; rank < options.length; rank++) {
        half.add(options[rank], costs[rank], Number(field.multiply(options[rank].error, weight)) / prime);
      }
      this.work += options.length * (7 + 3 * field.cost);
    }
    // Two lists of n sums match n²/p times by chance.
    const sums = Math.min(mostSums, MOST_SUMS, Math.ceil(4 * Math.sqrt(prime)));
    this.work += 4 * sums;
    return matcher.match(Number(field.dot(eraser, block.syndromes, 0)) / prime, sums);
  }

  /** Solves for the erased symbols, for as long as the codeword stays plausible. */
  private complete(
    changes: Change[],
    erased: readonly number[],
    eraser: readonly Residue[],
    basis: readonly Residue[][],
  ): Correction | undefined {
    const { block } = this;
    const { field } = block.code;
    const syndromes = block.syndromesAfter(changes);
    if (field.dot(eraser, syndromes, 0) !== field.zero) return undefined;
    let evidence = changes.reduce((rest, change) => rest - block.costOf(change), block.evidence);
    for (let i = 0; i < erased.length && evidence >= LEAST_EVIDENCE; i++) {
      const change = { place: erased[i], error: field.dot(basis[i], syndromes, 0) };
      changes.push(change);
      evidence -= block.costOf(change);
    }
    if (evidence < LEAST_EVIDENCE) return undefined;
    this.work += 200 * changes.length;
    return block.correction(changes);
  }
}

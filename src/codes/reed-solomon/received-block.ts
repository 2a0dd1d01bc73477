import type { Residue } from '../../algebra/prime-field.js';
import type { Belief } from '../belief.js';
import type { BlockCode } from './block-code.js';

/** A word whose best guess has no better chance than this is an erasure. Silence gives 1/96. */
const ERASED_CHANCE = 0.02;
/** No belief is trusted further than this, since a click or a slip of phase is not in its model. */
const LEAST_UNLISTED_CHANCE = 1e-5;

/** A codeword, as its difference from the received symbols. */
export interface Correction {
  /** Rising. */
  places: number[];
  symbols: Residue[];
  /**
   * ln(P·p^parity), where P is the codeword's chance by the beliefs. The wrong codewords share a chance of about
   * p^−parity, so this is the log of the odds that it was sent, and fewer than e^−x wrong ones reach x on average.
   */
  evidence: number;
}

/** The hard decisions of a block, their syndromes, and what the beliefs say of any change to them. */
export class ReceivedBlock {
  readonly symbols: Residue[];
  readonly syndromes: Residue[];
  /** That each symbol is right. */
  readonly chances: number[];
  /** All places, the least reliable first. */
  readonly doubtful: number[];
  readonly erasures: number;
  private unchangedEvidence?: number;

  constructor(
    readonly code: BlockCode,
    readonly parity: number,
    readonly beliefs: readonly Belief[],
  ) {
    const { field } = code;
    const inField = beliefs.map(({ indices }) => indices[0] < field.order);
    this.symbols = beliefs.map(({ indices }, place) => (inField[place] ? field.of(indices[0]) : field.zero));
    this.syndromes = code.syndromes(this.symbols, 0, parity);
    this.chances = beliefs.map(({ chances }, place) => (inField[place] && chances[0] > 0 ? chances[0] : 0));
    this.doubtful = [...beliefs.keys()].sort((a, b) => this.chances[a] - this.chances[b]);
    this.erasures = this.chances.filter((chance) => chance <= ERASED_CHANCE).length;
  }

  /** That the sent word is not on the list. */
  unlistedChance(place: number): number {
    const unlisted = this.beliefs[place].chances.reduce((rest, chance) => rest - chance, 1);
    return Math.max(unlisted || 0, LEAST_UNLISTED_CHANCE);
  }

  /** The codeword that differs by these errors. */
  correction(places: readonly number[], errors: readonly Residue[]): Correction {
    const { field, natsPerSymbol } = this.code;
    this.unchangedEvidence ??= this.symbols.reduce<number>(
      (sum, _, place) => sum + this.logChanceUnchanged(place),
      this.parity * natsPerSymbol,
    );
    const correction: Correction = { places: [], symbols: [], evidence: this.unchangedEvidence };
    for (const i of [...places.keys()].sort((a, b) => places[a] - places[b])) {
      if (errors[i] === field.zero) continue;
      const symbol = field.subtract(this.symbols[places[i]], errors[i]);
      correction.places.push(places[i]);
      correction.symbols.push(symbol);
      correction.evidence += this.logChance(places[i], symbol) - this.logChanceUnchanged(places[i]);
    }
    return correction;
  }

  dataOf({ places, symbols }: Correction): bigint[] {
    const corrected = this.symbols.slice();
    for (const [i, place] of places.entries()) corrected[place] = symbols[i];
    return corrected.slice(this.parity).map(BigInt);
  }

  private logChanceUnchanged(place: number): number {
    return this.chances[place] > 0
      ? Math.log(this.chances[place])
      : this.logChance(place, this.symbols[place]);
  }

  private logChance(place: number, symbol: Residue): number {
    const { indices, chances } = this.beliefs[place];
    const rank = indices.indexOf(BigInt(symbol));
    if (rank >= 0 && chances[rank] > 0) return Math.log(chances[rank]);
    return Math.log(this.unlistedChance(place)) - this.code.natsPerSymbol;
  }
}

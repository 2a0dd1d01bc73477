import type { Residue } from '../../algebra/prime-field.js';
import type { Belief } from '../belief.js';
import type { BlockCode } from './block-code.js';

/** A word whose best guess has no better chance than this is an erasure. Silence gives 1/96. */
export const ERASED_CHANCE = 0.02;
/** No belief is trusted further than this, since a click or a slip of phase is not in its model. */
const LEAST_UNLISTED_CHANCE = 1e-5;

/** The symbol at `place` was received too large by `error`. */
export interface Change {
  place: number;
  error: Residue;
}

/** A listed word. */
export interface Option extends Change {
  chance: number;
}

/** A codeword, as its difference from the received symbols. */
export interface Correction {
  /** By rising place. */
  changes: Change[];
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
  /** That of the received symbols, were they a codeword. */
  readonly evidence: number;
  private readonly options: (Option[] | undefined)[];

  constructor(
    readonly code: BlockCode,
    readonly parity: number,
    private readonly beliefs: readonly Belief[],
  ) {
    const { field } = code;
    // An index above the field was never sent, so the next one on the list stands in.
    const ranks = beliefs.map(({ indices }) => indices.findIndex((index) => index < field.order));
    this.symbols = ranks.map((rank, place) => field.of(beliefs[place].indices[rank] ?? 0));
    this.chances = ranks.map((rank, place) => beliefs[place].chances[rank] || 0);
    this.options = beliefs.map(() => undefined);
    this.syndromes = code.syndromes(this.symbols, 0, parity);
    this.doubtful = [...beliefs.keys()].sort((a, b) => this.chances[a] - this.chances[b]);
    this.evidence = this.chances.reduce(
      (sum, chance, place) => sum + (chance > 0 ? Math.log(chance) : this.logChance(place, field.zero)),
      parity * code.natsPerSymbol,
    );
  }

  /** The places whose symbols have at most this chance. */
  placesUpTo(chance: number): number[] {
    return this.doubtful.filter((place) => this.chances[place] <= chance);
  }

  /** The likeliest first, which is no change. */
  optionsAt(place: number): Option[] {
    const { field } = this.code;
    const { indices, chances } = this.beliefs[place];
    if (this.options[place]) return this.options[place];
    const options: Option[] = [];
    for (let rank = 0; rank < indices.length && chances[rank] > 0; rank++) {
      if (indices[rank] >= field.order) continue;
      const error = field.subtract(this.symbols[place], field.of(indices[rank]));
      options.push({ place, error, chance: chances[rank] });
    }
    this.options[place] = options;
    return options;
  }

  /** That the sent word is not on the list. */
  unlistedChance(place: number): number {
    const unlisted = this.beliefs[place].chances.reduce((rest, chance) => rest - chance, 1);
    return Math.max(unlisted || 0, LEAST_UNLISTED_CHANCE);
  }

  syndromesAfter(changes: readonly Change[]): Residue[] {
    const { field } = this.code;
    return this.syndromes.map((syndrome, j) => {
      const powers = this.code.powers(j);
      let rest = syndrome;
      for (const { place, error } of changes)
        rest = field.subtract(rest, field.multiply(error, powers[place]));
      return rest;
    });
  }

  /** The evidence that a change loses. */
  costOf({ place, error }: Change): number {
    return this.logChance(place, this.code.field.zero) - this.logChance(place, error);
  }

  /** The changes must make a codeword. Those at one place add up. */
  correction(parts: readonly Change[]): Correction {
    const { field } = this.code;
    const errors = new Map<number, Residue>();
    for (const { place, error } of parts)
      errors.set(place, field.add(errors.get(place) ?? field.zero, error));
    const changes = Array.from(errors, ([place, error]) => ({ place, error }))
      .filter(({ error }) => error !== field.zero)
      .sort((a, b) => a.place - b.place);
    return { changes, evidence: changes.reduce((rest, change) => rest - this.costOf(change), this.evidence) };
  }

  dataOf({ changes }: Correction): bigint[] {
    const corrected = this.symbols.slice();
    for (const { place, error } of changes)
      corrected[place] = this.code.field.subtract(corrected[place], error);
    return corrected.slice(this.parity).map(BigInt);
  }

  private logChance(place: number, error: Residue): number {
    for (const option of this.optionsAt(place)) if (option.error === error) return Math.log(option.chance);
    return Math.log(this.unlistedChance(place)) - this.code.natsPerSymbol;
  }
}

import type { Belief } from '../belief.js';

/** No word is surer than this, so that a wrong belief can be overruled. */
const LEAST_DOUBT = 1e-5;

/** A word's belief, given that the word sent was below the base. Costs are in nats: −ln of a chance. */
export class SoftBlock {
  /** The likeliest value, or 0 if none is listed. */
  readonly value: bigint;
  /** What turns `value` into each listed value, with that value's chance. The chances fall. */
  readonly listed: { error: bigint; chance: number }[];
  /** Of any one value that is not listed. */
  readonly unlistedCost: number;

  /** @param belief undefined for a word that never arrived */
  constructor(belief: Belief | undefined, base: bigint) {
    const { indices = [], chances = [] } = belief ?? {};
    const ranks = [...indices.keys()].filter((rank) => indices[rank] < base && chances[rank] > 0);
    const doubt = Math.max(LEAST_DOUBT, 1 - chances.reduce((sum, chance) => sum + chance, 0));
    const total = ranks.reduce((sum, rank) => sum + chances[rank], doubt);
    this.value = ranks.length > 0 ? indices[ranks[0]] : 0n;
    this.listed = ranks.map((rank) => ({ error: indices[rank] ^ this.value, chance: chances[rank] / total }));
    this.unlistedCost = Math.log((Number(base) * total) / doubt);
  }

  /** The cost of `value` xor `error`. */
  costOf(error: bigint): number {
    const chance = this.listed.find((entry) => entry.error === error)?.chance ?? 0;
    return Math.min(-Math.log(chance), this.unlistedCost);
  }
}

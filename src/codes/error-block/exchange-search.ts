// For types that splitting does not reach: subspaces are placed at random, and each may push one other out.
import type { GaloisField } from '../../algebra/galois-field.js';
import { digitsOf } from '../../algebra/irreducible.js';
import { Random } from '../../dsp/random.js';
import { addPacked, packedSpan } from './packed.js';
import type { Subspace } from './splitting.js';

export const MOST_SEARCHED_SYNDROMES = 1024;
/** A fresh start gets out of placings of the large subspaces that cannot be completed. */
const STARTS = 40;
const STEPS_A_START = 1_000_000;

interface Placed {
  basis: number[];
  /** With zero. */
  members: number[];
}

class Packing {
  readonly placed = new Set<Placed>();
  steps = 0;
  private readonly owners: (Placed | undefined)[];

  /** @param multiples of each packed vector, without zero */
  constructor(
    private readonly p: number,
    private readonly multiples: readonly number[][],
    private readonly random: Random,
  ) {
    this.owners = multiples.map(() => undefined);
  }

  /** Returns the dimension that is now missing in its stead: 0 for none, and its own if it found no room. */
  place(dimension: number): number {
    const free = [];
    for (let vector = 1; vector < this.owners.length; vector++) if (!this.owners[vector]) free.push(vector);
    this.steps += this.owners.length;
    const block: Placed = { basis: [], members: [0] };
    let rival: Placed | undefined;
    for (let left = free.length; left > 0 && block.basis.length < dimension; left--) {
      const pick = this.random.uint32() % left;
      const vector = free[pick];
      free[pick] = free[left - 1];
      if (block.members.includes(vector)) continue;
      const added = this.widening(block, vector);
      const met = added.map((member) => this.owners[member]).filter((owner) => owner !== undefined);
      const first = rival ?? met.at(0);
      if (met.some((owner) => owner !== first || owner.basis.length > dimension)) continue;
      rival = first;
      block.basis.push(vector);
      block.members.push(...added);
    }
    if (block.basis.length < dimension) return dimension;
    for (const member of rival?.members ?? []) this.owners[member] = undefined;
    for (const member of block.members) this.owners[member] = block;
    if (rival) this.placed.delete(rival);
    this.placed.add(block);
    return rival?.basis.length ?? 0;
  }

  private widening({ members }: Placed, vector: number): number[] {
    const added = [];
    for (const multiple of this.multiples[vector]) {
      for (const member of members) added.push(addPacked(this.p, member, multiple));
    }
    this.steps += 8 * added.length;
    return added;
  }
}

/** Subspaces of these dimensions that hold each nonzero vector of GF(q)^checks once. The search is seeded. */
export function searchSubspaces(
  field: GaloisField,
  checks: number,
  dimensions: readonly number[],
): Subspace[] | undefined {
  const vectors = Array.from({ length: field.size ** checks }, (_, i) => digitsOf(i, field.size, checks));
  const multiples = vectors.map((vector) => packedSpan(field, [vector]).slice(1));
  for (let seed = 0; seed < STARTS; seed++) {
    const packing = new Packing(field.characteristic, multiples, new Random(seed));
    const missing = dimensions.toSorted((a, b) => a - b);
    while (missing.length > 0 && packing.steps < STEPS_A_START) {
      const displaced = packing.place(missing.pop() as number);
      if (displaced > 0) missing.splice(missing.findLastIndex((size) => size <= displaced) + 1, 0, displaced);
    }
    if (missing.length === 0) return [...packing.placed].map(({ basis }) => basis.map((i) => vectors[i]));
  }
  return undefined;
}

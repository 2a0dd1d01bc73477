// Both ends of a link compute the plan for themselves, so its rule and these limits must never change.
import { primePowerOf } from '../../algebra/primes.js';
import { InputError } from '../../errors.js';
import { oneOf, parseValue, wholeNumberFrom } from '../../options.js';
import { overlapOf, type SequenceSet } from './code.js';
import {
  type Construction,
  construct,
  longestLength,
  SEQUENCE_CONSTRUCTIONS,
  unmetNeed,
} from './constructions.js';

/** An erasure code on bytes has at most this many packets. */
const HEAVIEST = 256;
const LARGEST_ALPHABET = 1024;

export const ALIGNMENTS = ['none', 'slot', 'block'] as const;
/** What the users' clocks agree on: nothing, the edges of slots, or the edges of blocks of p^r slots. */
export type Alignment = (typeof ALIGNMENTS)[number];

export const PLAN_FIELDS = {
  users: wholeNumberFrom(1, 2 ** 32),
  active: wholeNumberFrom(1, 2 ** 32),
  alignment: oneOf(ALIGNMENTS),
};

export interface Plan {
  sequences: SequenceSet;
  users: number;
  active: number;
  alignment: Alignment;
  /** σ: guaranteed free of collision in any period of a user. */
  cleanPackets: number;
  /** active·σ/length, in packets a slot. */
  rate: number;
}

/** The most packets of one user that another can spoil. A packet between two slots overlaps both. */
function hitsOf(sequences: SequenceSet, alignment: Alignment): number {
  return overlapOf(sequences) * (alignment === 'none' ? 2 : 1);
}

/** The most users who cannot together cover all the slots of one who is silent. */
function identifiable(sequences: SequenceSet, alignment: Alignment): number {
  return Math.floor((sequences.weight - 1) / hitsOf(sequences, alignment));
}

/** The papers' theorem: how many may be active, with slots aligned, if each is to keep σ packets a period. */
export function activeUsersFor(sequences: SequenceSet, sigma: number): number {
  const spare = sequences.weight - parseValue('sigma', wholeNumberFrom(1, sequences.weight), sigma);
  const served = Math.floor(spare / overlapOf(sequences)) + 1;
  return Math.min(Number(sequences.count), identifiable(sequences, 'slot'), served);
}

/** The set with the least k that has enough sequences: a larger k only adds collisions. */
function leastSet(construction: Construction, p: number, r: number, n: number, users: number): SequenceSet[] {
  for (let k = 2; k < n; k++) {
    if (unmetNeed(construction, { p, r, n, k })) continue;
    const sequences = construct(construction, { p, r, n, k });
    if (sequences.count >= users) return [sequences];
  }
  return [];
}

function candidatesOver(q: number, users: number, alignment: Alignment): SequenceSet[] {
  const power = primePowerOf(q);
  if (!power) return [];
  const candidates: SequenceSet[] = [];
  for (const construction of SEQUENCE_CONSTRUCTIONS) {
    const anyShift = construction === 'V' || construction === 'VI';
    if (anyShift ? power.exponent > 1 : alignment !== 'block') continue;
    const longest = longestLength(construction, q);
    for (let n = 3; n <= Math.min(longest, HEAVIEST); n++) {
      if (longest % n !== 0) continue;
      candidates.push(...leastSet(construction, power.prime, power.exponent, n, users));
    }
  }
  return candidates;
}

/** The shortest period among the plans within 10% of the best rate. Rates are compared in whole numbers. */
function preferred(plans: readonly Plan[]): Plan {
  const cross = (a: Plan, b: Plan): number => a.cleanPackets * b.sequences.length;
  const best = plans.reduce((a, b) => (cross(b, a) > cross(a, b) ? b : a));
  // The sort is stable, which leaves the last ties to the smaller field and the earlier construction.
  return plans
    .filter((plan) => 10 * cross(plan, best) >= 9 * cross(best, plan))
    .sort(
      (a, b) =>
        a.sequences.length - b.sequences.length ||
        b.cleanPackets - a.cleanPackets ||
        a.sequences.k - b.sequences.k,
    )[0];
}

export function planSequences(request: { users: number; active: number; alignment: Alignment }): Plan {
  const users = parseValue('users', PLAN_FIELDS.users, request.users);
  const active = parseValue('active', PLAN_FIELDS.active, request.active);
  const alignment = parseValue('alignment', PLAN_FIELDS.alignment, request.alignment);
  if (active > users) throw new InputError(`${active} users cannot be active when there are only ${users}`);
  const plans: Plan[] = [];
  let mostActive = 0;
  for (let q = 2; q <= LARGEST_ALPHABET; q++) {
    // A user sends in one slot of q, so from here on no rate comes within 10% of one already found.
    if (plans.some((plan) => 9 * q * plan.cleanPackets > 10 * plan.sequences.length)) break;
    for (const sequences of candidatesOver(q, users, alignment)) {
      const most = identifiable(sequences, alignment);
      mostActive = Math.max(mostActive, most);
      if (most < active) continue;
      const cleanPackets = sequences.weight - (active - 1) * hitsOf(sequences, alignment);
      const rate = (active * cleanPackets) / sequences.length;
      plans.push({ sequences, users, active, alignment, cleanPackets, rate });
    }
  }
  if (plans.length > 0) return preferred(plans);
  throw new InputError(
    `too large: ${active} active users, and the limit is ${mostActive} among ${users} with alignment ${alignment}`,
  );
}

import { likeliestReadings } from '../likeliest.js';
import type { SoftBlock } from './soft-block.js';
import type { BlockError, WordHamming } from './word-hamming.js';

/** The words whose runners-up are combined. Syndrome decoding adds one more change, anywhere. */
const DOUBTFUL_WORDS = 48;
/** Two erasures are tried among so many words, beside so many patterns. */
const ERASABLE_WORDS = 24;
const PATTERNS_WITH_ERASURES = 12;
/**
 * The chance that the beliefs are no guide at all, as after a phase slip. Two erasures always give a codeword, and
 * without this such guesses would use up the frame's checks.
 */
const DISTRUST = 1e-2;
/** A codeword or a frame that is less likely than this is not offered. */
export const LEAST_CHANCE = 1e-5;

export interface Correction {
  errors: BlockError[];
  chance: number;
}

/** Some words take a runner-up. `cost` is in nats above the best words, and `syndrome` is that of `errors` alone. */
interface Pattern {
  errors: BlockError[];
  cost: number;
  syndrome: bigint;
}

function* patternsOf(code: WordHamming, blocks: readonly SoftBlock[]): Generator<Pattern> {
  const odds = (place: number): number => blocks[place].listed[1].chance / blocks[place].listed[0].chance;
  const places = [...blocks.keys()]
    .filter((place) => blocks[place].listed.length > 1)
    .sort((a, b) => odds(b) - odds(a))
    .slice(0, DOUBTFUL_WORDS);
  const choices = places.map((place) => ({
    indices: blocks[place].listed.map(({ error }) => error),
    chances: blocks[place].listed.map(({ chance }) => chance / blocks[place].listed[0].chance),
  }));
  for (const { indices, chance } of likeliestReadings(choices)) {
    const errors: BlockError[] = [];
    indices.forEach((error, i) => {
      if (error !== 0n) errors.push({ place: places[i], error });
    });
    const syndrome = errors.reduce((sum, { place, error }) => sum ^ code.syndromeAt(place, error), 0n);
    yield { errors, cost: -Math.log(chance), syndrome };
  }
}

/** The codewords found so far, with their likelihoods as multiples of the mean over all codewords. */
class Findings {
  private readonly found = new Map<string, Correction>();
  private total = DISTRUST;

  /** @param plainEvidence the logarithm of that multiple for the best words */
  constructor(
    private readonly blocks: readonly SoftBlock[],
    private readonly plainEvidence: number,
  ) {}

  /** Whether a codeword that costs so many nats more than the best words could still be offered. */
  isWorth(cost: number): boolean {
    return Math.exp(this.plainEvidence - cost) >= LEAST_CHANCE * this.total;
  }

  add(changes: readonly BlockError[]): void {
    const sums = new Map<number, bigint>();
    for (const { place, error } of changes) sums.set(place, (sums.get(place) ?? 0n) ^ error);
    const errors = [...sums].map(([place, error]) => ({ place, error })).filter(({ error }) => error !== 0n);
    let cost = 0;
    for (const { place, error } of errors) {
      cost += this.blocks[place].costOf(error) - this.blocks[place].costOf(0n);
    }
    if (!this.isWorth(cost)) return;
    const key = errors
      .map(({ place, error }) => `${place}:${error}`)
      .sort()
      .join();
    if (this.found.has(key)) return;
    const chance = Math.exp(this.plainEvidence - cost);
    this.found.set(key, { errors, chance });
    this.total += chance;
  }

  ranked(): Correction[] {
    return [...this.found.values()]
      .map(({ errors, chance }) => ({ errors, chance: chance / this.total }))
      .sort((a, b) => b.chance - a.chance);
  }
}

/** Two words that are not in their lists, beside a pattern, the likeliest first. */
function erasureTrials(
  blocks: readonly SoftBlock[],
  patterns: readonly Pattern[],
): { one: number; other: number; pattern: Pattern; cost: number }[] {
  const costs = blocks.map((block) => block.unlistedCost - block.costOf(0n));
  const places = [...blocks.keys()].sort((a, b) => costs[a] - costs[b]).slice(0, ERASABLE_WORDS);
  const trials = [];
  for (const pattern of patterns) {
    const free = places.filter((place) => pattern.errors.every((change) => change.place !== place));
    for (const [i, one] of free.entries()) {
      for (const other of free.slice(0, i)) {
        trials.push({ one, other, pattern, cost: pattern.cost + costs[one] + costs[other] });
      }
    }
  }
  return trials.sort((a, b) => a.cost - b.cost);
}

/**
 * The likeliest codewords that a bounded search finds, for blocks whose best values have this syndrome. Each of the
 * likeliest patterns is completed by one free block, by a second pattern, or by two erasures.
 */
export function listCodewords(
  code: WordHamming,
  blocks: readonly SoftBlock[],
  syndrome: bigint,
  mostPatterns: number,
): Correction[] {
  const plainCost = blocks.reduce((sum, block) => sum + block.costOf(0n), 0);
  const findings = new Findings(blocks, 2 * code.field.bits * Math.LN2 - plainCost);
  const patterns: Pattern[] = [];
  const bySyndrome = new Map<bigint, Pattern>();
  for (const pattern of patternsOf(code, blocks)) {
    if (patterns.length >= mostPatterns || !findings.isWorth(pattern.cost)) break;
    const rest = syndrome ^ pattern.syndrome;
    for (const errors of [code.locate(rest), bySyndrome.get(rest)?.errors]) {
      if (errors) findings.add([...pattern.errors, ...errors]);
    }
    patterns.push(pattern);
    if (!bySyndrome.has(pattern.syndrome)) bySyndrome.set(pattern.syndrome, pattern);
  }
  const trials = erasureTrials(blocks, patterns.slice(0, PATTERNS_WITH_ERASURES));
  for (const { one, other, pattern, cost } of trials.slice(0, mostPatterns)) {
    if (!findings.isWorth(cost)) break;
    findings.add([...pattern.errors, ...code.fill(syndrome ^ pattern.syndrome, one, other)]);
  }
  return findings.ranked();
}

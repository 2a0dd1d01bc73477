import type { Belief } from './belief.js';

/** A reading that is less likely than this is not worth a try. */
const LEAST_CHANCE = 1e-6;

export interface Reading {
  indices: bigint[];
  chance: number;
}

/** The reading `before`, with one later word changed: doubtful word number `place` takes its candidate `rank`. */
interface Change {
  before: Change | undefined;
  place: number;
  rank: number;
  chance: number;
}

/** By bisection, since the chances rise. */
function countBelow(changes: readonly Change[], chance: number): number {
  let low = 0;
  for (let high = changes.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (changes[middle].chance < chance) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** All ways to take one candidate for each word, the likeliest first, down to LEAST_CHANCE. */
export function* likeliestReadings(words: readonly Belief[]): Generator<Reading> {
  const best = words.map(({ indices }) => indices[0]);
  const bestChance = words.reduce((product, { chances }) => product * chances[0], 1);
  if (!(bestChance >= LEAST_CHANCE)) return;
  yield { indices: best, chance: bestChance };

  const odds = (word: number, rank: number): number =>
    (words[word].chances[rank] ?? 0) / words[word].chances[0];
  const doubtful = [...words.keys()]
    .filter((word) => odds(word, 1) > 0)
    .sort((a, b) => odds(b, 1) - odds(a, 1));
  /** The likeliest last. */
  const waiting: Change[] = [];
  const offer = (before: Change | undefined, place: number, rank: number): void => {
    const chance = place < doubtful.length ? (before?.chance ?? bestChance) * odds(doubtful[place], rank) : 0;
    if (chance < LEAST_CHANCE) return;
    waiting.splice(countBelow(waiting, chance), 0, { before, place, rank, chance });
  };

  offer(undefined, 0, 1);
  for (let change = waiting.pop(); change; change = waiting.pop()) {
    const indices = [...best];
    for (let step: Change | undefined = change; step; step = step.before) {
      indices[doubtful[step.place]] = words[doubtful[step.place]].indices[step.rank];
    }
    yield { indices, chance: change.chance };
    // Each reading is reached from exactly one that is no less likely.
    offer(change.before, change.place, change.rank + 1);
    offer(change, change.place + 1, 1);
    if (change.rank === 1) offer(change.before, change.place + 1, 1);
  }
}

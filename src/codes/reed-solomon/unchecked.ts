import { likeliestReadings } from '../likeliest.js';
import { decodeWithin } from './bounded-distance.js';
import type { Correction, ReceivedBlock } from './received-block.js';
import { LEAST_EVIDENCE } from './search.js';

/** With more, no choice of erasures is likely enough. */
const MOST_PARITY = 3;
const OPEN_WORDS = 24;
const MOST_READINGS = 200;

/**
 * The likely codewords that spend all the parity on unlisted words. No check is left to find them by, so they are
 * taken in order of their chance, which is also their evidence, and only the frame's own check can tell.
 */
export function* uncheckedCodewords(block: ReceivedBlock): Generator<Correction | undefined> {
  if (block.parity > MOST_PARITY) return;
  const open = block.doubtful.slice(0, OPEN_WORDS);
  const choices = open.map((place) =>
    [...block.optionsAt(place), { place, error: undefined, chance: block.unlistedChance(place) }].sort(
      (a, b) => b.chance - a.chance,
    ),
  );
  const words = choices.map((list) => ({
    indices: list.map((_, rank) => BigInt(rank)),
    chances: list.map(({ chance }) => chance),
  }));
  let readings = 0;
  for (const { indices, chance } of likeliestReadings(words)) {
    if (Math.log(chance) < LEAST_EVIDENCE || ++readings > MOST_READINGS) return;
    const chosen = indices.map((rank, word) => choices[word][Number(rank)]);
    const erased = open.filter((_, word) => chosen[word].error === undefined);
    const changes = chosen.flatMap(({ place, error }) => (error ? { place, error } : []));
    if (erased.length === block.parity) yield decodeWithin(block, erased, changes);
  }
}

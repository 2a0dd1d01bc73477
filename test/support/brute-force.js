import { butterflies, spreadPlainly } from './hadamard.js';

/** The highest correlations over every word: 512 at a time, by one transform for each coset. */
export function bruteForce(leaders, softChips, count = 2) {
  const despread = spreadPlainly(softChips);
  const scores = new Float64Array(256);
  const highest = new Float64Array(count);
  for (const leader of leaders) {
    for (let i = 0; i < 256; i++) scores[i] = despread[i] * leader[i];
    butterflies(scores);
    for (let i = 0; i < 256; i++) {
      if (Math.abs(scores[i]) <= highest[0]) continue;
      highest[0] = Math.abs(scores[i]);
      highest.sort();
    }
  }
  return highest.reverse();
}

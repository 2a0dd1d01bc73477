// The blocks of a perfect code of distance 3 span subspaces that hold every nonzero syndrome exactly once.
import type { Run } from './partition.js';

/**
 * Take a random linear form on the syndromes, and add up q^size over the blocks on which it vanishes. Counting the
 * form's zeros shows that the sum is always (number of blocks) − 1, modulo q^r. So the share X of the `small` blocks
 * has a fixed residue modulo q^(least size of the `large` ones). Any two blocks are independent, so X has a mean of
 * one for each small block and a variance of Σ (q^size − 1). This tells whether such an X ≥ 0 can exist.
 */
function hyperplanesAllow(q: bigint, large: readonly Run[], small: readonly Run[]): boolean {
  const blocksIn = (runs: readonly Run[]): bigint => BigInt(runs.reduce((sum, { count }) => sum + count, 0));
  const step = q ** BigInt(large[large.length - 1].size);
  const above = (blocksIn(large) - 1n) % step;
  const below = step - above;
  return below <= blocksIn(small) && above * below <= singleErrors(q, small);
}

export function singleErrors(q: bigint, runs: readonly Run[]): bigint {
  return runs.reduce((sum, { size, count }) => sum + BigInt(count) * (q ** BigInt(size) - 1n), 0n);
}

/** Why q^checks syndromes cannot be shared among blocks that have just so many errors. The sizes of `runs` fall. */
export function obstacleTo(q: number, checks: number, runs: readonly Run[]): string | undefined {
  const [first, second] = [runs[0].size, runs[runs[0].count > 1 ? 0 : 1].size];
  if (first + second > checks) {
    return `it would have ${checks} checks, but the Singleton bound asks for ${first} + ${second}`;
  }
  for (let cut = 1; cut < runs.length; cut++) {
    if (hyperplanesAllow(BigInt(q), runs.slice(0, cut), runs.slice(cut))) continue;
    const size = runs[cut - 1].size;
    return `the blocks of size ${size} or more leave syndromes that so few smaller blocks cannot fill, as a count in hyperplanes shows`;
  }
  return undefined;
}

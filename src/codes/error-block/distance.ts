import { type Matrix, rankOf, transpose } from '../../algebra/matrix.js';
import { leastChecksByHamming } from './bounds.js';
import { type BlockCode, dimensionOf } from './code.js';
import { correctsOneBlock } from './cosets.js';
import { blocksOf, largestFirst, lengthOf } from './partition.js';
import { censusSteps, MOST_CENSUS_STEPS, weightsUpTo } from './weights.js';

/** A step of elimination takes about as long as so many steps of a census, and setting one up as so many more. */
const RANK_COST = { step: 2, start: 200 };

/** Whether `chosen` and the columns of some `more` blocks from `first` on are dependent. */
function hasDependentBlocks(
  code: BlockCode,
  blocks: readonly Matrix<number>[],
  more: number,
  first = 0,
  chosen: Matrix<number> = [],
): boolean {
  if (more === 0) return rankOf(code.field, chosen) < chosen.length;
  for (let next = first; next + more <= blocks.length; next++) {
    if (hasDependentBlocks(code, blocks, more - 1, next + 1, chosen.concat(blocks[next]))) return true;
  }
  return false;
}

/** The least π-weight of a codeword that is not zero, or null if there is none. */
export function distanceOf(code: BlockCode): number | null {
  if (dimensionOf(code) === 0) return null;
  const { field, type, checkMatrix } = code;
  const [checks, sorted] = [checkMatrix.length, largestFirst(type)];
  // The Singleton bound: so many of the largest blocks have more columns than there are checks.
  let most = 1;
  for (let columns = sorted[0]; columns <= checks; most++) columns += sorted[most];
  if (most > 3 && leastChecksByHamming(field.size, sorted, 4) > checks) most = 3;
  const isAboveTwo = most > 2 && correctsOneBlock(code);
  if (isAboveTwo && most === 3) return 3;
  if (isAboveTwo === false) most = Math.min(most, 2);

  // Few large blocks are best tried in sets, and many small ones by counting words.
  const blocks = blocksOf(type, transpose(checkMatrix));
  let [budget, sets] = [Math.min(MOST_CENSUS_STEPS / 2, Number(censusSteps(code))), 1];
  for (let weight = 1; weight < most; weight++) {
    sets *= (type.length - weight + 1) / weight;
    budget -= sets * (RANK_COST.start + RANK_COST.step * checks * lengthOf(sorted.slice(0, weight)) ** 2);
    if (budget < 0) return weightsUpTo(code, most).findIndex((words, w) => w > 0 && words > 0n);
    if (hasDependentBlocks(code, blocks, weight)) return weight;
  }
  return most;
}

import type { GaloisField } from '../../algebra/galois-field.js';
import { floorLog } from '../../algebra/logarithm.js';
import { transpose } from '../../algebra/matrix.js';
import { type BlockCode, refuseLargeMatrix } from './code.js';
import { MOST_SEARCHED_SYNDROMES, searchSubspaces } from './exchange-search.js';
import { obstacleTo, singleErrors } from './obstacles.js';
import { type BlockType, largestFirst, lengthOf, runsOf } from './partition.js';
import { planSplits } from './split-plan.js';
import { type Subspace, splitSpace } from './splitting.js';

export const PERFECT_DISTANCE = 3;

/** `exists` is false if there is a proof that no such code exists, and null if that is left open. */
export interface NoCode {
  exists: false | null;
  reason: string;
}

function impossible(why: string): NoCode {
  return { exists: false, reason: `a perfect code of distance 3 cannot exist: ${why}` };
}

/** Any subspace of a block's size may be its columns. */
function codeOf(field: GaloisField, type: BlockType, subspaces: readonly Subspace[]): BlockCode {
  const sorted = subspaces.toSorted((a, b) => a.length - b.length);
  const blocks = new Array<Subspace>(type.length);
  [...type.keys()]
    .sort((a, b) => type[a] - type[b])
    .forEach((place, rank) => {
      blocks[place] = sorted[rank];
    });
  return { field, type, checkMatrix: transpose(blocks.flat()) };
}

/** A code of distance 3 that meets the Hamming bound. */
export function perfectCode(field: GaloisField, type: BlockType): BlockCode | NoCode {
  if (type.length < PERFECT_DISTANCE) return impossible('the type has fewer than three blocks');
  const [q, runs] = [field.size, runsOf(largestFirst(type))];
  const ball = 1n + singleErrors(BigInt(q), runs);
  const checks = floorLog(q, ball);
  if (BigInt(q) ** BigInt(checks) !== ball) {
    const size = ball < 1e15 ? ball : `between ${q}^${checks} and ${q}^${checks + 1}`;
    return impossible(
      `a ball of radius 1 has ${size} words, and the Hamming bound is met only by a power of ${q}`,
    );
  }
  const obstacle = obstacleTo(q, checks, runs);
  if (obstacle) return impossible(obstacle);
  refuseLargeMatrix(checks, lengthOf(type), 'check matrix');
  const wanted = new Array<number>(checks + 1).fill(0);
  for (const { size, count } of runs) wanted[size] = count;
  const plan = planSplits(q, wanted);
  if (plan) return codeOf(field, type, splitSpace(field, checks, plan));
  const found = ball <= MOST_SEARCHED_SYNDROMES ? searchSubspaces(field, checks, type) : undefined;
  if (found) return codeOf(field, type, found);
  return {
    exists: null,
    reason: `no construction is known here: the type passes every test with ${checks} checks, so a perfect code may exist`,
  };
}

// Exact maximum-likelihood search by branch and bound, best branch first.
//
// A word's score is ±Σ (−1)^(t·b)·T[t][Aᵀ·t xor s]. The first column of Aᵀ and the first bit of b say how each even
// row of T is added to the next. That folds 16 rows into 8, and the second column and bit fold those into 4. After
// either fold, the largest sizes in the rows, added up, bound every score that can follow. Bounds are taken on T
// rounded to integers, with room for the rounding, and the words that pass them all are scored on T itself.
import { addMember, FAMILY_BYTES, loadFamily, SLOTS, searchFamilies } from './bent-family';
import { fold, nextRank, rankBranches, roundSpectra, scoreDeviation } from './bent-fold';
import { floor, gaveUp, startScoring } from './bent-scoring';
import { bentSpectra, columnsAt } from './bent-transform';
import { bar } from './short-list';

const ABOVE_ALL = 1 << 30;
/** A tree starts with a mask of 16 bits for the first columns, and one for the second columns after each first. */
const FAMILIES: usize = 64;

/** The rounded table, and its folds. */
const whole = memory.data(512, 128);
const halved = memory.data(256, 128);
const quartered = memory.data(128, 128);
const firstRanks = memory.data(128, 64);
const secondRanks = memory.data(128, 64);
let tree: usize = 0;

function familyAt(firstColumns: u32): usize {
  return tree + FAMILIES + FAMILY_BYTES * firstColumns;
}

export function bentTreeBytes(): u32 {
  return FAMILIES + FAMILY_BYTES * 256;
}

/** Sorts the matrices into a tree, in zeroed memory. An instance of the kernels has only one. */
export function bentTree(room: usize, matrices: usize, count: u32): void {
  tree = room;
  for (let place: u32 = 0; place < count; place++) {
    const columns = columnsAt(matrices, place);
    const node = tree + 2 * (1 + (columns >> 12));
    store<u16>(tree, <u32>load<u16>(tree) | (1 << (columns >> 12)));
    store<u16>(node, <u32>load<u16>(node) | (1 << ((columns >> 8) & 15)));
    addMember(familyAt(columns >> 8), columns, place);
  }
}

function rankNode(ranks: usize, table: usize, end: usize, node: u32): void {
  const open = <u32>load<u16>(tree + 2 * node);
  for (let first: u32 = 0; first < 16; first += 4)
    inline.always(rankBranches(ranks, table, end, first, open));
}

/** Families are searched a few at a time, since that costs fewer mispredicted jumps. */
function searchColumn(column: u32, shift: u32): void {
  rankNode(secondRanks, halved, halved + 256, 1 + column);
  let rank = inline.always(nextRank(secondRanks, ABOVE_ALL));
  while (rank > 256 * floor) {
    let count: u32 = 0;
    do {
      inline.always(fold(quartered, halved, halved + 256, rank & 31));
      inline.always(loadFamily(count++, quartered, rank));
      rank = inline.always(nextRank(secondRanks, rank));
    } while (count < SLOTS && rank > 256 * floor);
    searchFamilies(familyAt(16 * column), count, column, shift);
  }
}

/**
 * Fills the short list, on the guess that the bar will end `deviations` times the root mean square of all scores
 * high, or higher. False if the list is not to be trusted: the guess was wrong, or the search gave up.
 */
export function bentSearch(chips: usize, key: u32, deviations: f32): bool {
  bentSpectra(chips, key);
  const scale = roundSpectra(whole);
  if (!(scale > 0 && scale < f32.POSITIVE_INFINITY)) return false;
  const guess = deviations > 0 ? deviations * scoreDeviation(whole) : 0;
  startScoring(scale, guess);
  rankNode(firstRanks, whole, whole + 512, 0);
  // Column 0 is never open, so the ranks end in a 0.
  for (let rank = nextRank(firstRanks, ABOVE_ALL); rank > 256 * floor; rank = nextRank(firstRanks, rank)) {
    fold(halved, whole, whole + 512, rank & 31);
    searchColumn(rank & 15, (rank >> 4) & 1);
  }
  return !gaveUp() && (deviations === 0 || bar * scale >= guess);
}

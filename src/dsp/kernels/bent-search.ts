// Exact maximum-likelihood search by branch and bound, best branch first.
//
// A word's score is ±Σ (−1)^(t·b)·T[t][Aᵀ·t xor s]. The first column of Aᵀ and the first bit of b say how each even
// row of T is added to the next. That folds 16 rows into 8, and the second column and bit fold those into 4. After
// either fold, the largest sizes in the rows, added up, bound every score that can follow. Bounds are taken on T
// rounded to integers, with room for the rounding, and the words that pass them all are scored on T itself.
import { addMember, FAMILY_BYTES, searchFamily } from './bent-family';
import { fold, nextRank, rankBranches, roundSpectra, scoreDeviation } from './bent-fold';
import { floor, gaveUp, startScoring } from './bent-scoring';
import { bentSpectra, columnsAt } from './bent-transform';
import { bar } from './short-list';

const ABOVE_ALL = 1 << 30;
/** A tree starts with a mask of 16 bits for the first columns, and one for the second columns after each first. */
const FAMILIES: usize = 64;

/** The table of each depth, 512 bytes apart. */
const tables = memory.data(3 * 512, 128);
const allRanks = memory.data(2 * 128, 64);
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

function searchNode(depth: u32, column: u32, shift: u32): void {
  const table = tables + 512 * depth;
  const end = table + (512 >> depth);
  const folded = table + 512;
  const ranks = allRanks + 128 * depth;
  const open = <u32>load<u16>(tree + 2 * (depth + column));
  for (let first: u32 = 0; first < 16; first += 4)
    inline.always(rankBranches(ranks, table, end, first, open));
  for (let rank = ABOVE_ALL; ; ) {
    rank = inline.always(nextRank(ranks, rank));
    // Column 0 is never open, so the ranks end in a 0.
    if (rank <= 256 * floor) break;
    inline.always(fold(folded, table, end, rank & 31));
    const columns = 16 * column + (rank & 15);
    const bits = shift | (((rank >> 4) & 1) << depth);
    if (depth === 0) searchNode(1, columns, bits);
    else inline.always(searchFamily(familyAt(columns), folded, rank >> 8, columns, bits));
  }
}

/**
 * Fills the short list, on the guess that the bar will end `deviations` times the root mean square of all scores
 * high, or higher. False if the list is not to be trusted: the guess was wrong, or the search gave up.
 */
export function bentSearch(chips: usize, key: u32, deviations: f32): bool {
  bentSpectra(chips, key);
  const scale = roundSpectra(tables);
  if (!(scale > 0 && scale < f32.POSITIVE_INFINITY)) return false;
  const guess = deviations > 0 ? deviations * scoreDeviation(tables) : 0;
  startScoring(scale, guess);
  searchNode(0, 0, 0);
  return !gaveUp() && (deviations === 0 || bar * scale >= guess);
}

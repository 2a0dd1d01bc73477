import { binomial } from '../../algebra/binomial.js';
import { applyMatrix } from '../../algebra/gf2-matrix.js';
import { type BentCode, WORDS_PER_MATRIX } from '../../codes/bent/bent-code.js';
import { QuadraticCode } from '../../codes/quadratic/quadratic-code.js';
import { WORD_CHIPS } from '../../codes/word-code.js';
import { walshTransform } from '../../dsp/walsh.js';

const ALL_MATRICES = 2 ** 16;
const HALF = WORD_CHIPS / 2;

/** Ordered pairs of a code's forms that differ by rank 0, 2, 4, 6 and 8, from scripts/count-forms.mjs. */
const FORM_PAIRS = {
  120: [127, 0, 0, 0, 16_002],
  112: [6932, 0, 0, 31_738_380, 16_307_312],
  96: [885_952, 0, 17_559_528_000, 437_461_152_000, 329_889_380_352],
};

function rankOf(matrix: number): number {
  let kernelSize = 0;
  for (let vector = 0; vector < 16; vector++) if (applyMatrix(matrix, vector) === 0) kernelSize++;
  return 4 - Math.log2(kernelSize);
}

/** For each rank from 0 to 4, how many members differ by it from one member, on average. */
function rankDistribution(matrices: Uint32Array): number[] {
  const members = new Uint8Array(ALL_MATRICES);
  for (const matrix of matrices) members[matrix] = 1;
  // The pairs with each difference are the set's autocorrelation: the transform of its power spectrum.
  const pairs = walshTransform(walshTransform(members).map((value) => value * value));
  const totals = [0, 0, 0, 0, 0];
  pairs.forEach((count, difference) => {
    if (count > 0) totals[rankOf(difference)] += count / ALL_MATRICES;
  });
  return totals.map((total) => total / matrices.length);
}

/**
 * For each Hamming distance, how many other words lie there from a word, on average. The words of a matrix are a
 * coset of the first-order Reed-Muller code. Seen from a matrix that differs by rank r, it has 4^r words at each
 * of 128 ± 2^(7 − r), and the rest at 128. So it is with quadratic forms that differ by rank 2r.
 */
export function distanceDistribution(code: BentCode | QuadraticCode): Map<number, number> {
  const words = new Map<number, number>();
  const add = (distance: number, count: number): void => {
    if (distance > 0 && count > 0) words.set(distance, (words.get(distance) ?? 0) + count);
  };
  const ranks =
    code instanceof QuadraticCode
      ? FORM_PAIRS[code.distance].map((pairs) => pairs / code.forms.length)
      : rankDistribution(code.matrices);
  ranks.forEach((cosets, rank) => {
    add(HALF - (HALF >> rank), cosets * 4 ** rank);
    add(HALF + (HALF >> rank), cosets * 4 ** rank);
    add(HALF, cosets * (WORDS_PER_MATRIX - 2 * 4 ** rank));
  });
  return words;
}

/**
 * The same for the Maiorana-McFarland words of `side` rows. A row that takes another's Walsh function differs in
 * half its signs, whatever its own sign, and one that only turns over differs in all.
 */
export function maioranaDistances(side: number): Map<number, number> {
  const words = new Map<number, number>();
  for (let moved = 0, derangements = 1; moved <= side; moved++) {
    if (moved > 0) derangements = moved * derangements + (-1) ** moved;
    for (let turned = 0; moved + turned <= side; turned++) {
      const distance = side * (moved / 2 + turned);
      const count = binomial(side, moved) * derangements * 2 ** moved * binomial(side - moved, turned);
      if (distance > 0 && count > 0) words.set(distance, (words.get(distance) ?? 0) + count);
    }
  }
  return words;
}

// Counts the words of a code by running through all of them.
import type { GaloisField } from '../../algebra/galois-field.js';
import { digitsOf } from '../../algebra/irreducible.js';
import type { Matrix } from '../../algebra/matrix.js';
import { type BlockType, blocksOf } from './partition.js';

const LANE_BITS = 30;

/** A block's digits over GF(p), as the numbers that are added at once: one digit, or for p = 2 many. */
function lanesOf({ characteristic, degree }: GaloisField, block: readonly number[]): number[] {
  const digits = block.flatMap((symbol) => digitsOf(symbol, characteristic, degree));
  if (characteristic > 2) return digits;
  const lanes = new Array<number>(Math.ceil(digits.length / LANE_BITS)).fill(0);
  for (const [i, digit] of digits.entries()) lanes[Math.floor(i / LANE_BITS)] |= digit << (i % LANE_BITS);
  return lanes;
}

function laneCount({ characteristic, degree }: GaloisField, size: number): number {
  return Math.ceil((size * degree) / (characteristic === 2 ? LANE_BITS : 1));
}

export function censusStepsPerWord(field: GaloisField, type: BlockType): number {
  return type.reduce((sum, size) => sum + laneCount(field, size), 0);
}

/** Adds `row` to `word`, and returns the sum of the scores of the blocks that are then not zero. */
function step(p: number, word: Int32Array, row: Int32Array, ends: Int32Array, scores: Float64Array): number {
  let total = 0;
  for (let block = 0, lane = 0; block < ends.length; block++) {
    let any = 0;
    for (; lane < ends[block]; lane++) {
      const over = word[lane] + row[lane] - p;
      word[lane] = p === 2 ? word[lane] ^ row[lane] : over + ((over >> 31) & p);
      any |= word[lane];
    }
    total += scores[block] * (-any >>> 31);
  }
  return total;
}

/** How many words in the span of `basis` have each total, where a block that is not zero adds its score. */
export function census(
  field: GaloisField,
  type: BlockType,
  basis: Matrix<number>,
  scores: readonly number[],
): Map<number, number> {
  const p = field.characteristic;
  const rows = basis.flatMap((row) =>
    Array.from({ length: field.degree }, (_, power) => {
      const multiple = row.map((symbol) => field.multiply(symbol, p ** power));
      return Int32Array.from(blocksOf(type, multiple).flatMap((block) => lanesOf(field, block)));
    }),
  );
  const ends = new Int32Array(type.length);
  for (const [i, size] of type.entries()) ends[i] = (i > 0 ? ends[i - 1] : 0) + laneCount(field, size);
  const [word, blockScores] = [new Int32Array(ends[type.length - 1]), Float64Array.from(scores)];
  const tallies = new Map([[0, { words: 1 }]]);
  // A Gray code in base p: each word is the last one plus a single row.
  for (let count = 1, words = p ** rows.length; count < words; count++) {
    let changed = 0;
    for (let rest = count; rest % p === 0; rest /= p) changed++;
    const total = step(p, word, rows[changed], ends, blockScores);
    const tally = tallies.get(total);
    if (tally) tally.words++;
    else tallies.set(total, { words: 1 });
  }
  return new Map([...tallies].map(([total, { words }]) => [total, words]));
}

import { InputError, refuseAbove } from '../../errors.js';
import { distanceBound } from './bounds.js';
import { checkPolynomials, possibleDimensions } from './check-polynomials.js';
import { LONGEST_CODE } from './code.js';
import { LARGEST_CIRCULANT, ShiftClasses } from './shift-classes.js';
import { MOST_CLASSES } from './swap-costs.js';

/** An [n,k] code of distance d or more, made of circulants of size m. All are whole numbers, and the seed may be 0. */
export interface SearchRequest {
  n: number;
  k: number;
  m: number;
  d: number;
  seed: number;
}

/** Such as "1 to 4, 7, 8". */
function inRuns(values: readonly number[]): string {
  const starts = values.filter((value) => !values.includes(value - 1));
  const ends = values.filter((value) => !values.includes(value + 1));
  return starts
    .map((start, i) =>
      start === ends[i] ? start : `${start}${ends[i] > start + 1 ? ' to' : ','} ${ends[i]}`,
    )
    .join(', ');
}

/** Refuses what is impossible or too large. Gives the check polynomials to try, of which the first is small enough. */
export function checkPolynomialsFor({ n, k, m, d }: SearchRequest): number[] {
  if (n % m !== 0) throw new InputError(`n must be a multiple of m, and ${n} is no multiple of ${m}`);
  if (k > m) throw new InputError(`k must be at most m: circulants of size ${m} cannot span ${k} dimensions`);
  const subject = `the search for a [${n},${k}] code with m = ${m}`;
  refuseAbove(LONGEST_CODE, n, 'a codeword', 'bits');
  const fewestClasses = ((1n << BigInt(k)) + BigInt(m - 2)) / BigInt(m);
  refuseAbove(MOST_CLASSES, fewestClasses, subject, 'or more classes of codewords');
  refuseAbove(LARGEST_CIRCULANT, m, 'a circulant of the search', 'rows');
  const dimensions = possibleDimensions(m);
  if (!dimensions.includes(k)) {
    throw new InputError(
      `x^${m} − 1 has no divisor of degree ${k}; with m = ${m}, k can be ${inRuns(dimensions)}`,
    );
  }
  const bound = distanceBound(n, k);
  if (d > bound) {
    throw new InputError(
      `no binary linear [${n},${k}] code has distance ${d}; the Griesmer and Hamming bounds allow at most ${bound}`,
    );
  }
  const checks = checkPolynomials(m, k);
  let fewest = Number.POSITIVE_INFINITY;
  while (checks.length > 0) {
    fewest = Math.min(fewest, new ShiftClasses(m, checks[0]).count);
    if (fewest <= MOST_CLASSES) break;
    checks.shift();
  }
  refuseAbove(MOST_CLASSES, fewest, subject, 'classes of codewords');
  return checks;
}

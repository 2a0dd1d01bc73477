// A quadratic form on the 256 points 16r + x is Q = A(x) + x·Mr + B(r), packed as A·2²² + M·2⁶ + B. M is a 4 × 4
// matrix, and A and B are forms in four variables. Each coset of the first-order Reed-Muller code in the
// second-order one holds exactly one form.
import { applyMatrix, parity } from '../../algebra/gf2-matrix.js';

const VARIABLES = 8;

/** The two variables of each bit of a small form, from bit 0. */
const SMALL_PAIRS = [0b0011, 0b0101, 0b0110, 0b1001, 0b1010, 0b1100];
/** The same for a whole form. */
const PAIRS = [
  ...SMALL_PAIRS.map((pair) => pair << 4),
  ...[128, 64, 32, 16].flatMap((r) => [1, 2, 4, 8].map((x) => r | x)),
  ...SMALL_PAIRS,
];

function smallFormAt(form: number, x: number): number {
  let value = 0;
  for (let bit = 0; bit < 6; bit++) if ((x & SMALL_PAIRS[bit]) === SMALL_PAIRS[bit]) value ^= form >> bit;
  return value & 1;
}

export function formAt(form: number, point: number): number {
  const [r, x] = [point >> 4, point & 15];
  return smallFormAt(form >> 22, x) ^ parity(x & applyMatrix(form >> 6, r)) ^ smallFormAt(form, r);
}

/** What stands at each bit of the form of a quadratic map that is 0 at point 0. Its linear terms are dropped. */
export function coefficientsOf(valueAt: (point: number) => number): number[] {
  return PAIRS.map((pair) => valueAt(pair) ^ valueAt(pair & -pair) ^ valueAt(pair & (pair - 1)));
}

/** The rank of a form's symmetric matrix: 0, 2, 4, 6 or 8. */
export function rankOfForm(form: number): number {
  const rows = [0, 0, 0, 0, 0, 0, 0, 0];
  for (let bits = form; bits !== 0; bits &= bits - 1) {
    const pair = PAIRS[31 - Math.clz32(bits & -bits)];
    const first = pair & -pair;
    rows[31 - Math.clz32(first)] |= pair ^ first;
    rows[31 - Math.clz32(pair)] |= first;
  }
  let rank = 0;
  for (let i = 0; i < VARIABLES; i++) {
    if (rows[i] === 0) continue;
    rank++;
    for (let j = i + 1; j < VARIABLES; j++) if (rows[j] & rows[i] & -rows[i]) rows[j] ^= rows[i];
  }
  return rank;
}

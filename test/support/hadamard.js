import { range } from './signals.js';

/** Sylvester's recursion, as equation (2) of the paper has it. */
export function hadamard(order) {
  if (order === 1) return [[1]];
  const half = hadamard(order / 2);
  return [
    ...half.map((row) => [...row, ...row]),
    ...half.map((row) => [...row, ...row.map((sign) => -sign)]),
  ];
}

export function dot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

const H256 = hadamard(256);

/** values·H/16 by the matrix product: spreading, and despreading too. */
export const spreadPlainly = (values) => range(256).map((t) => dot(values, H256[t]) / 16);

/** values·H in place, for the searches that need millions of them. */
export function butterflies(values) {
  for (let span = 1; span < values.length; span *= 2) {
    for (let block = 0; block < values.length; block += 2 * span) {
      for (let i = block; i < block + span; i++) {
        const high = values[i + span];
        values[i + span] = values[i] - high;
        values[i] += high;
      }
    }
  }
  return values;
}

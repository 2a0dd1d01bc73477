// The matrix sets of docs/codes.md, "Bent squares".
// A 4 × 4 matrix over GF(2) is a number whose four hex digits are columns 0 to 3.

import { range } from './bits.js';

const IDENTITY = 0x1248;
export const UNIT_VECTORS = [1, 2, 4, 8];

const column = (matrix, i) => (matrix >> (12 - 4 * i)) & 15;

export function matrixOf(linearMap) {
  return UNIT_VECTORS.reduce((matrix, unit) => 16 * matrix + linearMap(unit), 0);
}

export function apply(matrix, r) {
  return UNIT_VECTORS.reduce((image, unit, i) => (r & unit ? image ^ column(matrix, i) : image), 0);
}

const NONZERO_VECTORS = range(16).slice(1);
const isInvertible = (matrix) => NONZERO_VECTORS.every((r) => apply(matrix, r) !== 0);
const sortedInvertible = (matrices) => [...matrices].filter(isInvertible).sort((a, b) => a - b);

/** The product in GF(2)[α]/(α⁴ + α + 1). */
function times(a, b) {
  let product = 0;
  for (const i of [0, 1, 2, 3]) if ((b >> i) & 1) product ^= a << i;
  for (const i of [6, 5, 4]) if ((product >> i) & 1) product ^= 0b10011 << (i - 4);
  return product;
}

const power = (x, exponent) => range(exponent).reduce((product) => times(product, x), 1);

function generatedGroup(generators) {
  const group = new Set([IDENTITY]);
  // Iterating a Set also visits what is added on the way.
  for (const member of group) {
    for (const generator of generators) group.add(matrixOf((r) => apply(generator, apply(member, r))));
  }
  return group;
}

export const MATRICES = {
  'bent-128': [IDENTITY],
  'bent-120': sortedInvertible(range(16).map((a) => matrixOf((x) => times(a, x)))),
  'bent-112': sortedInvertible(
    range(16).flatMap((a) =>
      range(16).map((b) => matrixOf((x) => times(a, x) ^ times(b, power(x, 2)) ^ power(x, 8))),
    ),
  ),
  'bent-96': sortedInvertible(generatedGroup([0x8ae1, 0x4ed5])),
  'bent-64': sortedInvertible(range(0x10000)),
};

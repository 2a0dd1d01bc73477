// A semidyadic permutation is r ↦ A·r + b with A invertible. Words from matrices A and B lie at least
// 128 − 2^(7 − rank(A − B)) apart, so choosing permutations is choosing a rank-metric code of matrices.

import { galoisField } from '../../algebra/galois-field.js';
import {
  applyMatrix,
  generateGroup,
  IDENTITY,
  invertibleMatrices,
  isInvertible,
  matrixOf,
} from '../../algebra/gf2-matrix.js';
import { SIDE } from './square.js';

// These two were found by scripts/find-constants.mjs.
/** The coefficients of x⁴ and x⁸ in the coset with the most invertible members. */
const BEST_COSET = [0, 1] as const;
const A7_GENERATORS = [0x8ae1, 0x4ed5] as const;

export function semidyadicPermutation(matrix: number, shift: number): number[] {
  return Array.from({ length: SIDE }, (_, row) => applyMatrix(matrix, row) ^ shift);
}

/** c₀x + c₁x² + c₂x⁴ + c₃x⁸. Every GF(2)-linear map of GF(16) is one such polynomial. */
function evaluateLinearised(coefficients: readonly number[], x: number): number {
  const field = galoisField(16);
  return coefficients.reduce((sum, term, i) => sum ^ field.multiply(term, field.power(x, 1 << i)), 0);
}

/**
 * The invertible members of a coset of a Gabidulin code: linearised polynomials whose top coefficients are
 * `fixed` and whose others are free. Two of them differ by a matrix of rank at least `fixed.length` + 1.
 */
export function gabidulinCoset(fixed: readonly number[]): number[] {
  const free = 4 - fixed.length;
  return Array.from({ length: 16 ** free }, (_, digits) => {
    const low = Array.from({ length: free }, (_unused, place) => (digits >> (4 * place)) & 15);
    return matrixOf((x) => evaluateLinearised([...low, ...fixed], x));
  }).filter(isInvertible);
}

/** The matrices of each bent-square code, by its distance. */
export const MATRIX_SETS = {
  128: (): number[] => [IDENTITY],
  120: (): number[] => gabidulinCoset([0, 0, 0]),
  112: (): number[] => gabidulinCoset(BEST_COSET),
  // GL(4, 2) is the alternating group A8, and its subgroup A7 holds no transvection, so no two members differ
  // by rank 1. No set is larger: two matrices that share three columns differ by rank 1, and three
  // independent columns can be chosen in 15·14·12 = 2,520 ways.
  96: (): number[] => generateGroup(A7_GENERATORS),
  // With the 16 shifts, all 322,560 semidyadic permutations.
  64: invertibleMatrices,
};

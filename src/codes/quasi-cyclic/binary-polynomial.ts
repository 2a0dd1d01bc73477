// Outside the algebra, a binary polynomial is a bigint whose bit i is the coefficient of xⁱ.

/** The constant first, and at least `length` of them. */
export function coefficientsOf(polynomial: bigint, length = 0): number[] {
  return Array.from(polynomial.toString(2).padStart(length, '0'), Number).reverse();
}

export function polynomialOf(coefficients: readonly number[]): bigint {
  return BigInt(`0b0${coefficients.toReversed().join('')}`);
}

// 4 × 4 matrices over GF(2), packed in 16 bits with column 0 in the top four. A vector is a number from 0 to 15.

export const IDENTITY = 0x1248;

export function parity(bits: number): number {
  let folded = bits;
  for (let shift = 16; shift > 0; shift >>= 1) folded ^= folded >>> shift;
  return folded & 1;
}

export function applyMatrix(matrix: number, vector: number): number {
  let image = 0;
  for (let column = 0; column < 4; column++) {
    if ((vector >> column) & 1) image ^= matrix >> (12 - 4 * column);
  }
  return image & 15;
}

/** The matrix of a linear map. */
export function matrixOf(map: (vector: number) => number): number {
  return (map(1) << 12) | (map(2) << 8) | (map(4) << 4) | map(8);
}

function multiplyMatrices(left: number, right: number): number {
  return matrixOf((vector) => applyMatrix(left, applyMatrix(right, vector)));
}

export function isInvertible(matrix: number): boolean {
  // Bit v is set when v lies in the span of the columns so far.
  let span = 1;
  for (let shift = 0; shift < 16; shift += 4) {
    const column = (matrix >> shift) & 15;
    if ((span >> column) & 1) return false;
    for (let vector = 0; vector < 16; vector++) span |= ((span >> vector) & 1) << (vector ^ column);
  }
  return true;
}

/** Every product of the invertible `generators`. */
export function generateGroup(generators: readonly number[]): number[] {
  const group = new Set([IDENTITY]);
  for (const member of group) {
    for (const generator of generators) group.add(multiplyMatrices(member, generator));
  }
  return [...group];
}

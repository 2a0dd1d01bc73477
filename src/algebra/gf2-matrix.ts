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

/** A set of vectors has bit v set for member v. This is the span of `span` and one more vector. */
function widenSpan(span: number, added: number): number {
  let wider = span;
  for (let vector = 0; vector < 16; vector++) wider |= ((span >> vector) & 1) << (vector ^ added);
  return wider;
}

export function isInvertible(matrix: number): boolean {
  let span = 1;
  for (let shift = 0; shift < 16; shift += 4) {
    const column = (matrix >> shift) & 15;
    if ((span >> column) & 1) return false;
    span = widenSpan(span, column);
  }
  return true;
}

/** All 20,160, in ascending order. */
export function invertibleMatrices(): number[] {
  const matrices: number[] = [];
  const addColumns = (begun: number, span: number): void => {
    for (let column = 1; column < 16; column++) {
      if ((span >> column) & 1) continue;
      if (begun >= 0x100) matrices.push(16 * begun + column);
      else addColumns(16 * begun + column, widenSpan(span, column));
    }
  };
  addColumns(0, 1);
  return matrices;
}

/** Every product of the invertible `generators`. */
export function generateGroup(generators: readonly number[]): number[] {
  const maps = generators.map((matrix) => Array.from({ length: 16 }, (_, v) => applyMatrix(matrix, v)));
  const isMember = new Uint8Array(0x10000);
  const group = [IDENTITY];
  isMember[IDENTITY] = 1;
  // Plain loops and tables, because this runs at start-up, before any compiler has seen it.
  for (let step = 0; step < group.length * maps.length; step++) {
    const map = maps[step % maps.length];
    const member = group[Math.floor(step / maps.length)];
    const high = (map[member >> 12] << 4) | map[(member >> 8) & 15];
    const product = (high << 8) | (map[(member >> 4) & 15] << 4) | map[member & 15];
    if (!isMember[product]) group.push(product);
    isMember[product] = 1;
  }
  return group;
}

/** The exponents of f, from the manual. */
export const POLYNOMIALS = {
  'bent-128': [9, 1, 0],
  'bent-120': [12, 3, 0],
  'bent-112': [15, 1, 0],
  'kerdock-120': [15, 1, 0],
  'bent-96': [20, 3, 0],
  'dg-112': [21, 2, 0],
  'bent-64': [23, 5, 0],
  'dg-96': [28, 1, 0],
  'mm-16': [60, 1, 0],
  uncoded: [256, 10, 5, 2, 0],
};

/** Every vector of this length over GF(q), zero first. */
export function allVectors(q, length) {
  return Array.from({ length: q ** length }, (_, index) =>
    Array.from({ length }, (_, i) => Math.floor(index / q ** i) % q),
  );
}

export const dot = (field, a, b) => a.reduce((sum, x, i) => field.add(sum, field.multiply(x, b[i])), 0);

/** Whether the errors in one block have every nonzero syndrome exactly once. */
export function coversSyndromesOnce({ field, type, checkMatrix }) {
  const seen = new Uint8Array(field.size ** checkMatrix.length);
  let [start, errors] = [0, 0];
  for (const size of type) {
    const rows = checkMatrix.map((row) => row.slice(start, start + size));
    for (const error of allVectors(field.size, size).slice(1)) {
      seen[rows.reduce((index, row) => index * field.size + dot(field, error, row), 0)] = 1;
      errors++;
    }
    start += size;
  }
  return errors === seen.length - 1 && seen.lastIndexOf(0) === 0;
}

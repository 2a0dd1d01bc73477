// A check polynomial h divides x^m − 1, and its degree k is the code's dimension. Here h and the residues modulo h
// are numbers whose bit i is the coefficient of xⁱ, because the search steps through millions of them.

export function timesX(residue: number, check: number): number {
  return Math.min(2 * residue, (2 * residue) ^ check);
}

/** Every divisor of x^m − 1 of degree k, in ascending order. */
export function checkPolynomials(m: number, k: number): number[] {
  const divisors: number[] = [];
  for (let check = 2 ** k + 1; check < 2 ** (k + 1); check += 2) {
    let power = 1;
    for (let i = 0; i < m; i++) power = timesX(power, check);
    if (power === 1) divisors.push(check);
  }
  return divisors;
}

/** The degrees of the divisors of x^m − 1. Each cyclotomic coset modulo the odd part of m is a factor. */
export function possibleDimensions(m: number): number[] {
  const repeats = m & -m;
  const odd = m / repeats;
  const seen = new Set<number>();
  let degrees = 1n;
  for (let leader = 0; leader < odd; leader++) {
    const before = seen.size;
    for (let root = leader; !seen.has(root); root = (2 * root) % odd) seen.add(root);
    for (let i = 0; i < repeats; i++) degrees |= degrees << BigInt(seen.size - before);
  }
  return Array.from({ length: m }, (_, i) => i + 1).filter((k) => (degrees >> BigInt(k)) & 1n);
}

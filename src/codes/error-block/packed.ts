// A short vector over GF(q) as one number below 2³¹, whose digit i in base q is its symbol i.
import type { GaloisField } from '../../algebra/galois-field.js';

export function pack(q: number, vector: readonly number[]): number {
  return vector.reduceRight((packed, symbol) => packed * q + symbol, 0);
}

/** Symbols add as their digits in base p do, without carries. */
export function addPacked(p: number, a: number, b: number): number {
  if (p === 2) return a ^ b;
  let sum = 0;
  for (let weight = 1, left = a, right = b; left + right > 0; weight *= p) {
    sum += weight * ((left + right) % p);
    left = (left / p) | 0;
    right = (right / p) | 0;
  }
  return sum;
}

/** Σ factors[i]·vectors[i] for all factors, at the index that packs the factors. */
export function packedSpan(field: GaloisField, vectors: readonly (readonly number[])[]): number[] {
  const span = [0];
  for (const vector of vectors) {
    const known = span.length;
    for (let factor = 1; factor < field.size; factor++) {
      const multiple = pack(
        field.size,
        vector.map((symbol) => field.multiply(symbol, factor)),
      );
      for (let i = 0; i < known; i++) span.push(addPacked(field.characteristic, span[i], multiple));
    }
  }
  return span;
}

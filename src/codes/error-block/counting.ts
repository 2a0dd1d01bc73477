// Polynomials with whole coefficients, the constant first, that count words by their π-weight.
import { type BlockType, largestFirst, type Run, runsOf } from './partition.js';

export function productUpTo(degree: number, a: readonly bigint[], b: readonly bigint[]): bigint[] {
  const product = new Array<bigint>(Math.min(degree + 1, a.length + b.length - 1)).fill(0n);
  a.forEach((term, i) => {
    for (let j = 0; j < b.length && i + j <= degree; j++) product[i + j] += term * b[j];
  });
  return product;
}

/** (1 − Z)^weight · (1 + (values − 1)Z)^(blocks − weight), by the recurrence of the Krawtchouk polynomials. */
export function krawtchoukUpTo(degree: number, values: bigint, blocks: number, weight: number): bigint[] {
  const [s, w, errors] = [BigInt(blocks), BigInt(weight), values - 1n];
  const terms = [1n];
  for (let i = 0; i < Math.min(degree, blocks); i++) {
    const j = BigInt(i);
    const [last, before] = [terms[i], terms[i - 1] ?? 0n];
    terms.push((((s - j) * errors + j - values * w) * last - errors * (s - j + 1n) * before) / (j + 1n));
  }
  return terms;
}

/** The products of numbers that it takes to make one such polynomial for each run, and to multiply them all. */
export function productsFor(degree: number, runs: readonly Run[]): number {
  let [products, terms] = [0, 1];
  for (const { count } of runs) {
    products += (3 + terms) * (Math.min(degree, count) + 1);
    terms = Math.min(degree + 1, terms + count);
  }
  return products;
}

/** How many words have a π-weight of at most `radius`. */
export function ballSize(q: number, type: BlockType, radius: number): bigint {
  return runsOf(largestFirst(type))
    .map(({ size, count }) => krawtchoukUpTo(radius, BigInt(q) ** BigInt(size), count, 0))
    .reduce((product, factor) => productUpTo(radius, product, factor), [1n])
    .reduce((sum, words) => sum + words);
}

// docs/frame-format.md, "Reed-Solomon". Numbers are BigInts.

import { range } from './bits.js';

function power(base, exponent, p) {
  if (exponent === 0n) return 1n;
  return (power((base * base) % p, exponent / 2n, p) * (exponent % 2n ? base : 1n)) % p;
}

/** By Fermat's test, which no number near a code's size fools for all these bases. */
export function largestPrime(limit) {
  let p = limit;
  while (![2n, 3n, 5n, 7n, 11n].every((base) => power(base, p - 1n, p) === 1n)) p--;
  return p;
}

export const blockCount = (p, parity, dataWords) =>
  Math.ceil(dataWords / (Math.min(Number(p) - 1, 1024) - parity));

/** Solves the checks by elimination. */
function parityWords(p, parity, data) {
  const rows = range(parity).map((j) => {
    const weight = (x) => power(BigInt(x), BigInt(j), p);
    const dataSum = data.reduce((total, symbol, i) => total + symbol * weight(parity + 1 + i), 0n);
    return [...range(parity).map((i) => weight(i + 1)), (p - (dataSum % p)) % p];
  });
  for (const i of range(parity)) {
    const inverse = power(rows[i][i], p - 2n, p);
    rows[i] = rows[i].map((entry) => (entry * inverse) % p);
    for (const j of range(parity).filter((other) => other !== i)) {
      rows[j] = rows[j].map((entry, column) => (entry + (p - rows[j][i]) * rows[i][column]) % p);
    }
  }
  return rows.map((row) => row[parity]);
}

export function withParity(p, parity, data) {
  const blocks = blockCount(p, parity, data.length);
  const dataOf = (block) => data.filter((_, w) => w % blocks === block);
  const parities = range(blocks).map((block) => parityWords(p, parity, dataOf(block)));
  return [...data, ...range(blocks * parity).map((i) => parities[(data.length + i) % blocks].shift())];
}

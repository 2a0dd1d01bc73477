/** The numbers of words of the codes, roughly, and the two sides of the change from numbers to BigInt. */
export const SIZES = [
  512n,
  7680n,
  65024n,
  3549184n,
  453607424n,
  2n ** 31n - 1n,
  2n ** 31n + 11n,
  2n ** 60n,
  2n ** 256n,
];

export function below(random, limit) {
  let value = 0n;
  for (let reach = 1n; reach < limit << 32n; reach <<= 32n) value = (value << 32n) | BigInt(random.uint32());
  return value % limit;
}

export const randomData = (random, code, length) => Array.from({ length }, () => below(random, code.base));

export const otherThan = (random, code, index) => (index + 1n + below(random, code.base - 1n)) % code.base;

export function shuffled(random, values) {
  const keyed = [...values].map((value) => ({ value, key: random.uint32() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ value }) => value);
}

export const sure = (index, chance = 0.999) => ({ indices: [index], chances: [chance] });

/** The place of the data among the candidates, or −1. */
export function rankOf(code, beliefs, data) {
  let rank = 0;
  for (const candidate of code.candidates(beliefs, data.length)) {
    if (candidate.length === data.length && candidate.every((symbol, i) => symbol === data[i])) return rank;
    rank++;
  }
  return -1;
}

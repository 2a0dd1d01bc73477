// The quadratic codes as the specification has them, in plain loops.
import { expect } from 'vitest';
import { butterflies, dot, spreadPlainly } from './hadamard.js';
import { range } from './signals.js';

/** The two variables of each bit of a form, from bit 0. */
const PAIRS = '23 13 03 12 02 01 34 24 14 04 35 25 15 05 36 26 16 06 37 27 17 07 67 57 47 56 46 45'
  .split(' ')
  .reverse()
  .map(([i, j]) => [Number(i), Number(j)]);

function times(a, b) {
  let product = 0;
  for (let bit = 0; bit < 7; bit++) if ((b >> bit) & 1) product ^= a << bit;
  for (let bit = 12; bit >= 7; bit--) if ((product >> bit) & 1) product ^= 0b10000011 << (bit - 7);
  return product;
}

const power = (base, exponent) => (exponent === 1 ? base : times(base, power(base, exponent - 1)));
const TRACES = range(128).map((z) => range(7).reduce((sum, i) => sum ^ power(z, 2 ** i), 0));

export function formOfFunction(valueAt) {
  const coefficient = ([i, j]) => valueAt(2 ** i + 2 ** j) ^ valueAt(2 ** i) ^ valueAt(2 ** j);
  return PAIRS.reduce((form, pair, bit) => form | (coefficient(pair) << bit), 0);
}

const traceForms = (term) => range(128).map((a) => formOfFunction((p) => TRACES[term(a, p >> 7, p & 127)]));

export const KERDOCK = traceForms((u, e, z) =>
  [3, 5, 9].reduce((sum, n) => sum ^ power(times(u, z), n), e * times(u, z)),
);
const CUBES = traceForms((c, _, z) => times(c, power(z, 3)));
const FIFTHS = traceForms((b, _, z) => times(b, power(z, 5)));

/** A set is every sum of a Kerdock form, a member of the linear space `span`, and `translate`. */
export const SETS = {
  'kerdock-120': { span: [0], translate: 0 },
  'dg-112': { span: CUBES, translate: FIFTHS[1] },
  'dg-96': { span: FIFTHS.flatMap((fifth) => CUBES.map((cube) => fifth ^ cube)), translate: 0 },
};

/** Calls `visit` with the 256 signs of each form, which it may overwrite, and its place. */
export function forEachCoset(forms, visit) {
  const signs = new Float64Array(256);
  forms.forEach((form, place) => {
    const [low, middle, high] = [0, 1, 2].map((part) => PART_SIGNS[part][(form >> (10 * part)) & 1023]);
    for (let p = 0; p < 256; p++) signs[p] = low[p] * middle[p] * high[p];
    visit(signs, place);
  });
}

/** For each ten bits of a form, the signs of those terms alone. */
const PART_SIGNS = [0, 10, 20].map((first) => {
  const rows = [new Int8Array(256).fill(1)];
  for (const [i, j] of PAIRS.slice(first, first + 10)) {
    rows.push(...rows.map((row) => row.map((sign, p) => ((p >> i) & (p >> j) & 1 ? -sign : sign))));
  }
  return rows;
});

/** The least rank by which two forms of a set differ. */
export function leastRank(name, rankOf) {
  let least = 8;
  for (let u = 0; u < 128; u++) {
    for (let v = 0; v <= u; v++) {
      for (const form of SETS[name].span) {
        if (u !== v || form !== 0) least = Math.min(least, rankOf(KERDOCK[u] ^ KERDOCK[v] ^ form));
      }
    }
  }
  return least;
}

/** The forms of a set whose Walsh spectrum is flat, in rising order. */
export function bentForms(name) {
  const { span, translate } = SETS[name];
  const all = Uint32Array.from(KERDOCK.flatMap((kerdock) => span.map((form) => kerdock ^ form ^ translate)));
  const bent = [];
  forEachCoset(all, (signs, place) => {
    butterflies(signs);
    let flat = true;
    for (let i = 0; flat && i < 256; i++) flat = Math.abs(signs[i]) === 16;
    if (flat) bent.push(all[place]);
  });
  return Uint32Array.from(bent).sort();
}

export function sheared(values, key) {
  const image = (x) =>
    range(4).reduce((sum, j) => sum ^ (((x >> j) & 1) * (((key ^ 0x8080) >> (12 - 4 * j)) & 15)), 0);
  return range(256).map((p) => values[p ^ (16 * image(p & 15))]);
}

/** The `count` best words, by one transform for each coset. */
function bruteForce(forms, softChips, key, count) {
  const soft = Float64Array.from(sheared(spreadPlainly(softChips), key));
  const best = [];
  let least = -1;
  forEachCoset(forms, (scores, place) => {
    for (let p = 0; p < 256; p++) scores[p] *= soft[p];
    butterflies(scores);
    for (let t = 0; t < 256; t++) {
      const score = Math.abs(scores[t]);
      if (score <= least) continue;
      best.push({ index: BigInt(512 * place + 32 * (t & 15) + (scores[t] < 0 ? 16 : 0) + (t >> 4)), score });
      best.sort((a, b) => b.score - a.score).splice(count);
      if (best.length === count) least = best[count - 1].score;
    }
  });
  return best;
}

/** Holds every exact search to brute force. Words are compared by score, since two may tie. */
export function expectBruteForce(code, soft, key, reach = 0) {
  const best = bruteForce(code.forms, soft, key, 32);
  const unit = best[0].score || 1;
  const despread = spreadPlainly(soft);
  const scoreOf = (index) => dot(code.codeword(index, key), despread);
  const expectRank = (score, rank) => expect((score - best[rank].score) / unit).toBeCloseTo(0, 5);
  const { index, score, margin } = code.decide(soft, key);
  for (const top of [score, scoreOf(index), scoreOf(code.decode(soft, key))]) expectRank(top, 0);
  expectRank(score - margin, 1);
  if (reach === 0) return;
  const list = code.exactCandidates(soft, key, reach);
  const within = best.filter((word) => word.score > best[0].score - reach);
  expect(new Set(list.map((word) => word.index))).toEqual(new Set(within.map((word) => word.index)));
  for (const [rank, word] of list.entries()) expectRank(word.score, rank);
}

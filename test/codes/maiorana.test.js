import { describe, expect, test } from 'vitest';
import { codeNamed } from '../../src/codes/registry.js';
import { shear } from '../../src/codes/shear.js';
import { Random } from '../../src/dsp/random.js';
import { butterflies, dot, hadamard, spreadPlainly } from '../support/hadamard.js';
import { gaussian, range } from '../support/signals.js';
import { chipsOf, randomIndex, receivedWord } from '../support/words.js';

const code = codeNamed('mm-16');
const H16 = hadamard(16);
const PLAIN_KEY = 0x8080;
const KEYS = [PLAIN_KEY, 0x3a7d, 0, 0xffff];

function indexOf(permutation, signs) {
  const smallerLater = (row) => permutation.slice(row).filter((column) => column < permutation[row]).length;
  const rank = range(16).reduce((sum, row) => sum * BigInt(16 - row) + BigInt(smallerLater(row)), 0n);
  return signs.reduce((sum, sign) => 2n * sum + BigInt(sign < 0), rank);
}

/** The best scores of all words, by dynamic programming over the sets of columns that the first rows have taken. */
function bestScores(soft, key, count) {
  const despread = Float64Array.from(spreadPlainly(soft));
  shear(despread, key);
  const spectra = range(16).map((row) => butterflies(despread.slice(16 * row, 16 * row + 16)));
  const best = new Float64Array(count << 16).fill(Number.NEGATIVE_INFINITY);
  best[0] = 0;
  const offer = (from, to, gain) => {
    for (let rank = 0; rank < count && best[from + rank] + gain > best[to + count - 1]; rank++) {
      const score = best[from + rank] + gain;
      let at = to + count - 1;
      for (; at > to && best[at - 1] < score; at--) best[at] = best[at - 1];
      best[at] = score;
    }
  };
  const sizes = new Uint8Array(1 << 16);
  for (let taken = 0; taken < 0xffff; taken++) {
    sizes[taken] = sizes[taken >> 1] + (taken & 1);
    for (let column = 0; column < 16; column++) {
      if ((taken >> column) & 1) continue;
      const gain = Math.abs(spectra[sizes[taken]][column]);
      offer(count * taken, count * (taken | (1 << column)), gain);
      offer(count * taken, count * (taken | (1 << column)), -gain);
    }
  }
  return [...best.subarray(count * 0xffff)];
}

function expectExact(soft, key) {
  const [best, next] = bestScores(soft, key, 2);
  const { index, score, margin } = code.decide(soft, key);
  expect(dot(chipsOf(code, index, key), soft)).toBeCloseTo(best, 6);
  expect(Math.abs(score - best)).toBeLessThanOrEqual(1e-6 * best);
  expect(Math.abs(margin - (best - next))).toBeLessThanOrEqual(1e-6 * best);
  expect(code.decode(soft, key)).toBe(index);
}

function expectList(soft, key, reach) {
  const scores = bestScores(soft, key, 32);
  const expected = scores.filter((score) => score > scores[0] - reach);
  const list = code.candidates(soft, key, reach);
  expect(new Set(list.map(({ index }) => index)).size).toBe(expected.length);
  list.forEach(({ index, score }, rank) => {
    expect(dot(chipsOf(code, index, key), soft)).toBeCloseTo(expected[rank], 3);
    expect(Math.abs(score - expected[rank])).toBeLessThanOrEqual(1e-6 * scores[0]);
  });
}

const TIED = [
  gaussian(256, 1, 1).map(Math.sign),
  range(256).map((i) => (i === 77 ? 1 : 0)),
  range(256).map((i) => (i < 16 ? 1 : 0)),
  Array(256).fill(1),
  Array(256).fill(0),
].map((chips) => Float32Array.from(chips));

describe('the words of mm-16', () => {
  test('are 16!·2^16, by the rank of the permutation and then the signs', () => {
    expect(code.words).toBe(20_922_789_888_000n * 65_536n);
    const random = new Random(1);
    const shuffled = () =>
      range(16)
        .map((column) => [random.uint32(), column])
        .sort(([a], [b]) => a - b)
        .map(([, column]) => column);
    expect(indexOf(range(16).reverse(), Array(16).fill(-1))).toBe(code.words - 1n);
    for (const permutation of [range(16), range(16).reverse(), ...range(100).map(shuffled)]) {
      const signs = range(16).map(() => (random.uint32() & 1 ? -1 : 1));
      const expected = permutation.flatMap((column, row) => H16[column].map((sign) => sign * signs[row]));
      expect([...code.codeword(indexOf(permutation, signs), PLAIN_KEY)]).toEqual(expected);
    }
  });

  // A row's transform is ±16 in its own column and 0 elsewhere, so a column of chips is one signed Walsh function.
  // Two words differ in some row, and two different signed Walsh functions differ in 8 or 16 places. A row that
  // differs in 8 has changed its column, and then so has a second row.
  test('have κ = 1 and distance 16, since their rows are orthogonal', () => {
    for (const a of range(16))
      expect(H16.map((row) => dot(row, H16[a]))).toEqual(range(16).map((b) => 16 * (a === b)));
    const random = new Random(2);
    for (const key of [...KEYS, ...range(12).map(() => random.uint32() >>> 16)]) {
      for (const index of [0n, code.words - 1n, ...range(10).map(() => randomIndex(code, random))]) {
        const chips = chipsOf(code, index, key);
        expect([...chips]).toEqual(spreadPlainly(code.codeword(index, key)));
        expect(chips.every((chip) => Math.abs(chip) === 1)).toBe(true);
        expect(code.decide(chips, key)).toEqual({ index, score: 256, margin: 2 * 16 });
        expect(dot(chips, chipsOf(code, index ^ 1n, key))).toBe(256 - 2 * 16);
      }
    }
  });
});

describe('the decoder of mm-16 equals a search over all sets of columns', () => {
  test.each([-30, 0, 3])('at Eb/N0 = %d dB, margin and list included', (ebn0Db) => {
    const random = new Random(100 + ebn0Db);
    for (const key of KEYS) {
      for (let trial = 0; trial < 3; trial++) expectExact(receivedWord(code, key, ebn0Db, random).soft, key);
    }
    for (const reach of [0.5, 1.5, Number.POSITIVE_INFINITY]) {
      const { soft, scoreDeviation } = receivedWord(code, KEYS[1], ebn0Db, random);
      expectList(soft, KEYS[1], reach * scoreDeviation);
    }
  });

  test('when hard or sparse chips make ties', () => {
    for (const soft of TIED) {
      expectExact(soft, PLAIN_KEY);
      expectList(soft, PLAIN_KEY, 9);
    }
  });
});

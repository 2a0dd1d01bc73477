import { describe, expect, test } from 'vitest';
import { codeNamed } from '../../src/codes/registry.js';
import { Random } from '../../src/dsp/random.js';
import { dot } from '../support/hadamard.js';
import { expectBruteForce } from '../support/quadratic.js';
import { gaussian, range } from '../support/signals.js';
import { chipsOf, randomIndex, receivedWord } from '../support/words.js';

const KEY = 0x3a7d;

describe.each([
  ['kerdock-120', 12],
  ['dg-112', 2],
])('%s', (name, trials) => {
  const code = codeNamed(name);

  // Above 9 dB or so a guess settles the search, and just below that it is made and does not.
  test.each([-30, -1, 3, 8.5, 10, 20])('equals brute force at Eb/N0 = %d dB, lists included', (ebn0Db) => {
    const random = new Random(100 + 2 * ebn0Db);
    for (let trial = 0; trial < trials; trial++) {
      const key = trial === 0 ? 0x8080 : random.uint32() & 0xffff;
      const { soft, scoreDeviation } = receivedWord(code, key, ebn0Db, random);
      expectBruteForce(code, soft, key, 1.5 * scoreDeviation);
    }
  });

  test('equals brute force when hard or sparse chips make ties', () => {
    const spike = range(256).map((i) => Number(i === 77));
    for (const soft of [gaussian(256, 1, 1).map(Math.sign), spike, Array(256).fill(1), Array(256).fill(0)]) {
      expectBruteForce(code, Float32Array.from(soft), KEY);
    }
  });
});

describe.each([
  ['kerdock-120', 0, 30],
  ['dg-112', -0.4, 100],
  ['dg-96', -0.6, 20],
])('%s', (name, ebn0Db, trials) => {
  const code = codeNamed(name);

  test('the bounded searches are all but exact where words begin to fail', () => {
    const random = new Random(7);
    let [differing, holes] = [0, 0];
    for (let trial = 0; trial < trials; trial++) {
      const { soft, scoreDeviation } = receivedWord(code, KEY, ebn0Db, random);
      const listed = new Set(code.candidates(soft, KEY, 1.4 * scoreDeviation).map(({ index }) => index));
      holes += code
        .exactCandidates(soft, KEY, scoreDeviation)
        .slice(0, 8)
        .filter(({ index }) => !listed.has(index)).length;
      if (code.decodeBounded(soft, KEY) !== code.decode(soft, KEY)) differing++;
    }
    expect(differing + holes).toBeLessThanOrEqual(1);
  });

  test('between two nearest words, the nearer wins and both are listed', () => {
    const index = randomIndex(code, new Random(8));
    const first = chipsOf(code, index, KEY);
    const rival = code.exactCandidates(first, KEY, 256)[1].index;
    for (const share of [0.1, 0.3, 0.45, 0.499]) {
      const soft = chipsOf(code, rival, KEY).map((chip, i) => share * chip + (1 - share) * first[i]);
      const margin = 2 * code.distance * (1 - 2 * share);
      expect([code.decode(soft, KEY), code.decodeBounded(soft, KEY)]).toEqual([index, index]);
      expect(code.exactCandidates(soft, KEY, margin + 0.1).map((word) => word.index)).toEqual([index, rival]);
    }
  });

  test('any scale decodes, and wild values give some word', () => {
    const clean = chipsOf(code, 54_321n, KEY);
    for (const scale of [1e-30, 1e-20, 1e20, 1e30]) {
      const soft = clean.map((chip) => chip * scale);
      const [best] = code.candidates(soft, KEY, scale);
      expect([code.decodeBounded(soft, KEY), best.index]).toEqual([54_321n, 54_321n]);
      expect(best.score / dot(clean, soft)).toBeCloseTo(1, 5);
    }
    for (const wild of [0, 1e-44, 1, 3e38, Number.POSITIVE_INFINITY, Number.NaN]) {
      for (const soft of [new Float32Array(256).fill(wild), clean.with(9, wild * 1e6)]) {
        const list = code.candidates(soft, KEY, Number.POSITIVE_INFINITY);
        const indices = list.map(({ index }) => index);
        expect(list.length).toBeGreaterThan(0);
        expect(new Set(indices).size).toBe(list.length);
        expect(list.every(({ score }) => Number.isFinite(score))).toBe(true);
        expect([...indices, code.decodeBounded(soft, KEY)].every((index) => index < code.words)).toBe(true);
      }
    }
  });
});

test('a search stops when its steps run out, even if every word ties', () => {
  const { workspace, word, list } = codeNamed('dg-96');
  word.fill(0)[5] = 1;
  list.start(32);
  const left = workspace.kernels.quadraticSearch(word.byteOffset, 1000, 8);
  // It finishes the family in hand: 16 columns, and 16 shifts of at most 128 forms.
  expect(left).toBeLessThan(0);
  expect(left).toBeGreaterThanOrEqual(-(1 + 16 + 16 * 128));
});

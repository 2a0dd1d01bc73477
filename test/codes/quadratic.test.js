// Size, κ and distance of the quadratic codes. test/long has the checks of dg-96 that visit every coset.
import { describe, expect, test } from 'vitest';
import { rankOfForm } from '../../src/codes/quadratic/forms.js';
import { codeNamed } from '../../src/codes/registry.js';
import { Random } from '../../src/dsp/random.js';
import { distanceDistribution } from '../../src/measure/sweep/distances.js';
import { butterflies, hadamard, spreadPlainly } from '../support/hadamard.js';
import {
  bentForms,
  forEachCoset,
  formOfFunction,
  KERDOCK,
  leastRank,
  SETS,
  sheared,
} from '../support/quadratic.js';
import { range } from '../support/signals.js';
import { chipsOf, randomIndex } from '../support/words.js';

const H16 = hadamard(16);
const KEYS = [0x8080, 0x3a7d, 0x0000, 0xffff];

test.each(['kerdock-120', 'dg-112'])('%s has exactly the bent forms of its set, in rising order', (name) => {
  expect(codeNamed(name).forms).toEqual(bentForms(name));
});

test('cosets whose forms differ by rank 2r are 128 − 2^(7 − r) apart', () => {
  const random = new Random(1);
  const forms = range(2000).map((i) =>
    range(i % 5).reduce((form) => form & random.uint32(), random.uint32() >>> 4),
  );
  forEachCoset(forms, (signs, place) => {
    expect(Math.max(...butterflies(signs).map(Math.abs))).toBe(256 >> (rankOfForm(forms[place]) / 2));
  });
  expect(new Set(forms.map(rankOfForm))).toEqual(new Set([0, 2, 4, 6, 8]));
});

test.each([
  ['kerdock-120', 8],
  ['dg-112', 6],
])('any two forms in the set of %s differ by rank %d or more', (name, rank) => {
  expect(leastRank(name, rankOfForm)).toBe(rank);
});

test('no two forms in the set of dg-96 differ by rank 0 or 2', () => {
  const basis = [];
  const residue = (form) => basis.reduce((rest, member) => Math.min(rest, rest ^ member), form);
  for (const form of SETS['dg-96'].span) if (residue(form) > 0) basis.push(residue(form));
  // A form of rank 2 is the product of two linear functions.
  const linear = (mask) => (p) => Number(H16[mask >> 4][p >> 4] * H16[mask & 15][p & 15] < 0);
  const units = range(8).map((i) => range(256).map((b) => formOfFunction((p) => (p >> i) & linear(b)(p))));
  const products = range(65_536).map((ab) =>
    units.reduce((form, row, i) => form ^ (((ab >> (8 + i)) & 1) * row[ab & 255]), 0),
  );
  const ofRankTwo = [...new Set(products)].filter((form) => form !== 0);
  const residues = KERDOCK.map(residue);
  const differences = new Set(residues.flatMap((a) => residues.map((b) => a ^ b)));
  expect([basis.length, new Set(residues).size, ofRankTwo.length]).toEqual([14, 128, 10_795]);
  expect(ofRankTwo.filter((form) => differences.has(residue(form)))).toEqual([]);
});

describe.each([
  ['kerdock-120', 127, 120],
  ['dg-112', 6932, 112],
  ['dg-96', 885_952, 96],
])('%s', (name, forms, distance) => {
  const code = codeNamed(name);

  test('words are as specified, spreading is the matrix product, and the distance is attained', () => {
    expect([code.words, code.distance]).toEqual([512n * BigInt(forms), distance]);
    const random = new Random(distance);
    for (const key of KEYS) {
      for (const index of [0n, code.words - 1n, ...range(3).map(() => randomIndex(code, random))]) {
        const n = Number(index);
        forEachCoset([code.forms[n >> 9]], (signs) => {
          const plain = signs.map(
            (sign, p) => sign * H16[(n >> 5) & 15][p & 15] * H16[n & 15][p >> 4] * (n & 16 ? -1 : 1),
          );
          expect([...code.codeword(index, key)]).toEqual(sheared(plain, key));
        });
        const chips = chipsOf(code, index, key);
        expect([...chips]).toEqual(spreadPlainly(code.codeword(index, key)));
        expect(code.decode(chips, key)).toBe(index);
      }
    }
    const decision = code.decide(chipsOf(code, 54_321n, KEYS[1]), KEYS[1]);
    expect(decision).toEqual({ index: 54_321n, score: 256, margin: 2 * distance });
  });

  test('spreading gives κ = 1, under many keys', () => {
    const chips = new Float32Array(256);
    let wrong = 0;
    for (let place = 0; place < forms; place += Math.ceil(forms / 50_000)) {
      code.spread(BigInt(512 * place + (place % 509)), place & 0xffff, chips);
      for (let i = 0; i < 256; i++) if (Math.abs(chips[i]) !== 1) wrong++;
    }
    expect(wrong).toBe(0);
  });

  test('the distances count every other word, and are near those seen from one', () => {
    const distribution = distanceDistribution(code);
    expect([...distribution.values()].reduce((a, b) => a + b) / (512 * forms - 1)).toBeCloseTo(1, 12);
    expect(Math.min(...distribution.keys())).toBe(distance);
    const rank = 2 * Math.log2(128 / (128 - distance));
    const sample = code.forms.filter((_, place) => place % 7 === 0 || forms < 10_000);
    const share = sample.filter((form) => rankOfForm(form ^ code.forms[99]) === rank).length / sample.length;
    expect(distribution.get(distance) / (share * forms * 2 ** rank)).toBeCloseTo(1, 1);
  });
});

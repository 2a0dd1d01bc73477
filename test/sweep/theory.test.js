import { expect, test } from 'vitest';
import { codeNamed } from '../../src/codes/registry.js';
import { normalTail } from '../../src/dsp/normal.js';
import { distanceDistribution, maioranaDistances } from '../../src/measure/sweep/distances.js';
import { theoryOf } from '../../src/measure/sweep/theory.js';
import { hadamard } from '../support/hadamard.js';
import { range } from '../support/signals.js';

const WORD = { level: 'word' };
const wordRate = (code, ebn0Db) => theoryOf(WORD, code).rateAt(ebn0Db);

test('the normal tail is that of SciPy', () => {
  const table = [
    [0, 0.5],
    [0.5, 0.308537538726],
    [2.99, 0.00139488723549],
    [3, 0.00134989803163],
    [6, 9.86587645038e-10],
    [20, 2.75362411861e-89],
  ];
  for (const [x, tail] of table) expect(normalTail(x) / tail).toBeCloseTo(1, 10);
});

test('the integral for bent-128 gives the known values, and those of SciPy far from them', () => {
  const rounded = [1, 2, 3, 4, 5].map((ebn0Db) => Number(wordRate('bent-128', ebn0Db).toPrecision(3)));
  expect(rounded).toEqual([5.44e-2, 1.64e-2, 3.2e-3, 3.64e-4, 2.09e-5]);
  const far = [
    [-5, 0.73043537],
    [8, 1.23627681e-11],
    [12, 1.79638473e-30],
  ];
  for (const [ebn0Db, rate] of far) expect(wordRate('bent-128', ebn0Db) / rate).toBeCloseTo(1, 6);
});

test('an uncoded word is 256 bits of BPSK, which has 1e-5 at 9.588 dB', () => {
  expect(wordRate('uncoded', 9.588) / (1 - (1 - 1e-5) ** 256)).toBeCloseTo(1, 2);
});

test('the distances and the union bound of bent-120 are those of brute force', () => {
  const code = codeNamed('bent-120');
  const words = range(Number(code.words)).map((index) => {
    const chips = new Float32Array(256);
    code.spread(BigInt(index), 0x8080, chips);
    return chips;
  });
  // One word of each of the 15 cosets. Spreading keeps correlations, so it keeps distances.
  const senders = range(15).map((coset) => words[513 * coset]);
  const counts = new Map();
  for (const sent of senders) {
    for (const other of words) {
      let distance = 0;
      for (let i = 0; i < 256; i++) if (sent[i] !== other[i]) distance++;
      if (other !== sent) counts.set(distance, (counts.get(distance) ?? 0) + 1);
    }
  }
  const mean = new Map([...counts].map(([distance, count]) => [distance, count / senders.length]));
  expect(distanceDistribution(code)).toEqual(mean);
  const deviation = Math.sqrt(256 / Math.log2(7680) / 10 ** 0.4 / 2);
  const terms = [...mean].map(([distance, count]) => count * normalTail(Math.sqrt(distance) / deviation));
  expect(wordRate('bent-120', 4) / terms.reduce((a, b) => a + b)).toBeCloseTo(1, 9);
  expect(theoryOf(WORD, 'bent-120').kind).toBe('union-bound');
});

test('with all invertible matrices, each has the 105 transvections as its nearest', () => {
  const distribution = distanceDistribution(codeNamed('bent-64'));
  expect(distribution.get(64)).toBe(4 * 105);
  expect([...distribution.values()].reduce((a, b) => a + b)).toBe(10_321_920 - 1);
});

test('the distances of Maiorana-McFarland words are those of brute force on four rows', () => {
  const rows = hadamard(4).flatMap((row) => [row, row.map((sign) => -sign)]);
  const words = range(8 ** 4)
    .map((digits) => range(4).map((row) => (digits >> (3 * row)) & 7))
    .filter((choices) => new Set(choices.map((choice) => choice >> 1)).size === 4)
    .map((choices) => choices.flatMap((choice) => rows[choice]));
  const counts = new Map();
  for (const word of words.slice(1)) {
    const distance = word.filter((sign, i) => sign !== words[0][i]).length;
    counts.set(distance, (counts.get(distance) ?? 0) + 1);
  }
  expect(maioranaDistances(4)).toEqual(counts);
  const total = [...maioranaDistances(16).values()].reduce((a, b) => a + b);
  expect(total / Number(codeNamed('mm-16').words)).toBeCloseTo(1, 12);
  // At 9 dB only the nearest count: 16 turned rows, and 120 exchanges with 4 choices of signs.
  const deviation = Math.sqrt(256 / Math.log2(total) / 10 ** 0.9 / 2);
  expect(wordRate('mm-16', 9) / (496 * normalTail(4 / deviation))).toBeCloseTo(1, 3);
});

test('a frame of 64 bytes needs 68 right words, with the energy of 73', () => {
  const theory = theoryOf({ level: 'frame', frameBytes: 64, outer: 'none' }, 'bent-128');
  const overheadDb = 10 * Math.log10((73 * 9) / 512);
  expect(theory.kind).toBe('perfect-sync');
  expect(theory.rateAt(3 + overheadDb)).toBeCloseTo(1 - (1 - 3.2e-3) ** 68, 3);
});

test('with four parity words, a frame survives two wrong words of its 65', () => {
  const theory = theoryOf({ level: 'frame', frameBytes: 64, outer: 'rs:4' }, 'bent-128');
  const [wrong, right] = [1.64e-2, 1 - 1.64e-2];
  const survives = right ** 65 + 65 * wrong * right ** 64 + 65 * 32 * wrong ** 2 * right ** 63;
  expect(theory.rateAt(2 + 10 * Math.log10((77 * 9) / 512))).toBeCloseTo(1 - right ** 7 * survives, 2);
});

test('rates stay between 0 and 1 at the ends of the range', () => {
  for (const experiment of [WORD, { level: 'frame', frameBytes: 1 }]) {
    for (const code of ['bent-128', 'bent-120', 'uncoded']) {
      expect(theoryOf(experiment, code).rateAt(-50)).toBeCloseTo(1, 2);
      expect(theoryOf(experiment, code).rateAt(200)).toBe(0);
    }
  }
});

import { describe, expect, test } from 'vitest';
import { codeNamed } from '../../src/codes/registry.js';
import { kappaOf } from '../../src/codes/word-code.js';
import { createCode } from '../../src/core.js';
import { Random } from '../../src/dsp/random.js';
import { bruteForce } from '../support/brute-force.js';
import { dot, spreadPlainly } from '../support/hadamard.js';
import { bytesOf, gaussian, range } from '../support/signals.js';

function noisyWord(code, index, ebn0Db, seed) {
  const noise = gaussian(256, Math.sqrt(256 / code.bits / 10 ** (ebn0Db / 10) / 2), seed);
  return code.encode(index).chips.map((chip, i) => chip + noise[i]);
}

describe.each([
  ['bent-128', 300],
  ['bent-120', 200],
  ['bent-112', 100],
  ['bent-96', 30],
  ['bent-64', 10],
])('%s', (name, trials) => {
  const key = 0x3a7d;
  const code = createCode(name, { key });
  const leaders = range(Number(code.words) / 512).map((place) => code.encode(512 * place).codeword);

  test.each([-30, -3, 0, 3])('equals brute force at Eb/N0 = %d dB, margin included', (ebn0Db) => {
    const random = new Random(100 + ebn0Db);
    for (let trial = 0; trial < trials; trial++) {
      const soft = noisyWord(code, random.uint32() % Number(code.words), ebn0Db, random.uint32());
      const [best, next] = bruteForce(leaders, soft);
      const { index, score, margin } = code.decode(soft);
      expect(dot(code.encode(index).chips, soft) / best).toBeCloseTo(1, 9);
      expect(score / best).toBeCloseTo(1, 5);
      expect((score - margin) / next).toBeCloseTo(1, 5);
      // The receiver's search prunes harder, since it needs no margin.
      expect(codeNamed(name).decode(soft, key)).toBe(index);
    }
  });

  test('picks one of the best words when hard or sparse chips make ties', () => {
    const inputs = [
      gaussian(256, 1, 1).map(Math.sign),
      range(256).map((i) => (i === 77 ? 1 : 0)),
      Array(256).fill(1),
      Array(256).fill(0),
    ];
    for (const soft of inputs) {
      const [best, next] = bruteForce(leaders, soft);
      const { index, margin } = code.decode(soft);
      expect(dot(code.encode(index).chips, soft)).toBeCloseTo(best, 9);
      expect(margin).toBeCloseTo(best - next, 9);
    }
  });

  test('lists the best words, also where a strong tone makes them nearly tie', () => {
    const noisy = [-30, 0, 12].map((ebn0Db) => noisyWord(code, 77, ebn0Db, 200 + ebn0Db));
    for (const soft of [...noisy, noisy[1].map((chip) => chip + 1e4)]) {
      const scores = bruteForce(leaders, soft, 32);
      const gap = range(12).findLast((rank) => scores[rank] - scores[rank + 1] > 1e-5 * scores[0]) ?? -1;
      for (const length of gap < 0 ? [32] : [32, gap + 1]) {
        const reach = length === 32 ? scores[0] : scores[0] - (scores[gap] + scores[gap + 1]) / 2;
        const list = codeNamed(name).candidates(soft, key, reach);
        expect(new Set(list.map(({ index }) => index)).size).toBe(length);
        list.forEach(({ index, score }, rank) => {
          expect(dot(code.encode(index).chips, soft) / scores[rank]).toBeCloseTo(1, 5);
          expect(score / scores[rank]).toBeCloseTo(1, 5);
        });
      }
    }
  });
});

test.each(['bent-128', 'bent-120'])('%s equals a correlation with each word in turn', (name) => {
  const code = createCode(name);
  const words = range(Number(code.words)).map((index) => code.encode(index).chips);
  for (let seed = 0; seed < 50; seed++) {
    const soft = noisyWord(code, seed, -2, seed);
    const scores = words.map((chips) => dot(chips, soft));
    expect(code.decode(soft).index).toBe(BigInt(scores.indexOf(Math.max(...scores))));
  }
});

// The exact word error rates of 512 biorthogonal signals.
test.each([
  [1, 5.44e-2],
  [2, 1.64e-2],
  [3, 3.2e-3],
])('bent-128 at Eb/N0 = %d dB has the word error rate %f of theory', (ebn0Db, rate) => {
  const trials = 60_000;
  const code = codeNamed('bent-128');
  const noise = gaussian(256 * trials, Math.sqrt(256 / 9 / 10 ** (ebn0Db / 10) / 2), ebn0Db);
  const soft = new Float32Array(256);
  let errors = 0;
  for (let trial = 0; trial < trials; trial++) {
    const index = BigInt(trial % 512);
    code.spread(index, 0x8080, soft);
    for (let i = 0; i < 256; i++) soft[i] += noise[256 * trial + i];
    if (code.decode(soft, 0x8080) !== index) errors++;
  }
  expect(Math.abs(errors - rate * trials)).toBeLessThan(3 * Math.sqrt(rate * trials));
});

test.each(['bent-128', 'bent-120', 'bent-112', 'bent-96', 'bent-64', 'mm-16'])(
  '%s still names a word when chips are wild',
  (name) => {
    const code = codeNamed(name);
    for (const wild of [Number.NaN, Number.POSITIVE_INFINITY, 3e38, 1e-44]) {
      for (const every of [1, 7, 256]) {
        const soft = Float32Array.from(gaussian(256, 1, 3), (chip, i) => (i % every ? chip : wild));
        const indices = [code.decode(soft, 1), code.candidates(soft, 1, 10)[0].index];
        expect(indices.every((index) => index >= 0n && index < code.words)).toBe(true);
      }
    }
  },
);

test('the scale of the soft chips does not matter', () => {
  const code = createCode('bent-96');
  const soft = [...noisyWord(code, 99_999, 5, 1)];
  for (const scale of [1e-200, 1e-30, 1e30, 1e200]) {
    expect(code.decode(soft.map((chip) => chip * scale)).index).toBe(99_999n);
  }
});

test('uncoded words are plain multi-code CDMA, with a median κ near 9.5 dB', () => {
  const code = createCode('uncoded');
  const indices = range(501).map((seed) => BigInt(`0x${Buffer.from(bytesOf(32, seed)).toString('hex')}`));
  const { codeword, chips } = code.encode(indices[0]);
  expect([...chips]).toEqual(spreadPlainly(codeword));
  expect(code.decode(chips)).toEqual({ index: indices[0], score: 256, margin: 2 });
  const kappas = indices.map((index) => kappaOf(code.encode(index).chips)).sort((a, b) => a - b);
  expect(Math.abs(10 * Math.log10(kappas[250]) - 9.5)).toBeLessThan(0.4);
});

test('wrong arguments are named', () => {
  const code = createCode('bent-128');
  expect(() => createCode('bent-7')).toThrow(/must be one of bent-128, .*not 'bent-7'/);
  expect(() => createCode('bent-128', { key: 65536 })).toThrow('key must be a whole number from 0 to 65535');
  for (const index of [512, -1, 1.5, '3']) expect(() => code.encode(index)).toThrow('from 0 to 511');
  expect(() => code.decode([1, 2, 3])).toThrow('256 soft chips, not 3');
  expect(() => code.decode(Array(256).fill(Number.NaN))).toThrow('chip 0 must be a finite number');
});

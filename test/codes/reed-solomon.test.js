import { describe, expect, test } from 'vitest';
import { MOST_PARITY, ReedSolomon } from '../../src/codes/reed-solomon/reed-solomon.js';
import { Random } from '../../src/dsp/random.js';
import { otherThan, randomData, rankOf, SIZES, shuffled, sure } from '../support/reed-solomon.js';

/** The words of each block as the specification orders them: parity, then data. */
function blocksOf(words, dataSymbols, parity) {
  const blocks = (words.length - dataSymbols) / parity;
  return Array.from({ length: blocks }, (_, block) => {
    const own = [...words.keys()].filter((at) => at % blocks === block);
    return [...own.filter((at) => at >= dataSymbols), ...own.filter((at) => at < dataSymbols)];
  });
}

describe.each(SIZES)('%s words', (size) => {
  test.each([
    [1, 1],
    [61, 12],
    [1100, 5],
  ])('%i symbols come first, and %i parity words a block meet the checks', (length, parity) => {
    const code = new ReedSolomon(size, parity);
    const data = randomData(new Random(1), code, length).fill(code.base - 1n, 0, length / 2);
    const words = code.encode(data);
    expect(words).toHaveLength(code.wordsFor(length));
    expect(words.slice(0, length)).toEqual(data);
    expect(words.every((word) => word >= 0n && word < code.base)).toBe(true);
    for (const block of blocksOf(words, length, parity)) {
      for (let j = 0n; j < parity; j++) {
        expect(block.reduce((sum, at, i) => sum + words[at] * BigInt(i + 1) ** j, 0n) % code.base).toBe(0n);
      }
    }
  });

  test.each([
    [3, 1],
    [1, 6],
    [20, 7],
    [1100, 4],
  ])('%i + %i symbols survive all that the distance allows, whatever the beliefs', (length, parity) => {
    const random = new Random(2);
    const code = new ReedSolomon(size, parity);
    for (let erasures = 0; erasures <= parity; erasures++) {
      const data = randomData(random, code, length);
      const words = code.encode(data);
      const beliefs = words.map((index) => sure(index, random.between(0.1, 0.9)));
      for (const block of blocksOf(words, length, parity)) {
        const places = shuffled(random, block);
        for (const [i, at] of places.splice(0, erasures).entries()) {
          beliefs[at] = i % 2 ? sure(code.base, 1) : sure(otherThan(random, code, words[at]), 0);
        }
        for (const at of places.splice(0, (parity - erasures) >> 1)) {
          beliefs[at] = sure(otherThan(random, code, words[at]), 1);
        }
      }
      expect([0, 1]).toContain(rankOf(code, beliefs, data));
    }
  });
});

test('the longest frame survives the most errors', () => {
  const random = new Random(3);
  const code = new ReedSolomon(512n, MOST_PARITY);
  const data = randomData(random, code, 7300);
  const words = code.encode(data);
  expect(words).toHaveLength(7300 + 20 * MOST_PARITY);
  // One burst, which interleaving shares out.
  const received = words.map((index, at) =>
    at >= 7000 && at < 7000 + 20 * 64 ? otherThan(random, code, index) : index,
  );
  expect(
    rankOf(
      code,
      received.map((index) => sure(index)),
      data,
    ),
  ).toBe(0);
});

test.each([0, 1.5, MOST_PARITY + 1])('a parity of %s is refused', (parity) => {
  expect(() => new ReedSolomon(512n, parity)).toThrow(/parity must be/);
});

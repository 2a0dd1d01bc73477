import { describe, expect, test } from 'vitest';
import { codeNamed } from '../../src/codes/registry.js';
import { Random } from '../../src/dsp/random.js';
import { dot, hadamard, spreadPlainly } from '../support/hadamard.js';
import { expectExact, expectList, TIED } from '../support/maiorana.js';
import { range } from '../support/signals.js';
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

test('the decoder of mm-16 equals a search over all sets of columns, margin and list included', () => {
  const random = new Random(3);
  for (const ebn0Db of [-30, 0, 3]) expectExact(receivedWord(code, KEYS[1], ebn0Db, random).soft, KEYS[1]);
  expectExact(TIED[0], PLAIN_KEY);
  const { soft, scoreDeviation } = receivedWord(code, KEYS[1], 1, random);
  expectList(soft, KEYS[1], scoreDeviation);
});

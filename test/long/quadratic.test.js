import { expect, test } from 'vitest';
import { codeNamed } from '../../src/codes/registry.js';
import { Random } from '../../src/dsp/random.js';
import { bentForms, expectBruteForce } from '../support/quadratic.js';
import { receivedWord } from '../support/words.js';

const code = codeNamed('dg-96');

test('dg-96 has exactly the bent forms of its set, in rising order', () => {
  const expected = bentForms('dg-96');
  expect(code.forms.length).toBe(expected.length);
  expect(code.forms.findIndex((form, place) => form !== expected[place])).toBe(-1);
});

test.each([
  [-30, 0x8080],
  [-1, 0x3a7d],
  [7, 0x0356],
])('dg-96 equals brute force at Eb/N0 = %d dB under key %d, lists included', (ebn0Db, key) => {
  const { soft } = receivedWord(code, key, ebn0Db, new Random(key));
  expectBruteForce(code, soft, key, Number.POSITIVE_INFINITY);
});

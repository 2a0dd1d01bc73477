import { expect, test } from 'vitest';
import { CODE_NAMES, codeNamed } from '../../src/codes/registry.js';
import { Body, MOST_CHECKS } from '../../src/modem/body.js';
import { bytesOf, range } from '../support/signals.js';

const SEED = 77;
const sure = (index) => ({ indices: [index], chances: [0.999] });

test.each(CODE_NAMES)('%s returns a payload of any length through the outer code', (code) => {
  for (const length of [...range(70), 1024]) {
    const body = new Body({ code, outer: 'rs:2', length });
    const words = body.encode(bytesOf(length), SEED);
    const damaged = words.with(0, (words[0] + 1n) % codeNamed(code).words);
    expect([words.length, body.check(words, SEED)]).toEqual([body.words, bytesOf(length)]);
    expect([body.correct(damaged, SEED), body.recover(damaged.map(sure), SEED, { checks: 1 })]).toEqual([
      bytesOf(length),
      bytesOf(length),
    ]);
    expect(body.check(words, SEED + 1)).toBeUndefined();
  }
});

test('under an outer code, the last bit of the check gets no word of its own', () => {
  // 25 words of dg-112 hold 543 bits, and 64 bytes with their check are 544.
  const wordsOf = (outer, length) => new Body({ code: 'dg-112', outer, length }).dataWords;
  expect([wordsOf('rs:1', 64), wordsOf('rs:1', 65), wordsOf('none', 64)]).toEqual([25, 26, 26]);
});

test('however many readings are likely, too few are checked to deliver a wrong frame once in 10⁷', () => {
  const body = new Body({ code: 'bent-128', outer: 'none', length: 8 });
  const doubtful = range(body.words).map(() => ({ indices: [1n, 2n], chances: [0.5, 0.5] }));
  let checks = 0;
  body.check = () => void checks++;
  expect(body.recover(doubtful, SEED, { checks: MOST_CHECKS })).toBeUndefined();
  expect(checks).toBe(MOST_CHECKS);
  expect(checks * 2 ** -31).toBeLessThan(1e-7);
});

// The search rounds its bounds, so a word that it loses would be one that only just earns its place.
import { expect, test } from 'vitest';
import { codeNamed } from '../../src/codes/registry.js';
import { Random } from '../../src/dsp/random.js';
import { bruteForce } from '../support/brute-force.js';
import { range } from '../support/signals.js';
import { receivedWord } from '../support/words.js';

const KEY = 0xc4e9;

test.each([
  ['bent-112', 600],
  ['bent-96', 150],
  ['bent-64', 30],
])('the best word, the margin and the list of %s equal brute force', (name, trials) => {
  const code = codeNamed(name);
  const leaders = range(Number(code.words) / 512).map((place) => code.codeword(BigInt(512 * place), KEY));
  const random = new Random(1);
  for (let trial = 0; trial < trials; trial++) {
    const { soft } = receivedWord(code, KEY, [-30, -1, 1, 6, 20][trial % 5], random);
    const scores = bruteForce(leaders, soft, 32);
    const list = code.candidates(soft, KEY, Number.POSITIVE_INFINITY);
    const { index, score, margin } = code.decide(soft, KEY);
    expect([index, code.decode(soft, KEY)]).toEqual([list[0].index, list[0].index]);
    expect((score - margin) / scores[1]).toBeCloseTo(1, 5);
    const errors = scores.map((expected, rank) => Math.abs(list[rank].score / expected - 1));
    expect(Math.max(...errors)).toBeLessThan(1e-6);
  }
});

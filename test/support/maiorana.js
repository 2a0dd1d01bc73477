// An exact search of mm-16 that shares nothing with the assignment solver.
import { expect } from 'vitest';
import { codeNamed } from '../../src/codes/registry.js';
import { shear } from '../../src/codes/shear.js';
import { butterflies, dot, spreadPlainly } from './hadamard.js';
import { gaussian, range } from './signals.js';
import { chipsOf } from './words.js';

const code = codeNamed('mm-16');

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

export function expectExact(soft, key) {
  const [best, next] = bestScores(soft, key, 2);
  const { index, score, margin } = code.decide(soft, key);
  expect(dot(chipsOf(code, index, key), soft)).toBeCloseTo(best, 6);
  expect(Math.abs(score - best)).toBeLessThanOrEqual(1e-6 * best);
  expect(Math.abs(margin - (best - next))).toBeLessThanOrEqual(1e-6 * best);
  expect(code.decode(soft, key)).toBe(index);
}

export function expectList(soft, key, reach) {
  const scores = bestScores(soft, key, 32);
  const expected = scores.filter((score) => score > scores[0] - reach);
  const list = code.candidates(soft, key, reach);
  expect(new Set(list.map(({ index }) => index)).size).toBe(expected.length);
  list.forEach(({ index, score }, rank) => {
    expect(dot(chipsOf(code, index, key), soft)).toBeCloseTo(expected[rank], 3);
    expect(Math.abs(score - expected[rank])).toBeLessThanOrEqual(1e-6 * scores[0]);
  });
}

export const TIED = [
  gaussian(256, 1, 1).map(Math.sign),
  range(256).map((i) => (i === 77 ? 1 : 0)),
  range(256).map((i) => (i < 16 ? 1 : 0)),
  Array(256).fill(1),
  Array(256).fill(0),
].map((chips) => Float32Array.from(chips));

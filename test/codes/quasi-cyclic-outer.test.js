import { describe, expect, test } from 'vitest';
import { RECORD_NAMES, recordCode } from '../../src/codes/quasi-cyclic/records.js';
import { CODE_NAMES, codeNamed } from '../../src/codes/registry.js';
import { Random } from '../../src/dsp/random.js';
import { createOuter, idOfOuter } from '../../src/modem/outer.js';
import { bytesOf, payloadOf, propagate, range, receive, transmit } from '../support/signals.js';

const outerOf = (name, inner) => createOuter(`qc:${name}`, codeNamed(inner));
const bitsOf = (inner) => codeNamed(inner).words.toString(2).length - 1;
const sure = (index) => ({ indices: [index], chances: [0.999] });
const LOST = { indices: [0n], chances: [0] };

function symbolsOf(count, base, seed) {
  return range(count).map((i) => BigInt(`0x${Buffer.from(bytesOf(32, seed + i)).toString('hex')}`) % base);
}

/** The steps of "On air" in docs/quasi-cyclic-codes.md, one by one. */
function specifiedWords({ m, polynomials }, b, data) {
  const xor = (row, other) => row.map((bit, j) => bit ^ other[j]);
  let rest = range(m).map((r) =>
    polynomials.flatMap((polynomial) =>
      range(m).map((j) => Number(polynomial >> BigInt((j - r + m) % m)) & 1),
    ),
  );
  const n = rest[0].length;
  let rows = [];
  const pivots = [];
  for (const j of range(n)) {
    const pivot = rest.find((row) => row[j]);
    if (!pivot) continue;
    const cleared = (row) => (row[j] ? xor(row, pivot) : row);
    [rest, rows] = [rest.map(cleared), [...rows.map(cleared), pivot]];
    pivots.push(j);
  }
  const stream = data.flatMap((index) => [...index.toString(2).padStart(b, '0')].map(Number));
  const count = Math.ceil(stream.length / rows.length);
  const parities = range(count).map((c) =>
    stream
      .filter((_, t) => t % count === c)
      .reduce((word, bit, i) => (bit ? xor(word, rows[i]) : word), new Array(n).fill(0))
      .filter((_, j) => !pivots.includes(j)),
  );
  while (parities[stream.length % count].length > 0) stream.push(parities[stream.length % count].shift());
  while (stream.length % b !== 0) stream.push(0);
  return range(stream.length / b).map((w) => BigInt(`0b${stream.slice(w * b, (w + 1) * b).join('')}`));
}

describe('on air', () => {
  test('the header numbers follow Table 1', () => {
    expect(RECORD_NAMES.map((name) => idOfOuter(`qc:${name}`))).toEqual(range(19).map((i) => 129 + i));
    expect(['qc:144,9', 'qc:45,10', 'qc:112,13'].map(idOfOuter)).toEqual([129, 136, 147]);
  });

  test.each(RECORD_NAMES)('qc:%s is sent as specified', (name) => {
    for (const [inner, count] of [
      ['bent-128', 5],
      ['bent-120', 3],
      ['dg-112', 11],
      ['mm-16', 1],
      ['uncoded', 1],
    ]) {
      const outer = outerOf(name, inner);
      const data = symbolsOf(count, outer.base, count);
      const words = specifiedWords(recordCode(name), bitsOf(inner), data);
      expect([outer.base, outer.wordsFor(count)]).toEqual([2n ** BigInt(bitsOf(inner)), words.length]);
      expect(outer.encode(data)).toEqual(words);
    }
  });

  test('another name is refused with the list', () => {
    expect(() => transmit(bytesOf(1), { outer: 'qc:45,9' })).toThrow(/one of 144,9 162,9 .* 112,13, not/);
  });
});

describe('decoding', () => {
  // Ten words of 9 bits make nine codewords of [45,10,18], so a word holds one bit of each.
  const outer = outerOf('45,10', 'bent-128');
  const data = symbolsOf(10, 512n, 1);
  const sent = outer.encode(data);

  test('without lists, it corrects up to half the distance and no more', () => {
    const flipped = (count) =>
      sent.map((index, word) => (word >= 3 && word < 3 + count ? index ^ 511n : index));
    expect([8, 9].map((count) => outer.corrected(flipped(count), 10))).toEqual([data, undefined]);
    expect([17, 18].map((count) => outer.corrected(sent.slice(0, -count), 10))).toEqual([data, undefined]);
  });

  test('any run of d − 1 lost words is filled', () => {
    for (const first of range(45 - 16)) {
      const beliefs = sent.map((index, word) => (word >= first && word < first + 17 ? LOST : sure(index)));
      const [best] = outer.candidates(beliefs, 10);
      expect(best).toEqual(data);
    }
  });

  test('a word at or above the base is erased, and its runner-up counts in its place', () => {
    const wide = outerOf('45,10', 'bent-120');
    const words = wide.encode(symbolsOf(10, 4096n, 2));
    const above = (index) => 4096n + ((index ^ 4095n) % 3584n);
    const hard = words.map((index, word) => (word < 17 ? above(index) : index));
    expect(wide.corrected(hard, 10)).toEqual(words.slice(0, 10));
    const beliefs = words.map((index) => ({ indices: [above(index), index], chances: [0.9, 0.09] }));
    const [best] = wide.candidates(beliefs, 10);
    expect(best).toEqual(words.slice(0, 10));
  });

  test('the offers are the likeliest data for independent bits, in order', () => {
    // One word of 12 bits is two shortened codewords, and every value of it can be tried.
    const small = outerOf('45,10', 'bent-120');
    const all = range(4096).map((value) => small.encode([BigInt(value)]).map(Number));
    const random = new Random(3);
    for (const _ of range(5)) {
      const heard = all[0].map(() => ({ index: random.uint32() % 4096, chance: random.between(0.1, 0.7) }));
      const scores = all.map((words) =>
        heard.reduce((sum, { index, chance }, word) => {
          const wrong = (index ^ words[word]).toString(2).replaceAll('0', '').length;
          const unlisted = ((1 - chance) * 4096) / 7680 / 2;
          return sum - wrong * Math.log((chance + unlisted) / unlisted);
        }, 0),
      );
      const beliefs = heard.map(({ index, chance }) => ({ indices: [BigInt(index)], chances: [chance] }));
      const offers = [...small.candidates(beliefs, 1)].map(([value]) => Number(value));
      const ranked = scores.toSorted((a, b) => b - a);
      for (const rank of range(12)) expect(scores[offers[rank]]).toBeCloseTo(ranked[rank], 9);
      expect(new Set(offers).size).toBe(offers.length);
      expect(offers.length).toBeLessThanOrEqual(128);
    }
  });

  test('with nothing known it makes one offer', () => {
    expect([...outer.candidates([], 10)]).toHaveLength(1);
  });
});

describe('in the modem', () => {
  test.each(CODE_NAMES)('%s carries frames of 0, 1 and 40 bytes', (code) => {
    for (const [length, outer] of [
      [0, 'qc:112,13'],
      [1, 'qc:144,9'],
      [40, 'qc:45,10'],
    ]) {
      const frames = receive(transmit(bytesOf(length), { code, outer }));
      expect(frames).toMatchObject([{ ok: true, outer, payload: bytesOf(length) }]);
    }
  });

  const DATA = bytesOf(64);
  const PATH = { cfo: 0.03, clockPpm: 20, delayChips: 0.3 };
  const outcomes = (code, spoil) =>
    ['qc:45,10', 'qc:91,12', 'rs'].map((outer) => {
      const frames = receive(spoil(transmit(DATA, { code, outer })));
      return Buffer.from(payloadOf(frames.filter(({ ok }) => ok))).equals(DATA);
    });

  test('it survives noise that the default does not', () => {
    expect(outcomes('bent-64', (air) => propagate(air, { ...PATH, noisePower: 15 }))).toEqual([
      true,
      true,
      false,
    ]);
  });

  test('it survives the loss of all data words, which the default does not', () => {
    const [from, to] = [12, 12 + 63].map((word) => word * 1024);
    const fade = (air) => air.map((value, i) => (i >= from + 8 && i < to ? 0 : value));
    const spoil = (air) => propagate(fade(air), { ...PATH, noisePower: 3 });
    expect(outcomes('bent-128', spoil)).toEqual([true, true, false]);
  });

  test('a frame whose last third is cut off arrives', () => {
    const cut = (air) =>
      propagate(air.subarray(0, 2 * Math.floor(air.length / 3)), { ...PATH, noisePower: 14 });
    expect(outcomes('bent-128', cut)).toEqual([true, true, false]);
  });
});

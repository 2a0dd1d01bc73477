import { describe, expect, test } from 'vitest';
import { ERROR_BLOCK_OUTERS } from '../../src/codes/error-block/outer.js';
import { CODE_NAMES, codeNamed } from '../../src/codes/registry.js';
import { Random } from '../../src/dsp/random.js';
import { createOuter, idOfOuter } from '../../src/modem/outer.js';
import { POLYNOMIALS } from '../support/error-block.js';
import { below, otherThan, randomData, shuffled, sure } from '../support/reed-solomon.js';
import { bytesOf, payloadOf, propagate, range, receive, transmit } from '../support/signals.js';

const NAMES = [4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, 512, 'hamming'].map((name) => `leb:${name}`);
const outerOf = (name, code) => createOuter(name, codeNamed(code));

/** The manual's "On air", by long multiplication and long division. */
function encodeAsSpecified(name, code, data) {
  const [b] = POLYNOMIALS[code];
  const f = POLYNOMIALS[code].reduce((sum, exponent) => sum + 2n ** BigInt(exponent), 0n);
  const times = (j, d) => {
    let product = 0n;
    for (let i = 0n; i < 16n; i++) if ((BigInt(j) >> i) & 1n) product ^= d << i;
    for (let i = 16n; i >= 0n; i--) if ((product >> (BigInt(b) + i)) & 1n) product ^= f << i;
    return product;
  };
  const N = name === 'leb:hamming' ? 2 ** b + 1 : Number(name.slice(4));
  const B = Math.ceil(data.length / (N - 2));
  const parity = range(B).map((codeword) => {
    const d = data.filter((_, w) => w % B === codeword);
    return [d.reduce((sum, word) => sum ^ word), d.reduce((sum, word, i) => sum ^ times(i + 1, word), 0n)];
  });
  return [...data, ...range(2 * B).map((i) => parity[(data.length + i) % B].shift())];
}

function firstOf(candidates, count) {
  const taken = [];
  for (const candidate of candidates) if (taken.push(candidate) === count) break;
  return taken;
}

describe('on air', () => {
  test('the names keep their numbers', () => {
    expect(ERROR_BLOCK_OUTERS.names).toEqual(NAMES);
    expect(NAMES.map(idOfOuter)).toEqual(range(13).map((i) => 160 + i));
  });

  test("the manual's example", () => {
    expect(outerOf('leb:4', 'bent-128').encode([1n, 2n, 300n]).map(Number)).toEqual([
      1, 2, 300, 2, 301, 2, 90,
    ]);
  });

  test.each(CODE_NAMES)('%s is encoded as the manual says', (code) => {
    const random = new Random(1);
    const [b] = POLYNOMIALS[code];
    expect(codeNamed(code).words >> BigInt(b)).toBe(1n);
    for (const name of NAMES) {
      const outer = outerOf(name, code);
      expect(outer.base).toBe(2n ** BigInt(b));
      for (const length of name === 'leb:hamming' ? [1, 511, 512] : [1, 2, 3, 67]) {
        const data = randomData(random, outer, length);
        const words = encodeAsSpecified(name, code, data);
        expect(outer.encode(data)).toEqual(words);
        expect(outer.wordsFor(length)).toBe(words.length);
      }
    }
  });
});

describe.each(['bent-128', 'bent-120', 'mm-16', 'uncoded'])('with %s', (code) => {
  const random = new Random(2);
  const outer = outerOf('leb:8', code);
  const data = randomData(random, outer, 16);
  const words = outer.encode(data);

  function expectMended(received) {
    const beliefs = received.map((word) => sure(word));
    expect(outer.corrected(received, 16)).toEqual(data);
    expect(firstOf(outer.candidates(beliefs, 16), 1)).toEqual([data]);
  }

  test('any run of as many wrong words as there are codewords is corrected', () => {
    for (let first = 0; first < words.length; first++) {
      const received = words.map((word, w) =>
        w >= first && w < first + 3 ? otherThan(random, outer, word) : word,
      );
      expectMended(received);
    }
  });

  test('any two words of a codeword are filled in if they lie above the base, and three are not', () => {
    const erased = (places) => words.map((word, w) => (places.includes(w) ? outer.base + BigInt(w) : word));
    for (const second of range(8)) {
      for (const first of range(second)) {
        const received = erased([3 * first, 3 * second]);
        expectMended(received);
      }
    }
    expect(outer.corrected(erased([3]), 16)).toEqual(data);
    expect(outer.corrected(erased([3]).with(6, words[6] ^ 1n), 16)).toBeUndefined();
    expect(outer.corrected(erased([0, 3, 6]), 16)).toBeUndefined();
  });

  test('words that never arrived are erasures', () => {
    const received = words.slice(0, 19).with(4, words[4] ^ 5n);
    const beliefs = received.map((word, w) => sure(word, w === 4 ? 0.5 : 0.999));
    expect(firstOf(outer.candidates(beliefs, 16), 1)).toEqual([data]);
    expect(outer.corrected(words.slice(0, 16), 16)).toEqual(data);
    expect(
      firstOf(
        outer.candidates(
          words.slice(0, 16).map((word) => sure(word)),
          16,
        ),
        1,
      ),
    ).toEqual([data]);
  });

  test('five wrong words in one codeword are mended from their runners-up', () => {
    const beliefs = words.map((word, w) =>
      w % 3 === 0 && w < 15
        ? { indices: [otherThan(random, outer, word), word], chances: [0.6, 0.39] }
        : { indices: [word, otherThan(random, outer, word)], chances: [0.9, 0.099] },
    );
    expect(firstOf(outer.candidates(beliefs, 16), 1)).toEqual([data]);
  });

  test('two doubtful words that are in no list are erased, beside a runner-up', () => {
    const beliefs = words.map((word, w) => {
      if (w === 1) return { indices: [word ^ 1n, word], chances: [0.6, 0.399] };
      return w === 4 || w === 10 ? sure(otherThan(random, outer, word), 0.2) : sure(word, 0.9999);
    });
    expect(firstOf(outer.candidates(beliefs, 16), 4)).toContainEqual(data);
  });

  test('doubt gives a list that ends, stays below the base and never repeats itself', () => {
    const [sent, rival] = [data.slice(0, 6), data.slice(0, 6).with(2, data[2] ^ 1n)];
    const others = outer.encode(rival);
    const beliefs = outer.encode(sent).map((word, w) => ({
      indices: [outer.base + 1n, ...(w === 2 ? [others[w], word] : new Set([word, others[w]]))],
      chances: [0.5, 0.3, 0.19].slice(0, word === others[w] ? 2 : 3),
    }));
    const list = [...outer.candidates(beliefs, 6)];
    expect(list.slice(0, 2)).toEqual([sent, rival]);
    expect(new Set(list.map(String)).size).toBe(list.length);
    expect(list.flat().every((word) => word < outer.base)).toBe(true);
  });

  test('noise uses up few checks', () => {
    const beliefs = range(400).map(() => ({
      indices: range(4).map(() => below(random, codeNamed(code).words)),
      chances: [0.4, 0.3, 0.2, 0.05],
    }));
    expect([...outer.candidates(beliefs, 300)]).toEqual([]);
  });
});

test('the first candidate is the likeliest of all 262,144 codewords', () => {
  const random = new Random(3);
  const outer = outerOf('leb:4', 'bent-128');
  const doubled = range(512).map((d) => (d < 256 ? 2 * d : (2 * d) ^ 0x203));
  for (let trial = 0; trial < 40; trial++) {
    const tables = [];
    const beliefs = outer.encode(randomData(random, outer, 2)).map((word) => {
      const others = range(3).map((i) => word ^ BigInt(1 + 128 * i + (random.uint32() % 128)));
      const indices = shuffled(random, [word, ...others]).slice(0, 3);
      const chances = [random.between(0.4, 0.5), random.between(0.2, 0.3), random.between(0.05, 0.15)];
      const table = new Float64Array(512).fill((1 - chances[0] - chances[1] - chances[2]) / 512);
      for (const rank of range(3)) table[Number(indices[rank])] = chances[rank];
      tables.push(table);
      return { indices, chances };
    });
    const likelihood = (a, b) => tables[0][a] * tables[1][b] * tables[2][a ^ b] * tables[3][a ^ doubled[b]];
    let best = 0;
    for (let pair = 0; pair < 512 * 512; pair++) best = Math.max(best, likelihood(pair >> 9, pair & 511));
    const [first] = outer.candidates(beliefs, 2);
    expect(likelihood(...first.map(Number)) / best).toBeCloseTo(1, 9);
  }
});

describe('through the modem', () => {
  const WORD_VALUES = 2 * 512;

  test.each(CODE_NAMES)('%s carries 0, 1 and 100 bytes', (code) => {
    for (const [length, outer] of [
      [0, 'leb:hamming'],
      [1, 'leb:4'],
      [100, 'leb:12'],
    ]) {
      const frames = receive(transmit(bytesOf(length), { code, outer }));
      expect(frames.map(({ ok }) => ok)).toEqual([true]);
      expect(payloadOf(frames)).toEqual(bytesOf(length));
    }
  });

  test.each(['bent-128', 'kerdock-120', 'bent-64'])('%s survives a fade that is lost without it', (code) => {
    const outcomes = ['leb:8', 'none'].map((outer) => {
      const faded = transmit(bytesOf(100), { code, outer }).map((value, i) =>
        i >= 20 * WORD_VALUES && i < 29 * WORD_VALUES ? 0 : value,
      );
      return receive(propagate(faded, { cfo: 0.02, noisePower: 1 })).map(({ ok }) => ok);
    });
    expect(outcomes).toEqual([[true], [false]]);
  });
});

import { describe, expect, test } from 'vitest';
import { galoisField } from '../../src/algebra/galois-field.js';
import { boundsOf } from '../../src/codes/error-block/bounds.js';
import { checkedBy, dimensionOf, generatedBy, generatorOf } from '../../src/codes/error-block/code.js';
import { codeOfFile, fileOf } from '../../src/codes/error-block/code-file.js';
import { CosetTable } from '../../src/codes/error-block/cosets.js';
import { ballSize } from '../../src/codes/error-block/counting.js';
import { constacyclicCode, constantOf } from '../../src/codes/error-block/cyclic.js';
import { distanceOf } from '../../src/codes/error-block/distance.js';
import { Encoder } from '../../src/codes/error-block/encoder.js';
import { hammingCode, simplexCode } from '../../src/codes/error-block/hamming.js';
import { MeggittDecoder } from '../../src/codes/error-block/meggitt.js';
import { directSum, dual, puncture, shorten, tensorProduct } from '../../src/codes/error-block/operations.js';
import { formatType, lengthOf, parseType, partitionsOf } from '../../src/codes/error-block/partition.js';
import { enumeratorsOf } from '../../src/codes/error-block/weights.js';
import { formatWord, parseWord } from '../../src/codes/error-block/words.js';
import { InputError } from '../../src/errors.js';
import {
  allVectors,
  asSet,
  coversSyndromesOnce,
  dot,
  generated,
  holds,
  leastWeight,
  plainDistance,
  plainSpan,
  plainWeights,
  plainWords,
  randomCodes,
  wordsOf,
} from '../support/error-block.js';

const GF2 = galoisField(2);
const CODES = randomCodes(1, 24).map((code) => ({ code, words: plainWords(code) }));
const sorted = (words) => [...asSet(words)].sort();

describe('types and words', () => {
  test('a type keeps its order, and is printed in runs', () => {
    expect(parseType(' [1] [3]^{2}[3][2]^1')).toEqual([1, 3, 3, 3, 2]);
    expect(formatType([1, 3, 3, 3, 2])).toBe('[1][3]^3[2]');
  });

  test.each(['', '5,3', '[5][3]^', '[0]', '[2]^0', '[-1]', '[2]^99999999999'])('%j is no type', (text) => {
    expect(() => parseType(text)).toThrow(InputError);
  });

  test('symbols need commas only above GF(9)', () => {
    expect(formatWord(9, [2, 1], [8, 0, 3])).toBe('80|3');
    expect(formatWord(11, [2, 1], [10, 0, 3])).toBe('10,0|3');
    expect([parseWord(9, 3, '80|3'), parseWord(11, 3, '10,0 | 3')]).toEqual([
      [8, 0, 3],
      [10, 0, 3],
    ]);
  });
});

describe('against every word of random codes', () => {
  test('the distance, the balls, and the enumerators of the code and its dual', () => {
    for (const { code, words } of CODES) {
      const { field, type, checkMatrix } = code;
      const { weights, dualWeights } = enumeratorsOf(code);
      expect(weights.map(Number)).toEqual(plainWeights(type, words));
      expect(dualWeights.map(Number)).toEqual(
        plainWeights(type, plainSpan(field, checkMatrix, lengthOf(type))),
      );
      expect(distanceOf(code)).toBe(leastWeight(plainWeights(type, words)));
      const spheres = plainWeights(type, allVectors(field.size, lengthOf(type)));
      expect(Number(ballSize(field.size, type, 2))).toBe(lengthOf(spheres.slice(0, 3)));
    }
  });

  test('syndrome decoding finds a nearest codeword, and the table has both radii', () => {
    for (const { code, words } of CODES) {
      const { field, type, checkMatrix } = code;
      const all = allVectors(field.size, lengthOf(type));
      const cosetOf = (word) => String(checkMatrix.map((row) => dot(field, row, word)));
      const least = new Map();
      for (const word of all)
        least.set(cosetOf(word), Math.min(least.get(cosetOf(word)) ?? 99, plainDistance(type, word)));
      const table = new CosetTable(code);
      const isNearest = (word, found) =>
        holds(code, found) && plainDistance(type, word, found) === least.get(cosetOf(word));
      expect(all.filter((word) => !isNearest(word, table.decode(word)))).toEqual([]);
      expect(table.leaders.flatMap((cosets, weight) => new Array(cosets).fill(weight))).toEqual(
        [...least.values()].sort((a, b) => a - b),
      );
      const distance = leastWeight(plainWeights(type, words));
      expect(table.radius).toBe(distance === null ? type.length : (distance - 1) >> 1);
    }
  });

  test('the encoder reaches each codeword, and a file gives the code back', () => {
    for (const { code, words } of CODES) {
      const [encoder, messages] = [new Encoder(code), allVectors(code.field.size, dimensionOf(code))];
      const encoded = messages.map((message) => encoder.encode(message));
      expect(sorted(encoded)).toEqual(sorted(words));
      expect(encoded.map((word) => encoder.messageOf(word)).join(' ')).toBe(messages.join(' '));
      expect(codeOfFile(JSON.parse(JSON.stringify(fileOf(code, null)))).checkMatrix).toEqual(
        code.checkMatrix,
      );
    }
  });

  test('puncturing and shortening, of a block and a symbol', () => {
    for (const { code, words } of CODES.filter(({ code }) => code.type.length > 2)) {
      const places = { blocks: [0], symbols: [lengthOf(code.type) - 1] };
      const cut = (word) => word.slice(code.type[0], -1);
      const zeroThere = words.filter((word) => lengthOf(word) === lengthOf(cut(word)));
      expect(sorted(plainWords(puncture(code, places)))).toEqual(sorted(words.map(cut)));
      expect(sorted(plainWords(shorten(code, places)))).toEqual(sorted(zeroThere.map(cut)));
    }
  });

  test('the constant of a constacyclic code is found', () => {
    for (const { code, words } of CODES) {
      const { field, type } = code;
      const keeps = (constant) =>
        words.every((word) =>
          holds(code, [
            ...word.slice(-type[0]).map((x) => field.multiply(x, constant)),
            ...word.slice(0, -type[0]),
          ]),
        );
      const constants = new Set(type).size > 1 ? [] : allVectors(field.size, 1).flat().slice(1).filter(keeps);
      expect(constantOf(code)).toBe(constants[0] ?? null);
    }
  });
});

describe('sums and products', () => {
  const field = galoisField(3);
  const [a, b] = [checkedBy(field, [2, 1], [[1, 2, 1]]), checkedBy(field, [1, 1], [[1, 1]])];
  const all = allVectors(3, 6);

  test('a sum has all pairs of words', () => {
    const pairs = plainWords(a).flatMap((left) => plainWords(b).map((right) => [...left, ...right]));
    expect(sorted(plainWords(directSum(a, b)))).toEqual(sorted(pairs));
  });

  test('by generators, every row and every column is a codeword', () => {
    const code = tensorProduct(a, b, 'generator');
    const arrays = all.filter(
      (w) =>
        [0, 2, 4].every((i) => holds(b, w.slice(i, i + 2))) &&
        [0, 1].every((i) => holds(a, [w[i], w[i + 2], w[i + 4]])),
    );
    expect([code.type, plainWords(code)]).toEqual([[4, 2], arrays]);
  });

  test("by checks, the rows' syndromes are a codeword", () => {
    const code = tensorProduct(a, b, 'check');
    const arrays = all.filter((w) =>
      holds(
        a,
        [0, 2, 4].map((i) => (w[i] + w[i + 1]) % 3),
      ),
    );
    expect([code.type, plainWords(code)]).toEqual([[2, 2, 2], arrays]);
  });
});

test.each([
  [2, 3, 1, 1, '[1]^7'],
  [2, 6, 2, 2, '[2]^21'],
  [2, 7, 2, 3, '[3][2]^40'],
  [3, 4, 2, 2, '[2]^10'],
  [4, 3, 1, 2, '[2][1]^16'],
])('the Hamming code with q = %i, r = %i, m = %i and l = %i has type %s', (q, r, m, l, type) => {
  const code = hammingCode(galoisField(q), r, m, l);
  expect([formatType(code.type), coversSyndromesOnce(code), distanceOf(code)]).toEqual([type, true, 3]);
});

test.each([
  [2, 4, 2],
  [2, 6, 3],
  [2, 6, 2],
  [3, 4, 2],
  [4, 2, 1],
])('the simplex code with q = %i, r = %i and m = %i has one weight', (q, r, m) => {
  const { code, distance } = simplexCode(galoisField(q), r, m);
  expect(plainWeights(code.type, plainSpan(code.field, generatorOf(code)))[distance]).toBe(q ** r - 1);
});

test('blocks too large to count words in are tried in sets', () => {
  const unit = (i) => new Array(40).fill(0).with(i, 1);
  const rows = [...new Array(40).keys()].map((i) => [...unit(i), ...unit(i), ...unit(i), ...unit(i % 39)]);
  const code = generatedBy(GF2, [40, 40, 40, 40], rows);
  expect([distanceOf(code), distanceOf(dual(code))]).toEqual([3, 1]);
  const small = generatedBy(GF2, code.type, [rows[0], rows[35], rows[39]]);
  expect(enumeratorsOf(small).weights).toEqual([1n, 0n, 0n, 1n, 6n]);
});

describe('constacyclic codes', () => {
  const build = (q, type, text, cycle) => {
    const words = wordsOf(text).map((word) =>
      Object.assign(new Array(lengthOf(parseType(type))).fill(0), word),
    );
    return constacyclicCode(galoisField(q), parseType(type), words, cycle);
  };

  test('the Golay code has its known weights and radii', () => {
    const golay = build(2, '[1]^23', '101011100011', { constant: 1 });
    expect(enumeratorsOf(golay).weights.filter(Boolean).map(Number)).toEqual([
      1, 253, 506, 1288, 1288, 506, 253, 1,
    ]);
    expect(new CosetTable(golay).leaders).toEqual([1, 23, 253, 1771]);
    expect(new MeggittDecoder(golay).table.size).toBe(1 + 22 + 231);
    expect(boundsOf(2, golay.type, 7).hamming).toBe(12);
  });

  test.each([
    [2, '[2]^5', '1010101010 0101010101', 1, false, 2, 5],
    [2, '[2]^5', '11', 1, true, 9, 1],
    [3, '[1]^4', '211', 2, false, 2, 3],
    [3, '[2]^3', '112211', 2, false, 1, 3],
    [4, '[1]^5', '121', 1, false, 3, 3],
    [4, '[1]^5', '211', 2, false, 3, 3],
    [5, '[1]^4', '3421', 2, false, 4, 1],
  ])(
    'Meggitt corrects just what lies within the radius: GF(%i), %s, %s',
    (q, type, text, constant, ideal, k, d) => {
      const code = build(q, type, text, { constant, ideal });
      const words = plainWords(code);
      expect([dimensionOf(code), leastWeight(plainWeights(code.type, words))]).toEqual([k, d]);
      expect(constantOf(code)).toBe(k < lengthOf(code.type) ? constant : 1);
      const [meggitt, table] = [new MeggittDecoder(code), new CosetTable(code)];
      const within = (word, found) =>
        plainDistance(code.type, word, found) <= (d - 1) / 2 ? found : undefined;
      const all = allVectors(q, lengthOf(code.type));
      expect(all.map((word) => String(meggitt.decode(word)))).toEqual(
        all.map((word) => String(within(word, table.decode(word)))),
      );
    },
  );

  test('Meggitt refuses a code that no shift keeps', () => {
    expect(() => new MeggittDecoder(generated('[2]^3', '101100'))).toThrow(/neither/);
  });
});

test('what is too large is refused with its size', () => {
  const pairs = Array.from({ length: 60 }, (_, i) =>
    Array.from({ length: 120 }, (_, j) => Number(j % 60 === i)),
  );
  const wide = checkedBy(GF2, parseType('[1]^120'), pairs);
  const long = hammingCode(GF2, 12, 1);
  const repetition = generated('[1]^61', '1'.repeat(61));
  for (const [work, message] of [
    [() => partitionsOf([100]), '190,569,292 partitions'],
    [() => hammingCode(GF2, 30, 2), '715,827,882 symbols'],
    [() => hammingCode(GF2, 20, 1), '20,971,500 entries'],
    [() => dual(long), '4083 × 4095'],
    [() => tensorProduct(long, long, 'check'), '16,769,025 symbols'],
    [() => enumeratorsOf(wide), '2^60 words'],
    [() => new CosetTable(wide), 'about 1.1e18 syndromes'],
    [() => new MeggittDecoder(repetition), 'e17 errors'],
    [() => boundsOf(2, parseType('[3]^300000'), 300000), 'a ball of radius 299999'],
  ]) {
    expect(work).toThrow(message);
  }
});

import { describe, expect, test } from 'vitest';
import { galoisField } from '../../src/algebra/galois-field.js';
import { boundsOf } from '../../src/codes/constant-weight/bounds.js';
import {
  construct,
  golayExample,
  sequenceConstructionFor,
} from '../../src/codes/constant-weight/constructions.js';
import { activeUsersFor } from '../../src/codes/constant-weight/planner.js';
import { densePattern, interleavedSlots } from '../../src/codes/constant-weight/representation.js';
import { verify } from '../../src/codes/constant-weight/verify.js';
import { InputError } from '../../src/errors.js';

const range = (length) => Array.from({ length }, (_, i) => i);
const codeOf = (name, p, r, n, k, pattern) => construct(name, { p, r, n, k, pattern });
const wordsOf = (code) => range(Number(code.count)).map(code.slotsOf);
const bitsOf = (slots, length) =>
  range(length)
    .map((slot) => Number(slots.includes(slot)))
    .join('');
const shifted = (slots, shift, length) => slots.map((slot) => (slot + shift) % length).sort((a, b) => a - b);

/** The plain twin of `verify`: every shift of every word against every word. */
function distancesPlainly(code) {
  const words = wordsOf(code);
  const sets = words.map((word) => new Set(word));
  let [distance, cyclicDistance] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (const [i, word] of words.entries()) {
    for (let shift = 0; shift < code.length; shift += code.shiftStep) {
      const moved = shifted(word, shift, code.length);
      for (const [j, other] of sets.entries()) {
        const apart = 2 * moved.filter((slot) => !other.has(slot)).length;
        if (shift === 0 && i !== j) distance = Math.min(distance, apart);
        const itself = code.permutable ? shift === 0 && i === j : apart === 0;
        if (!itself) cyclicDistance = Math.min(cyclicDistance, apart);
      }
    }
  }
  return { distance, cyclicDistance };
}

test.each([
  ['I', 5, 1, 4, 2, { count: 25n, length: 20, weight: 4, cyclicDistance: 6 }],
  ['II', 3, 1, 4, 3, { count: 27n, length: 12, weight: 4, cyclicDistance: 4 }],
  ['III', 7, 1, 3, 2, { count: 49n, length: 21, weight: 12, cyclicDistance: 8 }],
  ['IV', 3, 1, 4, 3, { count: 27n, length: 12, weight: 8, cyclicDistance: 4 }],
  ['V', 7, 1, 6, 4, { count: 49n, length: 42, weight: 6, cyclicDistance: 6 }],
  ['VI', 5, 1, 6, 5, { count: 25n, length: 30, weight: 6, cyclicDistance: 4 }],
  ['1', 2, 3, 7, 2, { count: 64n, length: 56, weight: 7, cyclicDistance: 12 }],
  ['2', 2, 2, 5, 3, { count: 64n, length: 20, weight: 5, cyclicDistance: 6 }],
  ['3', 3, 2, 8, 3, { count: 81n, length: 72, weight: 8, cyclicDistance: 12 }],
  ['4', 3, 2, 5, 3, { count: 81n, length: 45, weight: 5, cyclicDistance: 6 }],
  ['4', 2, 2, 5, 4, { count: 48n, length: 20, weight: 5, cyclicDistance: 4 }],
])('Construction %s, p = %i, r = %i, n = %i, k = %i is as designed', (name, p, r, n, k, design) => {
  const code = codeOf(name, p, r, n, k);
  const plain = distancesPlainly(code);
  expect(code).toMatchObject(design);
  expect(plain.cyclicDistance).toBe(design.cyclicDistance);
  expect(verify(code)).toMatchObject({ ...plain, weights: [design.weight], agrees: true });
});

describe('A, Györfi and Massey', () => {
  test('section II: the array a e c / d b f is the word a b c d e f', () => {
    const slotOf = (row, column) => {
      const others = interleavedSlots([0, 0, 0].with(column, 1 - row), 2, { ones: [0] });
      return interleavedSlots([0, 0, 0].with(column, row), 2, { ones: [0] }).find((s) => !others.includes(s));
    };
    const rows = range(2).map((row) =>
      range(3)
        .map((column) => 'abcdef'[slotOf(row, column)])
        .join(''),
    );
    expect(rows).toEqual(['aec', 'dbf']);
  });

  test('Examples 1 and 2: a symbol shifts its pattern to the right, and all shifts lie 4 apart', () => {
    const columnOf = (symbol) => {
      const slots = interleavedSlots([symbol, 0], 7, { ones: [2, 3, 4, 6] });
      return bitsOf(
        slots.filter((slot) => slot % 2 === 0).map((slot) => slot % 7),
        7,
      );
    };
    expect(range(7).map(columnOf).join(' ')).toBe('0011101 1001110 0100111 1010011 1101001 1110100 0111010');
    const apart = (symbol) => range(7).filter((i) => columnOf(symbol + 1)[i] !== columnOf(0)[i]).length;
    expect(range(6).map(apart)).toEqual([4, 4, 4, 4, 4, 4]);
  });

  test.each([
    ['legendre', 3],
    ['legendre', 19],
    ['legendre', 43],
    ['m-sequence', 3],
    ['m-sequence', 31],
    ['m-sequence', 127],
  ])('Lemmas 4 and 5: all shifts of the %s pattern of %i lie (p + 1)/2 apart', (name, p) => {
    const { ones } = densePattern(name, p);
    const apart = (shift) => 2 * shifted(ones, shift + 1, p).filter((one) => !ones.includes(one)).length;
    expect(new Set([new Set(ones).size, ...range(p - 1).map(apart)])).toEqual(new Set([(p + 1) / 2]));
  });

  test.each([
    ['golay-binary', 4096n, 46, 23, 14],
    ['golay-ternary', 729n, 33, 11, 10],
  ])('Examples 3 and 4: %s', (name, count, length, weight, distance) => {
    const code = golayExample(name);
    expect(code).toMatchObject({ count, length });
    expect(verify(code)).toMatchObject({ weights: [weight], distance, closed: true, agrees: true });
  });

  test('Example 5: 169 sequences of length 156 and distance 18 serve 3 users', () => {
    const code = codeOf('V', 13, 1, 12, 4);
    expect(code).toMatchObject({ count: 169n, length: 156 });
    expect(verify(code)).toMatchObject({ weights: [12], cyclicDistance: 18, agrees: true });
    expect([1, 6, 7, 9, 10, 12].map((sigma) => activeUsersFor(code, sigma))).toEqual([3, 3, 2, 2, 1, 1]);
  });

  test("Constructions I and II approach Johnson's bound, and III and IV Plotkin's", () => {
    for (const [sparse, dense, step] of [
      ['I', 'III', -1],
      ['II', 'IV', 1],
    ]) {
      for (const p of [11, 103, 1019]) {
        const { count, length, weight, cyclicDistance } = codeOf(sparse, p, 1, p + step, 3);
        const share = Number(count) / Number(boundsOf({ length, weight, distance: cyclicDistance }).johnson);
        const code = codeOf(dense, p, 1, p + step, 3);
        for (const gap of [1 - share, 1 - (2 * code.cyclicDistance) / code.length]) {
          expect(gap).toBeGreaterThan(0);
          expect(gap).toBeLessThan(3.1 / p);
        }
      }
    }
  });
});

describe('da Rocha, Lemos-Neto and Alcoforado', () => {
  test('Example 1, as its own formulas have it', () => {
    const code = codeOf('4', 13, 2, 170, 3);
    expect(code).toMatchObject({ length: 28_730, weight: 170, cyclicDistance: 336, shiftStep: 169 });
    expect(code.count).toBe(169n ** 3n / 170n);
    expect([1, 60].map((sigma) => activeUsersFor(code, sigma))).toEqual([84, 56]);
  });

  test.each([
    [2, 2],
    [5, 1],
    [3, 2],
  ])('Construction 4 over GF(%i^%i) takes every full class there is, which is fewer than q²', (p, r) => {
    const q = p ** r;
    const whole = codeOf('2', p, r, q + 1, 3);
    const orderOf = (word) => new Set(range(q + 1).map((i) => `${shifted(word, i * q, whole.length)}`)).size;
    const classes = wordsOf(whole).filter((word) => orderOf(word) === q + 1).length / (q + 1);
    expect([classes, Number(codeOf('4', p, r, q + 1, 3).count)]).toEqual([q * q - q, q * q - q]);
  });

  test("Theorem 3 needs aligned blocks: one slot's delay can turn a sequence into another", () => {
    const code = codeOf('3', 13, 1, 12, 3);
    expect(shifted(code.slotsOf(12), 1, code.length)).toEqual(code.slotsOf(0));
  });
});

describe('the numbering of words', () => {
  test('Construction V is Σ u_j·2^(ij) mod 13, with slot t in row t mod 13 and column t mod 12', () => {
    const slotsOf = (index) => {
      const symbol = (x) => (x + (index % 13) * x ** 2 + Math.floor(index / 13) * x ** 3) % 13;
      return range(156).filter((t) => t % 13 === symbol(2 ** (t % 12) % 13));
    };
    expect(wordsOf(codeOf('V', 13, 1, 12, 4))).toEqual(range(169).map(slotsOf));
  });

  test('Construction 4 is u_0 + the trace of γ^digit·α^i, by its place in the subfield', () => {
    const field = galoisField(81);
    const subfield = range(81).filter((x) => field.power(x, 9) === x);
    const slotsOf = (index) =>
      range(10).map((i) => {
        const term = field.exp(Math.floor(index / 9) + 8 * i);
        return (
          9 * i + subfield.indexOf(field.add(subfield[index % 9], field.add(term, field.power(term, 9))))
        );
      });
    expect(wordsOf(codeOf('4', 3, 2, 10, 3))).toEqual(range(72).map(slotsOf));
  });

  test('the patterns of 7 are the squares, and the lowest bits of the powers in GF(8)', () => {
    const bits = ['legendre', 'm-sequence'].map((name) => bitsOf(densePattern(name, 7).ones, 7));
    expect(bits).toEqual(['1110100', '1001011']);
  });
});

describe('verify', () => {
  const replacing = (code, word) => ({
    ...code,
    slotsOf: (index) => (index === 3 ? word : code.slotsOf(index)),
  });
  const [sequences, closed] = [codeOf('V', 7, 1, 6, 3), codeOf('I', 5, 1, 4, 2)];

  test.each([
    ['a light word', replacing(sequences, [1, 2, 3]), { weights: [3, 6] }],
    [
      'a shift of another word',
      replacing(sequences, shifted(sequences.slotsOf(5), 9, 42)),
      { cyclicDistance: 0 },
    ],
    ['a periodic word', replacing(sequences, [0, 1, 5, 21, 22, 26]), { cyclicDistance: 0 }],
    ['a missing shift', replacing(closed, [0, 1, 2, 3]), { closed: false }],
    ['too high a promise', { ...closed, cyclicDistance: 8 }, { cyclicDistance: 6 }],
  ])('finds %s', (_, code, found) => {
    expect(verify(code)).toMatchObject({ ...found, agrees: false });
  });

  test('says what is too large, and enumerates the rest', () => {
    expect(verify(codeOf('I', 101, 1, 100, 4)).refusal).toMatch('the code has 104,060,401 words');
    expect(verify(codeOf('V', 211, 1, 210, 3))).toEqual({
      weights: [210],
      refusal: expect.stringMatching(/the comparison of all words has [\d,]+ steps/),
      agrees: true,
    });
  });
});

describe('bounds', () => {
  test.each([
    ['the Fano plane', 7, 4, 3, 7n],
    ['S(3, 4, 8)', 8, 4, 4, 14n],
    ['S(5, 6, 12)', 12, 4, 6, 132n],
    ['S(5, 8, 24)', 24, 8, 8, 759n],
    ['all words of a weight', 10, 2, 4, 210n],
    ['a single word', 10, 8, 3, 1n],
  ])("%s meets Johnson's", (_, length, distance, weight, words) => {
    expect(boundsOf({ length, distance, weight })).toMatchObject({ johnson: words, johnsonNested: words });
  });

  test('rounding at each step is tighter: ⌊6/3·⌊5/2⌋⌋', () => {
    expect(boundsOf({ length: 6, distance: 3, weight: 3 })).toMatchObject({
      distance: 4,
      johnson: 5n,
      johnsonNested: 4n,
    });
  });

  test("Hadamard codes meet Plotkin's, which ends at d = N/2", () => {
    const plotkinOf = (length) => boundsOf({ length, distance: 6, weight: 6 }).plotkin;
    expect([9, 10, 11, 12].map(plotkinOf)).toEqual([4n, 6n, 12n, undefined]);
  });
});

test('n picks the construction of sequences', () => {
  const pick = ([r, n]) => sequenceConstructionFor({ p: 13, r, n, k: 3 });
  expect(
    [
      [1, 12],
      [1, 14],
      [2, 168],
      [2, 170],
    ].map(pick),
  ).toEqual(['V', 'VI', '3', '4']);
});

test.each([
  ['p must be a prime, not 9', () => codeOf('1', 9, 1, 8, 2)],
  ['k must be a whole number', () => codeOf('I', 7, 1, 6, 1.5)],
  ['Construction I needs r = 1', () => codeOf('I', 3, 2, 8, 2)],
  ['an n above 1 that divides 14, not 12', () => codeOf('II', 13, 1, 12, 3)],
  ['a k of at most n = 6', () => codeOf('I', 7, 1, 6, 7)],
  ['a k above 1 and below n = 6', () => codeOf('V', 7, 1, 6, 6)],
  ['needs an odd k, not 4', () => codeOf('VI', 13, 1, 7, 4)],
  ['an odd k when n is even', () => codeOf('4', 3, 2, 10, 4)],
  ['a prime of the form 4j + 3', () => codeOf('III', 13, 1, 12, 2)],
  ['a Mersenne prime', () => codeOf('III', 11, 1, 10, 2, 'm-sequence')],
  ['only Constructions III and IV', () => codeOf('I', 7, 1, 6, 2, 'legendre')],
  ['n must divide 12 or 14', () => sequenceConstructionFor({ p: 13, r: 1, n: 5, k: 3 })],
  ['no word 7: the numbers run from 0 to 6', () => codeOf('V', 7, 1, 6, 3).slotsOf(7)],
  ['the field has 2,097,152 elements', () => codeOf('1', 2, 21, 7, 2)],
  ['roots has 1,062,961 elements', () => codeOf('II', 1031, 1, 8, 3)],
  ['a word has 5,000 information symbols', () => codeOf('I', 65_537, 1, 65_536, 5000)],
  ['a word has 50,070,024 ones', () => codeOf('III', 10_007, 1, 10_006, 2).slotsOf(0)],
  ['cannot have weight 8', () => boundsOf({ length: 7, distance: 4, weight: 8 })],
  ['cannot lie 8 apart', () => boundsOf({ length: 7, distance: 8, weight: 3 })],
  ['the Johnson bound has 20,000 factors', () => boundsOf({ length: 1e6, distance: 2, weight: 20_000 })],
])('it is refused with "%s"', (message, request) => {
  expect(request).toThrow(InputError);
  expect(request).toThrow(message);
});

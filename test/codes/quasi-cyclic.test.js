import { describe, expect, test } from 'vitest';
import { distanceBound } from '../../src/codes/quasi-cyclic/bounds.js';
import { QuasiCyclicCode } from '../../src/codes/quasi-cyclic/code.js';
import { decode } from '../../src/codes/quasi-cyclic/decoding.js';
import { RECORD_NAMES, recordCode } from '../../src/codes/quasi-cyclic/records.js';
import { Random } from '../../src/dsp/random.js';

/** n,k, then m and d from the paper's Table 1, then weight:count from its Table 2 as printed. */
const PAPER = [
  ['144,9', 9, 68, '0:1 68:225 72:159 76:45 80:63 84:9 88:9 108:1'],
  ['162,9', 9, 77, '0:1 77:126 78:120 79:54 80:45 85:36 86:72 87:9 88:18 93:30 135:1'],
  ['171,9', 9, 81, '0:1 81:63 82:117 83:54 84:27 85:99 86:45 88:27 92:9 93:12 97:9 98:27 99:10 101:9 102:3'],
  ['180,9', 9, 87, '0:1 87:192 88:189 95:45 96:57 103:9 104:9 111:9 135:1'],
  ['189,9', 9, 92, '0:1 92:378 96:63 108:70'],
  ['207,9', 9, 100, '0:1 100:324 104:54 108:61 112:9 116:54 124:9'],
  ['225,9', 9, 110, '0:1 110:324 112:117 126:60 128:9 144:1'],
  ['45,10', 15, 18, '0:1 18:185 20:183 22:225 24:155 26:195 28:45 30:35'],
  ['160,10', 10, 74, '0:1 74:220 76:150 78:190 80:127 82:80 84:55 86:50 88:40 90:50 92:10 94:40 98:10 100:1'],
  ['170,10', 10, 80, '0:1 80:516 88:380 96:115 104:10 120:2'],
  ['132,11', 11, 60, '0:1 60:627 64:528 68:374 72:319 76:143 80:65 88:1'],
  ['154,11', 11, 70, '0:1 70:352 72:506 78:473 80:396 86:176 88:110 94:22 96:11 110:1'],
  ['165,11', 11, 76, '0:1 76:616 80:473 84:429 88:254 92:154 96:88 100:33'],
  ['168,11', 14, 77, '0:1 77:380 78:238 80:294 85:420 86:168 88:168 93:196 94:105 96:49 101:28 126:1'],
  ['91,12', 13, 40, '0:1 40:154 48:227 56:273'],
  ['135,12', 15, 60, '0:1 60:835 64:1005 68:825 72:860 76:405 80:150 84:15'],
  ['140,12', 14, 64, '0:1 64:1715 72:1680 80:700'],
  ['176,12', 16, 80, '0:1 80:1216 88:1768 96:1002 104:104 112:4 128:1'],
  ['112,13', 14, 48, '0:1 48:1743 56:4704 64:1743 112:1'],
];
const MISPRINTS = { '132,11': { 80: 55 }, '91,12': { 40: 1547, 48: 2275 } };

const sum = (values) => values.reduce((total, value) => total + value, 0);
const GOLAY = new QuasiCyclicCode(23, [0o5343n]);

/** Every sum of rows of the circulants, as text. */
function spanOf({ m, polynomials }) {
  const firstRows = polynomials.map((polynomial) =>
    [...polynomial.toString(2).padStart(m, '0')].reverse().join(''),
  );
  const span = new Set([0n]);
  for (let shift = 0; shift < m; shift++) {
    const row = BigInt(
      `0b${firstRows.map((bits) => bits.slice(m - shift) + bits.slice(0, m - shift)).join('')}`,
    );
    if (!span.has(row)) for (const word of [...span]) span.add(word ^ row);
  }
  return [...span].map((word) => word.toString(2).padStart(m * polynomials.length, '0'));
}

describe("the paper's tables", () => {
  test('all 19 codes are there, in order', () => {
    expect(RECORD_NAMES).toEqual(PAPER.map(([name]) => name));
    expect(RECORD_NAMES).toHaveLength(19);
  });

  test.each(PAPER)('[%s] with m = %i has distance %i and its weights', (name, m, distance, row) => {
    const code = recordCode(name);
    const printed = Object.fromEntries(row.split(' ').map((entry) => entry.split(':').map(Number)));
    expect([`${code.n},${code.k}`, code.m, code.distance]).toEqual([name, m, distance]);
    expect(Object.fromEntries(code.weights)).toEqual({ ...printed, ...MISPRINTS[name] });
    // A misprint shows without the code: the row does not add up.
    expect(sum(Object.values(printed)) !== 2 ** code.k).toBe(name in MISPRINTS);
  });
});

describe('encoding', () => {
  test.each(['45,10', '144,9', '168,11'])(
    '[%s] gives the span of its circulants, message bits in place',
    (name) => {
      const code = recordCode(name);
      const words = Array.from({ length: 2 ** code.k }, (_, message) => code.encode(message));
      expect(words.map((word) => word.join('')).sort()).toEqual(spanOf(code).sort());
      const read = (word) => Number.parseInt(code.messagePlaces.map((place) => word[place]).join(''), 2);
      expect(words.map(read)).toEqual([...words.keys()]);
    },
  );

  test('one circulant gives a cyclic code, such as the Golay code', () => {
    const weights = { 0: 1, 7: 253, 8: 506, 11: 1288, 12: 1288, 15: 506, 16: 253, 23: 1 };
    expect([GOLAY.k, Object.fromEntries(GOLAY.weights)]).toEqual([12, weights]);
  });

  test.each([
    [3, [8n], /'10' has more than m = 3 bits/],
    [3, [0n, 0n], /not 0/],
    [40, [1n], /\[40,40\] code has 1,099,511,627,776 codewords/],
    [4096, [1n, 1n], /8,192 bits/],
  ])('m = %i with a wrong or huge set of polynomials is refused', (m, polynomials, message) => {
    expect(() => new QuasiCyclicCode(m, polynomials)).toThrow(message);
  });
});

describe('decoding', () => {
  test('soft decisions and margins equal those of brute force', () => {
    const code = recordCode('45,10');
    const words = spanOf(code);
    const random = new Random(1);
    for (let trial = 0; trial < 20; trial++) {
      const soft = Array.from({ length: code.n }, () => random.between(-1, 1));
      const [best, next] = words
        .map((word) => ({ word, score: sum(soft.map((value, j) => (word[j] === '1' ? -value : value))) }))
        .sort((a, b) => b.score - a.score);
      const { message, margin } = decode(code, soft);
      expect(code.encode(message).join('')).toBe(best.word);
      expect(margin).toBeCloseTo(best.score - next.score, 9);
    }
  });

  test.each(RECORD_NAMES)('[%s] corrects the worst errors below half its distance', (name) => {
    const code = recordCode(name);
    const lightest = Array.from({ length: 2 ** code.k }).findIndex(
      (_, i) => sum(code.encode(i)) === code.distance,
    );
    const towards = code.encode(lightest).flatMap((bit, j) => (bit ? j : []));
    const flipped = (count) =>
      code.encode(300).map((bit, j) => (bit ^ towards.slice(0, count).includes(j) ? -1 : 1));
    const most = Math.floor((code.distance - 1) / 2);
    expect(decode(code, flipped(most))).toEqual({
      message: 300,
      corrected: most,
      margin: 2 * (code.distance - 2 * most),
    });
    expect(decode(code, flipped(code.distance - most)).message).toBe(300 ^ lightest);
  });
});

test('the bound on the distance is met by the Hamming, Golay, simplex and trivial codes', () => {
  const met = ['15,11,3', '23,12,7', '24,12,8', '127,7,64', '9,1,9', '10,1,10', '8,8,1', '9,8,2'];
  for (const [n, k, distance] of met.map((code) => code.split(',').map(Number))) {
    expect(distanceBound(n, k)).toBe(distance);
  }
  // Griesmer alone would allow 3.
  expect(distanceBound(16, 12)).toBe(2);
});

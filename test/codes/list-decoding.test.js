import { describe, expect, test } from 'vitest';
import { blockCodeFor } from '../../src/codes/reed-solomon/block-code.js';
import { BlockDecoder, workFor } from '../../src/codes/reed-solomon/block-decoder.js';
import { decodeWithin } from '../../src/codes/reed-solomon/bounded-distance.js';
import { ChaseSearch } from '../../src/codes/reed-solomon/chase-search.js';
import { ReceivedBlock } from '../../src/codes/reed-solomon/received-block.js';
import { ReedSolomon } from '../../src/codes/reed-solomon/reed-solomon.js';
import { SplitSearch } from '../../src/codes/reed-solomon/split-search.js';
import { stakesOf } from '../../src/codes/reed-solomon/stakes.js';
import { Random } from '../../src/dsp/random.js';
import { below, otherThan, randomData, rankOf, SIZES, shuffled, sure } from '../support/reed-solomon.js';

describe('against all codewords of a small code', () => {
  const [prime, length, parity] = [13, 7, 4];
  const code = blockCodeFor(BigInt(prime));
  const encoder = new ReedSolomon(BigInt(prime), parity);
  const codewords = Array.from({ length: prime ** 3 }, (_, n) => {
    const words = encoder.encode([1, prime, prime ** 2].map((unit) => BigInt(Math.floor(n / unit) % prime)));
    return [...words.slice(3), ...words.slice(0, 3)];
  });
  const symbols = Array.from({ length: prime }, (_, symbol) => BigInt(symbol));

  test('errors and erasures give the one codeword within the distance, or none', () => {
    const random = new Random(1);
    let found = 0;
    for (let trial = 0; trial < 300; trial++) {
      const received = Array.from({ length }, () => below(random, code.field.order));
      const erased = shuffled(random, received.keys()).slice(0, trial % (parity + 2));
      const errorsOf = (word) => word.filter((symbol, at) => symbol !== received[at] && !erased.includes(at));
      const near = codewords.filter((word) => 2 * errorsOf(word).length + erased.length <= parity);
      const block = new ReceivedBlock(
        code,
        parity,
        received.map((index) => sure(index)),
      );
      const correction = decodeWithin(block, erased);
      expect(correction ? [block.dataOf(correction)] : []).toEqual(near.map((word) => word.slice(parity)));
      found += near.length;
    }
    expect(found).toBeGreaterThan(60);
  });

  test('the list starts with the likeliest codeword, and gives its true evidence', () => {
    const random = new Random(2);
    for (let trial = 0; trial < 25; trial++) {
      const beliefs = Array.from({ length }, () => {
        const weights = Array.from({ length: 5 }, () => random.between(0.2, 1) ** 2).sort((a, b) => b - a);
        const total = 1.1 * weights.reduce((a, b) => a + b);
        return { indices: shuffled(random, symbols).slice(0, 5), chances: weights.map((w) => w / total) };
      });
      const chanceOf = (symbol, at) =>
        beliefs[at].chances[beliefs[at].indices.indexOf(symbol)] ?? 1 / 11 / prime;
      const chances = codewords.map((word) =>
        word.reduce((all, symbol, at) => all * chanceOf(symbol, at), 1),
      );
      const most = Math.max(...chances);
      const block = new ReceivedBlock(code, parity, beliefs);
      const [first] = new BlockDecoder(block).list(Number.POSITIVE_INFINITY);
      expect(block.dataOf(first)).toEqual(codewords[chances.indexOf(most)].slice(parity));
      expect(first.evidence).toBeCloseTo(Math.log(most * prime ** parity), 9);
    }
  });
});

/** Beliefs in which each group of words is doubtful, with the word sent at a rank of a list of three, or not on it. */
function frameWith(random, code, dataSymbols, groups) {
  const data = randomData(random, code, dataSymbols);
  const words = code.encode(data);
  const beliefs = words.map((index) => sure(index));
  const places = shuffled(random, words.keys());
  for (const { count, rank, chances = [0.5, 0.3, 0.1] } of groups) {
    for (const at of places.splice(0, count)) {
      const others = new Set();
      while (others.size < 3) others.add(otherThan(random, code, words[at]));
      beliefs[at] = { indices: [...others].map((other, i) => (i === rank ? words[at] : other)), chances };
    }
  }
  return { data, beliefs };
}

function blockOf(size, parity, beliefs) {
  return new ReceivedBlock(blockCodeFor(size), parity, [
    ...beliefs.slice(-parity),
    ...beliefs.slice(0, -parity),
  ]);
}

function finds(search, block, data, trials) {
  for (let trial = 0; trial < trials; trial++) {
    if (search.trial().some((correction) => `${block.dataOf(correction)}` === `${data}`)) return true;
  }
  return false;
}

describe.each(SIZES)('%s words', (size) => {
  test('splitting mends 7 wrong words, one of them unlisted, with 4 parity words', () => {
    const groups = [
      { count: 4, rank: 1 },
      { count: 2, rank: 2 },
      { count: 1, rank: -1 },
      { count: 3, rank: 0 },
    ];
    const { data, beliefs } = frameWith(new Random(3), new ReedSolomon(size, 4), 25, groups);
    const block = blockOf(size, 4, beliefs);
    expect(finds(new SplitSearch(block), block, data, 60)).toBe(true);
  });

  test('a wrong word that looks sure is mended beside three doubtful ones, with 4 parity words', () => {
    const code = new ReedSolomon(size, 4);
    const groups = [
      { count: 1, rank: -1, chances: [0.9998, 1e-5, 1e-5] },
      { count: 3, rank: 1 },
      { count: 3, rank: 0 },
    ];
    for (let seed = 0; seed < 5; seed++) {
      const { data, beliefs } = frameWith(new Random(seed), code, 40, groups);
      expect(rankOf(code, beliefs, data)).toBeGreaterThanOrEqual(0);
    }
  });

  test('all the parity may go to unlisted words', () => {
    const code = new ReedSolomon(size, 2);
    const groups = [
      { count: 2, rank: -1, chances: [0.5, 0.2, 0.1] },
      { count: 1, rank: 1, chances: [0.48, 0.47, 0.01] },
      { count: 1, rank: 0, chances: [0.4, 0.3, 0.2] },
    ];
    const { data, beliefs } = frameWith(new Random(5), code, 12, groups);
    expect(rankOf(code, beliefs, data)).toBeGreaterThanOrEqual(0);
  });
});

test.each(SIZES.slice(0, -1))(
  'with %s words, Chase trials mend what needs 4 more parity words by erasing',
  (size) => {
    const groups = [
      { count: 12, rank: 1 },
      { count: 4, rank: -1 },
      { count: 12, rank: 0 },
      { count: 3, rank: -1, chances: [0.9999, 1e-5, 1e-5] },
    ];
    const { data, beliefs } = frameWith(new Random(4), new ReedSolomon(size, 30), 200, groups);
    const block = blockOf(size, 30, beliefs);
    expect(finds(new ChaseSearch(block), block, data, 60)).toBe(true);
  },
);

test('indices that differ little are told apart in a large field', () => {
  const code = new ReedSolomon(2n ** 60n, 1);
  const data = randomData(new Random(6), code, 20);
  const beliefs = code.encode(data).map((index, at) => {
    const other = index ^ (1n << BigInt(at + 3));
    return { indices: at % 10 ? [index, other] : [other, index], chances: [0.9, 0.0999] };
  });
  const block = blockOf(2n ** 60n, 1, beliefs);
  expect(finds(new SplitSearch(block), block, data, 3)).toBe(true);
});

test('every block of a long frame is searched', () => {
  const code = new ReedSolomon(512n, 12);
  const { data, beliefs } = frameWith(new Random(7), code, 1400, [
    { count: 27, rank: 1 },
    { count: 21, rank: 0 },
  ]);
  expect(rankOf(code, beliefs, data)).toBe(0);
});

test('noise is given up without a search', () => {
  const groups = [{ count: 73, rank: -1, chances: [0.3, 0.2, 0.1] }];
  const { beliefs } = frameWith(new Random(8), new ReedSolomon(512n, 12), 61, groups);
  expect(workFor(blockOf(512n, 12, beliefs), true)).toBe(0);
});

test('a search that finds only wrong codewords offers at most 128, each once, and the same every time', () => {
  const code = new ReedSolomon(512n, 1);
  const { beliefs } = frameWith(new Random(9), code, 30, [{ count: 9, rank: -1, chances: [0.4, 0.3, 0.29] }]);
  const offers = () => Array.from(code.candidates(beliefs, 30), String);
  const first = offers();
  expect(first.length).toBeGreaterThan(20);
  expect(first.length).toBeLessThanOrEqual(128);
  expect(new Set(first).size).toBe(first.length);
  expect(offers()).toEqual(first);
});

test.each([1.5, 3, 12])('at odds of %s, no other shares have a better mean log payoff', (odds) => {
  const random = new Random(10);
  for (const chances of [[0.99], [0.55, 0.4], [0.45, 0.3, 0.05], [0.2, 0.1, 0.1], [0.33, 0.33, 0.33]]) {
    const meanLog = (shares) => {
      const trusted = shares.reduce((a, b) => a + b, 0);
      const floor = 1 - trusted + trusted / odds;
      const gain = (sum, chance, i) =>
        sum + chance * Math.log(1 + ((shares[i] ?? 0) * (odds - 1 / odds)) / floor);
      return chances.reduce(gain, Math.log(floor));
    };
    const { shares } = stakesOf(chances, odds);
    expect(shares.every((share) => share > 0) && shares.reduce((a, b) => a + b, 0) < 1 + 1e-9).toBe(true);
    const rivals = Array.from({ length: 2000 }, () => {
      const weights = [0, ...chances].map(() => random.between(0, 1) ** 4);
      return meanLog(weights.slice(1).map((weight) => weight / weights.reduce((a, b) => a + b)));
    });
    expect(meanLog(shares)).toBeGreaterThanOrEqual(Math.max(...rivals) - 1e-12);
  }
});

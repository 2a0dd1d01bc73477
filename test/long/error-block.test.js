import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { galoisField } from '../../src/algebra/galois-field.js';
import { leastIrreducible } from '../../src/algebra/irreducible.js';
import { errorBlockCommand } from '../../src/cli/codes-leb.js';
import { boundsOf } from '../../src/codes/error-block/bounds.js';
import { checkedBy, dimensionOf, generatedBy, generatorOf } from '../../src/codes/error-block/code.js';
import { CosetTable } from '../../src/codes/error-block/cosets.js';
import { constacyclicCode, constantOf } from '../../src/codes/error-block/cyclic.js';
import { distanceOf } from '../../src/codes/error-block/distance.js';
import { hammingCode } from '../../src/codes/error-block/hamming.js';
import { MeggittDecoder } from '../../src/codes/error-block/meggitt.js';
import { directSum, dual, puncture, shorten, tensorProduct } from '../../src/codes/error-block/operations.js';
import { formatType, lengthOf, parseType, partitionsOf } from '../../src/codes/error-block/partition.js';
import { perfectCode } from '../../src/codes/error-block/perfect.js';
import { enumeratorsOf } from '../../src/codes/error-block/weights.js';
import { Random } from '../../src/dsp/random.js';
import { ROOT, scratchFolder } from '../support/command.js';
import {
  allSubspaces,
  allVectors,
  asSet,
  coversSyndromesOnce,
  leastWeight,
  POLYNOMIALS,
  plainDistance,
  plainSpan,
  plainWeights,
  plainWords,
  spanWeights,
  typesFilling,
} from '../support/error-block.js';

const GF2 = galoisField(2);
const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);

test.each(Object.entries(POLYNOMIALS))(
  'the polynomial of %s is the least irreducible one',
  (_, exponents) => {
    const terms = leastIrreducible(galoisField(2), exponents[0]);
    expect([...terms.keys()].filter((i) => terms[i]).reverse()).toEqual(exponents);
  },
);

/** Whether disjoint subspaces with so many nonzero vectors each can cover GF(2)^r, by trying everything. */
function canCover(r, sizes) {
  const spaces = [...allSubspaces(2, r)]
    .filter((basis) => basis.length > 1)
    .map((basis) => {
      const members = plainSpan(GF2, basis)
        .slice(1)
        .map((vector) => Number.parseInt(vector.join(''), 2));
      return { size: basis.length, mask: members.reduce((mask, member) => mask | (1 << member), 0) };
    });
  // Single vectors fill whatever is left.
  const place = ([size, ...rest], free) =>
    size === undefined ||
    size === 1 ||
    free.some(
      (space, i) =>
        space.size === size &&
        place(
          rest,
          free.filter((other, j) => !(other.mask & space.mask) && (other.size < size || j > i)),
        ),
    );
  return place(sizes, spaces);
}

describe('perfect codes', () => {
  test('with up to 4 checks, just those exist that a full search finds', () => {
    for (const r of [2, 3, 4]) {
      for (const type of typesFilling(2, r))
        expect('checkMatrix' in perfectCode(GF2, type)).toBe(canCover(r, type));
    }
  });

  test.each([
    [2, 5, 20, 24, []],
    [2, 6, 123, 153, ['[3]^7[2]^3[1]^5']],
    [2, 7, 753, 1967, ['[4][3]^13[2]^6[1]^3', '[4][3]^13[2]^7', '[4][3]^14[2]^3[1]^5']],
    [3, 5, 58, 208, []],
  ])('over GF(%i) with %i checks, %i types are built and %i excluded', (q, r, built, excluded, open) => {
    const results = [...typesFilling(q, r)].map((type) => ({ type, ...perfectCode(galoisField(q), type) }));
    expect(results.filter((code) => code.checkMatrix && coversSyndromesOnce(code)).length).toBe(built);
    expect(results.filter(({ exists }) => exists === false).length).toBe(excluded);
    expect(results.filter(({ exists }) => exists === null).map(({ type }) => formatType(type))).toEqual(open);
  });

  test('Proposition 1.3.2: a random set of disjoint blocks, filled up, is never called impossible', () => {
    const random = new Random(4);
    const types = new Set();
    for (let trial = 0; trial < 60; trial++) {
      const [r, taken, type] = [5 + (trial % 3), new Set(), []];
      for (let attempt = 0; attempt < 400; attempt++) {
        const size = 2 + (random.uint32() % 2);
        let span = [0];
        for (let i = 0; i < size; i++) {
          const vector = random.uint32() % 2 ** r;
          span = [...span, ...span.map((member) => member ^ vector)];
        }
        if (new Set(span).size < span.length || span.some((member) => taken.has(member))) continue;
        for (const member of span.slice(1)) taken.add(member);
        type.push(size);
      }
      types.add(formatType([...type.sort().reverse(), ...new Array(2 ** r - 1 - taken.size).fill(1)]));
    }
    expect(types.size).toBeGreaterThan(20);
    for (const type of types) expect(coversSyndromesOnce(perfectCode(GF2, parseType(type)))).toBe(true);
  });

  test('Lemmas 2.2.1, 2.2.4 and 5.1.1, Theorems 5.1.12 and 5.1.14: when the count comes out', () => {
    for (const [r, l, m] of allVectors(9, 3).map((digits) => digits.map((digit) => digit + 1))) {
      if (l > r) continue;
      for (const q of [2, 3]) expect((q ** r - q ** l) % (q ** m - 1) === 0).toBe((r - l) % m === 0);
      const isListed = (l % 3 === 0 && m % 3 === r % 3) || (m % 3 === 0 && l % 3 === r % 3);
      expect((2 ** r - 2 ** l - 2 ** m + 1) % 7 === 0).toBe(isListed);
    }
  });

  test('Theorem 2.1.7: even blocks are completed by blocks of 2', () => {
    for (const type of ['[4]^5[2]^60', '[6][2]^64', '[6][4]^30[2]^170', '[4]^65[2]^16']) {
      expect(coversSyndromesOnce(perfectCode(GF2, parseType(type)))).toBe(true);
    }
  });
});

describe.each([
  [2, 6],
  [3, 4],
])('every code over GF(%i) of length %i, in every partition', (q, n) => {
  const field = galoisField(q);
  const spaces = [...allSubspaces(q, n)]
    .filter((basis) => basis.length > 0)
    .map((basis) => ({ basis, words: plainSpan(field, basis) }));
  const codesOf = (type) =>
    spaces.map(({ basis, words }) => {
      const weights = plainWeights(type, words);
      return { code: generatedBy(field, type, basis), k: basis.length, weights, d: leastWeight(weights) };
    });
  const byType = partitionsOf([n]).map((type) => ({ type, codes: codesOf(type) }));

  test('Theorems 1.2.4 and 1.2.6 to 1.2.8: the best dimension lies between the bounds', () => {
    for (const { type, codes } of byType) {
      for (let distance = 1; distance <= type.length; distance++) {
        const best = Math.max(0, ...codes.filter(({ d }) => d >= distance).map(({ k }) => k));
        const { hamming, singleton, plotkin, gilbert, gilbertVarshamov } = boundsOf(q, type, distance);
        expect(best).toBeLessThanOrEqual(Math.min(hamming, singleton, plotkin ?? n));
        expect(best).toBeGreaterThanOrEqual(Math.max(gilbert, gilbertVarshamov ?? 0));
      }
    }
  });

  test('Theorems 1.1.17 and 6.1.6, Propositions 1.2.3, 1.2.5 and 6.1.4', () => {
    const wrong = byType
      .flatMap(({ codes }) => codes)
      .filter(({ code, k, weights, d }) => {
        const { radius, leaders } = new CosetTable(code);
        const covering = leaders.length - 1;
        const radiiHold = radius === (d - 1) >> 1 && radius <= covering && covering <= n - k;
        return (
          !radiiHold || distanceOf(code) !== d || String(enumeratorsOf(code).weights) !== String(weights)
        );
      });
    expect(wrong).toEqual([]);
  });

  test('Theorems 4.1.4(2), 4.2.4 and 6.4.3', () => {
    const places = { blocks: [0] };
    const sameWords = (a, b) => String(generatorOf(a)) === String(generatorOf(b));
    let homogeneous = 0;
    for (const { type, codes } of byType.slice(1)) {
      const s = type.length;
      for (const [i, { code, weights, d }] of codes.entries()) {
        if (d < 2) continue;
        const [punctured, shortened] = [puncture(code, places), shorten(code, places)];
        expect(
          sameWords(shorten(dual(code), places), dual(punctured)) &&
            sameWords(puncture(dual(code), places), dual(shortened)),
        ).toBe(true);
        const touching = type.map((size, block) => {
          const start = lengthOf(type.slice(0, block));
          return plainWeights(
            type,
            spaces[i].words.filter((word) => word.slice(start, start + size).some(Boolean)),
          );
        });
        expect(distanceOf(punctured)).toBe(touching[0][d] > 0 ? d - 1 : d);
        if (asSet(touching).size > 1) continue;
        homogeneous++;
        const kept = weights.slice(0, s).map((words, w) => ((s - w) * words) / s);
        expect(spanWeights(shortened)).toEqual(kept);
        expect(spanWeights(punctured)).toEqual(
          kept.map((words, w) => words + ((w + 1) * weights[w + 1]) / s),
        );
      }
    }
    expect(homogeneous).toBeGreaterThan(20);
  });

  test('Example 6.1.5: the weights of an MDS code', () => {
    const mds = byType
      .filter(({ type }) => new Set(type).size === 1)
      .flatMap(({ codes }) => codes)
      .filter(({ code, k, d }) => n - k === code.type[0] * (d - 1));
    expect(mds.length).toBeGreaterThan(20);
    for (const { code, weights, d } of mds) {
      const values = q ** code.type[0];
      const sum = (i) =>
        lengthOf(
          Array.from({ length: i - d + 1 }, (_, j) => choose(i - 1, j) * values ** (i - d - j) * (-1) ** j),
        );
      expect(weights.slice(d)).toEqual(
        weights.slice(d).map((_, j) => choose(code.type.length, d + j) * (values - 1) * sum(d + j)),
      );
    }
  });

  test('Theorems 6.2.4 and 6.3.1: a coset added, and a direct sum', () => {
    const { type, codes } = byType.at(-2);
    const other = generatedBy(
      field,
      [2, 1],
      [
        [1, 0, 0],
        [0, 1, 1],
      ],
    );
    const factor = spanWeights(other);
    for (const [i, { basis }] of spaces.entries()) {
      if (i % 7 > 0) continue;
      const { code, weights } = codes[i];
      const words = plainSpan(field, basis.slice(1), n);
      const coset = plainWeights(
        type,
        words.map((word) => word.map((x, j) => field.add(x, basis[0][j]))),
      );
      expect(plainWeights(type, words).map((count, w) => count + (q - 1) * coset[w])).toEqual(weights);
      const product = [...weights, 0, 0].map((_, w) =>
        lengthOf(factor.map((count, j) => count * (weights[w - j] ?? 0))),
      );
      expect(spanWeights(directSum(code, other))).toEqual(product);
    }
  });

  test('Theorems 3.2.10 and 7.4.1, and the Meggitt decoder, for the constacyclic ones', () => {
    const cyclic = byType
      .flatMap(({ codes }) => codes)
      .filter(({ code }) => code.type.length > 1 && constantOf(code) !== null);
    expect(cyclic.length).toBeGreaterThan(20);
    const inner = checkedBy(field, [1, 1, 1], [[1, 1, 1]]);
    const all = allVectors(q, n);
    for (const { code, k, d } of cyclic) {
      const constant = constantOf(code);
      expect(constantOf(dual(code))).toBe(field.invert(constant));
      const product = tensorProduct(code, inner, 'generator');
      expect([constantOf(product), dimensionOf(product), distanceOf(product)]).toEqual([constant, 2 * k, d]);
      const [meggitt, words] = [new MeggittDecoder(code), plainWords(code)];
      const nearby = (word) => words.find((codeword) => 2 * plainDistance(code.type, word, codeword) < d);
      expect(all.map((word) => meggitt.decode(word)).join(' ')).toBe(all.map(nearby).join(' '));
    }
  });
});

test('the Meggitt decoder corrects several blocks of negacyclic and constacyclic codes', () => {
  const random = new Random(5);
  for (const [q, m, s, constant] of [
    [3, 2, 8, 2],
    [4, 2, 5, 2],
    [5, 2, 6, 3],
  ]) {
    const [field, type] = [galoisField(q), new Array(s).fill(m)];
    const symbols = (length) => Array.from({ length }, () => random.uint32() % q);
    const code = constacyclicCode(field, type, [symbols(m * s)], { constant });
    const [meggitt, rows] = [new MeggittDecoder(code), generatorOf(code)];
    expect(meggitt.radius).toBeGreaterThan(0);
    for (let trial = 0; trial < 300; trial++) {
      const sent = rows[trial % rows.length];
      const received = [...sent];
      for (let i = 0; i < meggitt.radius; i++) received.splice(m * (random.uint32() % s), m, ...symbols(m));
      expect(meggitt.decode(received)).toEqual(sent);
    }
  }
});

test('the enumerators of [9][6][3]^4599 count its words, and those of weight 3', () => {
  const code = perfectCode(GF2, parseType('[9][6][3]^4599'));
  const { weights } = enumeratorsOf(code);
  expect(weights.reduce((sum, words) => sum + words)).toBe(2n ** 13797n);
  // Each word of weight 2 lies next to one codeword of weight 3, and each of those has three such neighbours.
  const pairs = (32767n ** 2n - 511n ** 2n - 63n ** 2n - 4599n * 7n ** 2n) / 2n;
  expect(weights.slice(0, 4)).toEqual([1n, 0n, 0n, pairs / 3n]);
});

test('the enumerator of a long Hamming code has its closed form', () => {
  const { weights, dualWeights } = enumeratorsOf(hammingCode(GF2, 10, 2));
  expect([dualWeights[256], weights[3]]).toEqual([1023n, (341n * 340n * 9n) / 6n]);
  expect(weights.reduce((sum, words) => sum + words)).toBe(2n ** (682n - 10n));
});

describe('the examples', () => {
  const inShell = (run, script) =>
    run('sh', ['-ec', `bentwave() { "$0" "$MAIN" "$@"; }; ${script}`, process.execPath], {
      env: { ...process.env, MAIN: join(ROOT, 'dist/command/main.js') },
    });

  test('of every help text run', () => {
    const { run } = scratchFolder();
    const { commands } = errorBlockCommand();
    expect(commands).toHaveLength(16);
    for (const command of commands) {
      let help = '';
      command
        .configureOutput({
          writeOut: (text) => {
            help += text;
          },
        })
        .outputHelp();
      const [, example] = help.match(/Example:\n +(.+)/);
      expect(inShell(run, example), example).toMatchObject({ status: 0, stderr: '' });
    }
  });

  test('of the manual print what it shows', () => {
    const { run } = scratchFolder();
    const manual = readFileSync(join(ROOT, 'docs/error-block-codes.md'), 'utf8');
    const examples = [...manual.matchAll(/^ {4}\$ (.+)\n((?: {4}[^$\n].*\n)*)/gm)];
    expect(examples.length).toBeGreaterThan(10);
    for (const [, line, shown] of examples) {
      expect(inShell(run, line), line).toMatchObject({ stdout: shown.replace(/^ {4}/gm, ''), stderr: '' });
    }
  });
});

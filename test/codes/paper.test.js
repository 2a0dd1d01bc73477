// The tables and the worked example of Mazurkov, Sokolov and Tsevukh's paper.
import { expect, test } from 'vitest';
import { invertibleMatrices } from '../../src/algebra/gf2-matrix.js';
import { semidyadicPermutation } from '../../src/codes/bent/permutations.js';
import { readOut } from '../../src/codes/bent/read-out.js';
import { spectralClasses, spectralClassOf } from '../../src/codes/bent/spectral-classes.js';
import { bentSquare, dyadicShift, keySpectrum, temporalSquare } from '../../src/codes/bent/square.js';
import { codeNamed } from '../../src/codes/registry.js';
import { signsToHex } from '../../src/codes/signs.js';
import { createCode } from '../../src/core.js';
import { Random } from '../../src/dsp/random.js';
import { dot, hadamard, spreadPlainly } from '../support/hadamard.js';
import { range } from '../support/signals.js';

const H16 = hadamard(16);

test('enumeration gives Table 1', () => {
  const rows = spectralClasses().map((row) => [
    row.number,
    row.structure,
    row.keys,
    row.positionStructures,
    row.signCodings,
  ]);
  expect(rows).toEqual([
    [1, '{16(1), 0(15)}', 32, 16, 2],
    [2, '{14(1), 2(15)}', 512, 16, 32],
    [3, '{12(1), 4(7), 0(8)}', 3840, 240, 16],
    [4, '{10(1), 6(3), 2(12)}', 17920, 560, 32],
    [5, '{8(2), 4(8), 0(6)}', 26880, 840, 32],
    [6, '{8(4), 0(12)}', 1120, 140, 8],
    [7, '{6(6), 2(10)}', 14336, 448, 32],
    [8, '{4(16)}', 896, 1, 896],
  ]);
});

test('the dyadic shift follows the recursion of equation (5)', () => {
  const dyad = (n) => {
    if (n === 1) return [[1]];
    const low = dyad(n / 2);
    const high = low.map((row) => row.map((value) => value + n / 2));
    return [...low.map((row, i) => [...row, ...high[i]]), ...low.map((row, i) => [...high[i], ...row])];
  };
  expect(dyadicShift().map((row) => row.map((value) => value + 1))).toEqual(dyad(16));
});

test('every row and column of a bent square is the spectrum of 16 signs', () => {
  for (const { firstKey } of spectralClasses()) {
    const square = bentSquare(firstKey);
    const columns = range(16).map((j) => square.map((row) => row[j]));
    const inTime = (spectrum) => H16.map((walsh) => dot(spectrum, walsh) / 16);
    expect(square.map(inTime)).toEqual(temporalSquare(firstKey));
    expect(new Set(columns.flatMap(inTime).map(Math.abs))).toEqual(new Set([1]));
  }
});

test("the semidyadic permutations are the 322,560 that the paper's four steps make", () => {
  const balanced = H16.slice(1).flatMap((row) => [
    row.map((s) => (s < 0 ? 1 : 0)),
    row.map((s) => (s < 0 ? 0 : 1)),
  ]);
  const name = (permutation) => String.fromCharCode(...permutation);
  let maps = [Array(16).fill(0)];
  // Adding one component function at a time, and dropping what is no longer balanced, leaves the bijections.
  for (const values of [2, 4, 8, 16]) {
    const extended = maps.flatMap((map) =>
      balanced.map((bits) => map.map((value, r) => 2 * value + bits[r])),
    );
    maps = extended.filter((map) => new Set(map).size === values);
  }
  const theirs = new Set(maps.map(name));
  const ours = new Set(
    invertibleMatrices().flatMap((matrix) => range(16).map((b) => name(semidyadicPermutation(matrix, b)))),
  );
  expect([theirs.size, ours.size]).toEqual([322_560, 322_560]);
  expect([...ours].every((permutation) => theirs.has(permutation))).toBe(true);
});

test('the example encodes as printed', () => {
  expect(keySpectrum(0x8080)).toEqual([12, ...Array(7).fill(-4), ...Array(8).fill(0)]);
  expect(spectralClassOf(0x8080).number).toBe(3);
  const { codeword, chips } = createCode('bent-128').encode(423);
  expect(signsToHex(codeword)).toBe('da25708f16e9bc432ad5807fe6194cb3dada70701616bcbc2a2a8080e6e64c4c');
  expect(signsToHex(chips)).toBe('6969c3c35a5af0f099993333aaaaffff96693cc3a55a0ff06699cc3355aa00ff');
});

test('the example survives 63 errors, in the codeword or in the chips', () => {
  const code = createCode('bent-128');
  const { codeword, chips } = code.encode(423);
  const random = new Random(63);
  for (let trial = 0; trial < 100; trial++) {
    const wrong = new Set();
    while (wrong.size < 63) wrong.add(random.uint32() % 256);
    const flip = (sign, i) => (wrong.has(i) ? -sign : sign);
    expect(code.decode(spreadPlainly(codeword.map(flip))).index).toBe(423n);
    expect(code.decode(chips.map(flip)).index).toBe(423n);
  }
});

test('63 errors that all point at one neighbour are corrected, and 65 are not', () => {
  const code = createCode('bent-128');
  const sent = code.encode(423).codeword;
  const neighbour = code.encode(100).codeword;
  const differing = range(256).filter((i) => sent[i] !== neighbour[i]);
  const towards = (count) =>
    spreadPlainly(sent.map((sign, i) => (differing.slice(0, count).includes(i) ? -sign : sign)));
  expect(code.decode(towards(63))).toMatchObject({ index: 423n, margin: 4 });
  expect(code.decode(towards(65)).index).toBe(100n);
});

test('the structural read-out gives the permutation of equation (16) and the eighth Walsh function', () => {
  const code = codeNamed('bent-128');
  const { index, permutation, signWord } = readOut(code, code.codeword(423n, 0x8080), 0x8080);
  expect(permutation.map((row) => row + 1)).toEqual([14, 13, 16, 15, 10, 9, 12, 11, 6, 5, 8, 7, 2, 1, 4, 3]);
  expect([index, signWord + 1]).toEqual([423n, 8]);
});

test('the read-out names what makes something no codeword', () => {
  const code = codeNamed('bent-128');
  const word = code.codeword(423n, 0x8080);
  const read = (values) => () => readOut(code, values, 0x8080);
  expect(read(word.map((sign, i) => (i === 40 ? -sign : sign)))).toThrow('row 2 is no row');
  expect(read(word.map((sign, i) => (i < 16 ? -sign : sign)))).toThrow('no biorthogonal word');
  expect(read(codeNamed('bent-64').codeword(600n, 0x8080))).toThrow('no permutation of this code');
});

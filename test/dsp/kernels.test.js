// Each SIMD kernel against a plain twin that reads like its formula.
import { expect, test } from 'vitest';
import { polyphaseTable } from '../../src/dsp/filter-design.js';
import { encodeSamples, SampleDecoder } from '../../src/dsp/sample-format.js';
import { Workspace } from '../../src/dsp/workspace.js';
import { at, scale, sum, turn } from '../support/complex.js';
import { dot, spreadPlainly } from '../support/hadamard.js';
import { energyOf, gaussian, largestDifference, range, sameValues } from '../support/signals.js';

const workspace = new Workspace();
const { kernels } = workspace;
const samples = workspace.floats(gaussian(2 * 2100, 1, 1));

test('walsh256', () => {
  const values = workspace.floats(gaussian(256, 1, 2));
  const expected = spreadPlainly(values);
  kernels.walsh256(values.byteOffset);
  expect(largestDifference(values, expected)).toBeLessThan(1e-5);
});

test.each([
  [8, 1],
  [16, 0],
  [24, 1],
  [24, -1],
])('demodulateWord with %d taps and quarter turn %d', (tapCount, quarterTurn) => {
  const taps = workspace.floats(gaussian(2 * tapCount, 0.3, 4));
  const cover = workspace.floats(gaussian(256, 1, 5).map(Math.sign));
  const soft = workspace.floats(3 * 256);
  const [phase, step] = [1234.5, -0.31];
  kernels.demodulateWord(
    soft.byteOffset,
    samples.byteOffset,
    phase,
    step,
    taps.byteOffset,
    tapCount,
    quarterTurn,
    cover.byteOffset,
  );
  const filtered = (firstTap) =>
    range(256).map((k) => {
      const output = sum(tapCount, (m) =>
        scale(turn(at(samples, 2 * k + m), phase + step * (2 * k + m)), taps[firstTap + m]),
      );
      return scale(turn(output, (-Math.PI / 2) * k * quarterTurn), cover[k]);
    });
  const expected = [
    ...filtered(0).map(([re]) => re),
    ...filtered(0).map(([, im]) => im),
    ...filtered(tapCount).map(([re]) => re),
  ];
  expect(largestDifference(soft, expected)).toBeLessThan(1e-4);
});

test('addFinger', () => {
  const soft = workspace.floats(768).fill(Number.NaN);
  kernels.addFinger(soft.byteOffset, samples.byteOffset, 0.5, true);
  kernels.addFinger(soft.byteOffset, samples.byteOffset + 4 * 768, -2, false);
  const expected = range(768).map((i) => 0.5 * samples[i] - 2 * samples[768 + i]);
  expect(largestDifference(soft, expected)).toBeLessThan(1e-5);
});

test('correlateWord', () => {
  const chips = workspace.floats(gaussian(256, 1, 6).map(Math.sign));
  const sums = workspace.floats(4);
  const part = (n) => samples.subarray(256 * n, 256 * (n + 1));
  const wrong = kernels.correlateWord(sums.byteOffset, samples.byteOffset, chips.byteOffset);
  expect(wrong).toBe(part(0).filter((value, i) => Math.sign(value) !== chips[i]).length);
  expect(
    largestDifference(sums, [...range(3).map((n) => dot(part(n), chips)), energyOf(part(0))]),
  ).toBeLessThan(1e-3);
});

test('polyphase', () => {
  const pulse = (t) => Math.max(0, 1 - Math.abs(t) / 4) * (1 + t / 8);
  const table = workspace.floats(polyphaseTable(pulse, 8, 8));
  const output = workspace.floats(2 * 100);
  const [first, origin, step, inputTime] = [8, 3.125, 1.375, 14];
  kernels.polyphase(
    output.byteOffset,
    first,
    100,
    origin,
    step,
    samples.byteOffset + 8 * (inputTime - 3),
    inputTime,
    table.byteOffset,
    8,
    8,
  );
  const expected = range(100).flatMap((n) =>
    sum(200, (i) => scale(at(samples, i), pulse(origin + (first + n) * step - i))),
  );
  expect(largestDifference(output, expected)).toBeLessThan(1e-5);
});

test('measurePower', () => {
  const result = workspace.doubles(2);
  kernels.measurePower(result.byteOffset, samples.byteOffset, 1002);
  const powers = range(1002).map((n) => energyOf(at(samples, n)));
  expect(largestDifference(result, [Math.max(...powers), powers.reduce((a, b) => a + b)])).toBeLessThan(1e-3);
});

test('multiplyValues', () => {
  const values = workspace.floats(gaussian(256, 1, 7));
  const expected = values.map((value, i) => value * samples[i]);
  kernels.multiplyValues(values.byteOffset, samples.byteOffset, 256);
  expect([...values]).toEqual([...expected]);
});

test('zeroWildValues', () => {
  const values = workspace.floats([1, Number.NaN, -Number.POSITIVE_INFINITY, -2, 1e30, 1024, 0, 0]);
  kernels.zeroWildValues(values.byteOffset, 3);
  expect([...values]).toEqual([1, 0, 0, -2, 0, 1024, 0, 0]);
  const longer = workspace.floats(64);
  for (const place of range(42)) {
    longer.fill(1)[place] = -1e13;
    kernels.zeroWildValues(longer.byteOffset, 21);
    expect([...longer]).toEqual(range(64).map((i) => Number(i !== place)));
  }
});

test.each([
  ['cs16', Int16Array, 32767, 0],
  ['sc16q11', Int16Array, 2047, 0],
  ['cs8', Int8Array, 127, 0],
  ['cu8', Uint8Array, 127.5, 127.5],
])('floatsToIntegers and integersToFloats, as %s', (format, View, fullScale, zero) => {
  const floats = gaussian(10_006, 0.6, 8);
  floats.set([0, 1, -1, 0.5, -0.5, Number.NaN, Number.POSITIVE_INFINITY, -1e30]);
  const rounded = View.from(floats, (value) =>
    Math.floor(Math.max(-1, Math.min(1, value)) * fullScale + zero + 0.5),
  );
  expect(sameValues(encodeSamples(floats, format), rounded)).toBe(true);
  const integers = View.from(range(65_538));
  const expected = Float32Array.from(integers, (integer) => (integer - zero) / fullScale);
  expect(sameValues(new SampleDecoder(format).push(new Uint8Array(integers.buffer)), expected)).toBe(true);
});

test.each([2, 3, 8])('modulateGmskChips at %d samples a chip', (samplesPerChip) => {
  const table = workspace.floats(gaussian(2 * 64 * samplesPerChip, 1, 9));
  const chips = workspace.floats(gaussian(43, 1, 10).map(Math.sign));
  const output = workspace.floats(2 * (40 * samplesPerChip + 1));
  kernels.modulateGmskChips(output.byteOffset, chips.byteOffset, 40, table.byteOffset, samplesPerChip);
  const expected = range(40).flatMap((k) => {
    const state = range(4).reduce((bits, i) => bits + (chips[k + i] < 0 ? 2 ** i : 0), 16 * (k % 4));
    return range(samplesPerChip).flatMap((n) => at(table, state * samplesPerChip + n));
  });
  expect([...output.subarray(0, -2)]).toEqual(expected);
});

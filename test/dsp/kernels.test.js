// Each SIMD kernel against a plain twin that reads like its formula.
import { expect, test } from 'vitest';
import { polyphaseTable } from '../../src/dsp/filter-design.js';
import { Workspace } from '../../src/dsp/workspace.js';
import { at, scale, sum, turn } from '../support/complex.js';
import { dot, spreadPlainly } from '../support/hadamard.js';
import { energyOf, gaussian, largestDifference, range } from '../support/signals.js';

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
});

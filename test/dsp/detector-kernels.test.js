// The kernels of the detector and the synchroniser, against plain twins that read like their formulas.
import { expect, test } from 'vitest';
import { Workspace } from '../../src/dsp/workspace.js';
import { at, scale, sum, turn } from '../support/complex.js';
import { energyOf, gaussian, largestDifference, range } from '../support/signals.js';

const workspace = new Workspace();
const { kernels } = workspace;
const TWO_PI = 2 * Math.PI;
const phasors = (cycles) => workspace.floats(range(64).flatMap((k) => turn([1, 0], -TWO_PI * cycles(k))));
const signed = (bin) => (bin < 32 ? bin : bin - 64);
const turns = phasors((k) => k / 64);

/** Chips are stored in fours: the real parts, then the imaginary parts. */
const chipOf = (chips, n) => [chips[2 * (n & ~3) + (n & 3)], chips[2 * (n & ~3) + (n & 3) + 4]];
const foldOf = (chips, bin) =>
  range(32).map((chip) => sum(32, (row) => turn(chipOf(chips, 32 * row + chip), (-TWO_PI * bin * row) / 64)));

function repetitionIn(seed) {
  const chips = workspace.floats(gaussian(2048, 1, seed));
  const [bins, powers, groups] = [workspace.integers(4), workspace.floats(66), workspace.floats(4096)];
  const mean = kernels.findRepetition(
    ...[bins, powers, groups, chips, turns].map(({ byteOffset }) => byteOffset),
  );
  return { chips, bins, powers, groups, mean };
}

test('filterPeriods', () => {
  const taps = [0.1, -0.4, 0.9, 0.7, 0.3, -0.2];
  const samples = workspace.floats(gaussian(2 * 2600, 1, 1));
  const chips = workspace.floats(2048);
  const doubled = workspace.floats(taps.flatMap((tap) => [tap, tap]));
  kernels.filterPeriods(chips.byteOffset, samples.byteOffset, 32, doubled.byteOffset);
  kernels.filterPeriods(chips.byteOffset, samples.byteOffset + 8 * 2048, 8, doubled.byteOffset);
  const expected = range(1024).flatMap((n) => sum(6, (m) => scale(at(samples, 512 + 2 * n + m), taps[m])));
  const actual = range(1024).flatMap((n) => chipOf(chips, n));
  expect(largestDifference(actual, expected)).toBeLessThan(1e-5);
});

test.each([2, 3])('findRepetition, seed %d', (seed) => {
  const { chips, bins, powers, mean } = repetitionIn(seed);
  const expected = range(64).map((bin) => energyOf(foldOf(chips, bin).flat()));
  expect(largestDifference(powers, [expected[63], ...expected, expected[0]])).toBeLessThan(0.01);
  expect(mean).toBeCloseTo(energyOf(chips), 1);
  const peaks = range(64)
    .filter((bin) => expected[bin] >= Math.max(expected[(bin + 63) % 64], expected[(bin + 1) % 64]))
    .sort((a, b) => expected[b] - expected[a]);
  expect([...bins]).toEqual(peaks.slice(0, 4));
});

test.each([4, 5, 6])('matchPattern, seed %d', (seed) => {
  const { chips, bins, groups } = repetitionIn(seed);
  const pattern = gaussian(64, 1, 7);
  const conjugate = ([re, im]) => [re, -im];
  const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
  const spectrum = range(32).flatMap((line) =>
    conjugate(sum(32, (n) => turn(scale(at(pattern, n), 1 / 32), (-TWO_PI * line * n) / 32))),
  );
  const matches = workspace.floats(4);
  const halfwayGain = 0.45;
  const [spectrumAt, chipTurns] = [workspace.floats(spectrum), phasors((bin) => signed(bin) / 2048)];
  const match = (least) => {
    const arrays = [matches, bins, groups, spectrumAt].map(({ byteOffset }) => byteOffset);
    kernels.matchPattern(...arrays, halfwayGain, least, turns.byteOffset, chipTurns.byteOffset);
    return [...matches];
  };
  for (const [lane, power] of match(0).entries()) expect(match(0.999 * power)[lane]).toBe(power);
  match(0);
  const tags = new Uint32Array(matches.buffer, matches.byteOffset, 4).map((bits) => bits & 511);
  bins.forEach((bin, lane) => {
    const folded = foldOf(chips, bin);
    const powers = range(7).flatMap((shift) => {
      const steady = folded.map((chip, n) => turn(chip, (-TWO_PI * n * (shift - 3 + signed(bin) / 64)) / 32));
      const early = (lag) => sum(32, (n) => times(steady[n], conjugate(at(pattern, (n + lag) % 32))));
      return range(32).flatMap((lag) => [
        energyOf(early(lag)),
        halfwayGain * energyOf(sum(2, (side) => early(lag + side))),
      ]);
    });
    expect(matches[lane] / Math.max(...powers)).toBeCloseTo(1, 3);
    expect(tags[lane]).toBe(powers.indexOf(Math.max(...powers)));
  });
});

test('despreadPeriods', () => {
  const soft = workspace
    .floats(gaussian(512, 1, 8))
    .fill(0, 32, 64)
    .fill(0, 288, 320);
  const periods = workspace.floats(16);
  kernels.despreadPeriods(periods.byteOffset, soft.byteOffset);
  const expected = range(8).flatMap((period) => {
    const chips = range(32).map((chip) => [soft[32 * period + chip], soft[256 + 32 * period + chip]]);
    const total = sum(32, (chip) => chips[chip]);
    return period === 1 ? [0, 0] : scale(total, 1 / Math.sqrt(energyOf(chips.flat())));
  });
  expect(largestDifference(periods, expected)).toBeLessThan(1e-5);
});

test.each([[[]], [[1, -1, -1]]])('fitPreamble with the signs %j', (signs) => {
  const periods = workspace.floats(gaussian(2 * 40, 1, 9));
  const steps = range(8).map((i) => 0.1 * (i - 3));
  const cells = [steps.slice(0, 4), steps.slice(4)].flatMap((four) => [
    four.map(Math.cos),
    four.map(Math.sin),
  ]);
  const preamble = [...Array(20).fill(1), ...signs];
  const strengths = workspace.floats(41 - preamble.length);
  const bits = new Uint32Array(strengths.buffer, strengths.byteOffset, strengths.length);
  const [signsAt, turnsAt] = [signs, cells.flat()].map((values) => workspace.floats(values).byteOffset);
  kernels.fitPreamble(strengths.byteOffset, periods.byteOffset, 40, 20, signsAt, signs.length, turnsAt, 8);
  strengths.forEach((strength, first) => {
    const powers = steps.map((step) =>
      energyOf(sum(preamble.length, (i) => turn(scale(at(periods, first + i), preamble[i]), step * i))),
    );
    expect((strength * preamble.length) / Math.max(...powers)).toBeCloseTo(1, 3);
    expect(bits[first] & 511).toBe(powers.indexOf(Math.max(...powers)));
  });
});

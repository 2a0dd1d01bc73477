import { describe, expect, test } from 'vitest';
import { halfbandTaps } from '../../src/dsp/filter-design.js';
import { Halver } from '../../src/dsp/halver.js';
import { Mixer } from '../../src/dsp/mixer.js';
import { blocksOf } from '../../src/dsp/samples.js';
import { Workspace } from '../../src/dsp/workspace.js';
import { FrontEnd } from '../../src/modem/receiver/front-end.js';
import {
  energyOf,
  gaussian,
  join,
  largestDifference,
  range,
  sameValues,
  splitAtRandom,
  tone,
} from '../support/signals.js';
import { shifted, withQ } from '../support/tuning.js';

describe('the mixer', () => {
  const input = gaussian(2 * 9001, 1, 1);

  test.each([
    ['complex', 1, 'complex', 1],
    ['real', 0, 'complex', 1],
    ['conjugate', -1, 'complex', 1],
    ['complex', 1, 'real', 0],
  ])('takes %s (Q × %d) to %s as the formula does, in any blocks', (from, qIn, to, qOut) => {
    const mix = (blocks) => {
      const mixer = new Mixer(-0.1234, { input: from, output: to });
      const copies = blocks.map((block) => block.slice());
      for (const copy of copies) mixer.shift(copy);
      return join(...copies);
    };
    const whole = mix([input]);
    expect(largestDifference(whole, withQ(shifted(withQ(input, qIn), -0.1234), qOut))).toBeLessThan(2e-6);
    expect(sameValues(mix(splitAtRandom(input, 700, 2, 2)), whole)).toBe(true);
  });

  test('keeps its phase after a day at 2.4 MS/s', () => {
    const mixer = new Mixer(5 / 24);
    mixer.position = 24 * 8_640_000_000 + 6;
    expect(largestDifference(mixer.shifted(Float32Array.of(1, 0)), [0, 1])).toBeLessThan(1e-4);
  });
});

test('addScaled', () => {
  const workspace = new Workspace();
  const [sum, samples] = [3, 4].map((seed) => workspace.floats(gaussian(200, 1, seed)));
  const expected = sum.map((value, i) => value + 0.6 * samples[i] + (i & 1 ? -0.3 : 0.3) * samples[i ^ 1]);
  workspace.kernels.addScaled(sum.byteOffset, samples.byteOffset, 100, 0.6, -0.3);
  expect(largestDifference(sum, expected)).toBeLessThan(1e-6);
});

test.each([1 / 6, 1 / 100])('a halver for a band of %f is a plain convolution', (band) => {
  const input = gaussian(2 * 2000, 1, 5);
  const halver = new Halver(band);
  const output = join(...splitAtRandom(input, 300, 6, 2).map((block) => halver.push(block).slice()));
  const taps = halfbandTaps(band);
  const expected = range(2 * (1001 - taps.length)).map((i) => {
    const at = (delay) => input[2 * (2 * (i >> 1) + delay) + (i & 1)] ?? 0;
    return taps.reduce((sum, tap, k) => sum + tap * (at(2 * k + 1) + at(-2 * k - 1)), at(0) / 2);
  });
  expect(largestDifference(output, expected)).toBeLessThan(1e-6);
});

describe.each([
  [2.4, -0.7],
  [6, 2],
  [13.7, -5.1],
  [200, 61.3],
])('the front end at %f samples a chip and an offset of %f', (samplesPerChip, offsetCyclesPerChip) => {
  const through = (blocks) => {
    const frontEnd = new FrontEnd({ waveform: 'gmsk', samplesPerChip, offsetCyclesPerChip });
    const output = [];
    const take = (block) => output.push(block.slice());
    for (const block of blocks) frontEnd.push(block, take);
    frontEnd.flush(take);
    return join(...output);
  };
  const toneAt = (cyclesPerChip) =>
    tone(Math.ceil(45 * samplesPerChip), (offsetCyclesPerChip + cyclesPerChip) / samplesPerChip);
  const middleOf = (samples) => samples.subarray(40, 140);

  test('passes the band unchanged and on time', () => {
    for (const cyclesPerChip of [-0.7, -0.2, 0, 0.55]) {
      const output = middleOf(through(blocksOf(toneAt(cyclesPerChip))));
      expect(largestDifference(output, middleOf(tone(90, cyclesPerChip / 2)))).toBeLessThan(0.003);
    }
  });

  test.runIf(samplesPerChip > 2.6)('lets nothing alias in, from 1.3 chip rates away and beyond', () => {
    // Closely spaced where the filters are at their weakest.
    for (let away = 1.3; away < samplesPerChip / 2; away += 0.1 + away / 40) {
      expect(energyOf(middleOf(through(blocksOf(toneAt(away))))) / 50, `${away}`).toBeLessThan(1e-6);
    }
  });

  test('gives the same in any blocks, and confines a wild value to 20 chips', () => {
    const input = gaussian(2 * Math.ceil(120 * samplesPerChip), 1, 7);
    const clean = through(blocksOf(input));
    expect(sameValues(through(splitAtRandom(input, 200, 8, 2)), clean)).toBe(true);
    for (const wild of [Number.NaN, Number.POSITIVE_INFINITY, 3e38, 1e11]) {
      const output = through(blocksOf(input.with(2 * Math.round(60 * samplesPerChip), wild)));
      expect(output.every(Number.isFinite)).toBe(true);
      expect(sameValues(output.fill(0, 4 * 50, 4 * 70), clean.slice().fill(0, 4 * 50, 4 * 70))).toBe(true);
    }
  });
});

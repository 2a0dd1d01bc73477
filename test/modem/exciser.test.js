import { describe, expect, test } from 'vitest';
import { Receiver } from '../../src/core.js';
import { fftTurns } from '../../src/dsp/periodogram.js';
import { SampleWindow } from '../../src/dsp/sample-window.js';
import { blocksOf } from '../../src/dsp/samples.js';
import { Workspace } from '../../src/dsp/workspace.js';
import { Exciser } from '../../src/modem/receiver/exciser.js';
import { at, scale, sum, turn } from '../support/complex.js';
import {
  bytesOf,
  energyOf,
  gaussian,
  join,
  largestDifference,
  range,
  sameValues,
  silence,
  tone,
  transmit,
} from '../support/signals.js';

const plus = (a, b) => a.map((value, i) => value + b[i]);
const minus = (a, b) => a.map((value, i) => value - b[i]);

/** As far as they are ready. */
function excised(samples) {
  const workspace = new Workspace(4 * samples.length + 8192);
  const input = new SampleWindow(workspace, samples.length / 2 + 512, 512);
  const exciser = new Exciser(workspace, input);
  for (const block of blocksOf(samples)) {
    input.append(block);
    exciser.advance();
  }
  return input.view(0, input.ready);
}

describe('kernels, against plain twins', () => {
  const workspace = new Workspace();
  const { kernels } = workspace;
  const turns = workspace.floats(fftTurns(512));
  const work = workspace.floats(4 * 512);
  const powers = workspace.floats(520).subarray(4, 516);
  const groupAt = (values, first) => range(8).reduce((total, i) => total + values[(first + i) & 511], 0);

  test('findFloor and chooseCuts', () => {
    powers.set(gaussian(512, 1, 1).map((value) => 3 * Math.abs(value)));
    powers[511] = 900;
    const floor = kernels.findFloor(powers.byteOffset);
    const central = range(24).map((group) => groupAt(powers, 8 * (group - 12)));
    expect(floor).toBeCloseTo(central.sort((a, b) => a - b)[12] / 8, 5);

    const before = new Float32Array(512).fill(1).fill(12, 200, 203);
    const [averages, cuts] = [workspace.floats(before), workspace.floats(512).fill(7)];
    const cutPower = kernels.chooseCuts(cuts.byteOffset, averages.byteOffset, powers.byteOffset, floor);
    const levels = powers.map((power) => power / floor);
    const moved = before.map((average, bin) => average + (Math.min(16, levels[bin]) - average) / 16);
    const around = (values, bin) => Math.max(groupAt(values, (bin & ~3) - 4), groupAt(values, bin & ~3)) / 8;
    const expected = levels.map((own, bin) => {
      const smoothed = (levels[(bin - 1) & 511] + 2 * own + levels[(bin + 1) & 511]) / 4;
      if (around(moved, bin) > 2.5) return 1 - 1 / Math.max(1, moved[bin], own > 8 ? own : 0);
      return around(levels, bin) > 3 ? 1 - 1 / Math.max(1, moved[bin], smoothed) : 0;
    });
    expect(largestDifference(averages, moved)).toBeLessThan(1e-5);
    expect(largestDifference(cuts, expected)).toBeLessThan(1e-5);
    expect([0, 100, 201, 511].map((bin) => cuts[bin] > 0.9)).toEqual([true, false, true, true]);
    expect(cutPower).toBeCloseTo(
      expected.reduce((total, cut, bin) => total + cut * powers[bin], 0),
      1,
    );
  });

  test('addCuts and subtractHalf', () => {
    const samples = workspace.floats(gaussian(1024, 1, 2));
    const window = workspace.floats(512).fill(1);
    const [cuts, removed] = [workspace.floats(512), workspace.floats(1024).fill(1)];
    cuts[37] = 0.5;
    const bins = kernels.windowedSpectrum(
      work.byteOffset,
      samples.byteOffset,
      window.byteOffset,
      turns.byteOffset,
      512,
    );
    kernels.addCuts(removed.byteOffset, bins, cuts.byteOffset, work.byteOffset, turns.byteOffset);
    const step = (2 * Math.PI * 37) / 512;
    const bin = sum(512, (n) => turn(at(samples, n), -step * n));
    const part = range(512).flatMap((n) => scale(turn(bin, step * n), 0.5 / 512).map((value) => value + 1));
    const expected = samples.map((value, i) => (i < 512 ? value - part[i] : value));
    kernels.subtractHalf(samples.byteOffset, removed.byteOffset);
    expect(largestDifference(samples, expected)).toBeLessThan(1e-5);
    expect(largestDifference(removed, [...part.slice(512), ...silence(256)])).toBeLessThan(1e-5);
    expect(kernels.meanPower(samples.byteOffset, 30)).toBeCloseTo(energyOf(samples.subarray(0, 60)) / 30, 4);
  });
});

test.each([
  ['noise', () => gaussian(2_000_000, 1, 3)],
  ['gmsk frames', () => transmit(bytesOf(300), { frameBytes: 30 })],
  ['uncoded rrc frames', () => transmit(bytesOf(900), { code: 'uncoded', waveform: 'rrc', frameBytes: 30 })],
  [
    'frames that are mostly preamble',
    () => transmit(bytesOf(60), { code: 'mm-16', frameBytes: 1, gapChips: 0 }),
  ],
])('%s: every sample passes untouched, and none is held back', (_name, make) => {
  const samples = make();
  expect(sameValues(excised(samples), samples)).toBe(true);
});

test.each([
  ['DC', 0, 30],
  ['a tone', 0.1234, 5],
  ['a strong tone', -0.0713, 300],
])('%s is taken out, and under a sixteenth of what lay beneath', (_name, cyclesPerSample, amplitude) => {
  const beneath = gaussian(100_000, 1, 4);
  const cleaned = excised(plus(beneath, tone(50_000, cyclesPerSample, amplitude)));
  expect(cleaned.length).toBeGreaterThan(beneath.length - 2 * 512);
  expect(energyOf(minus(cleaned, beneath).subarray(1024)) / energyOf(beneath)).toBeLessThan(1 / 16);
});

test('a burst is caught within two words of its start, and the next one from its start', () => {
  const beneath = gaussian(2 * 90_000, 1, 5);
  const bursts = join(silence(20_100), tone(20_000, 0.07, 10), silence(20_000), tone(29_900, -0.11, 10));
  const error = minus(excised(plus(beneath, bursts)), beneath);
  const powerIn = (first, end) => energyOf(error.subarray(2 * first, 2 * end)) / (end - first);
  expect(powerIn(0, 20_100)).toBe(0);
  expect(powerIn(20_100 + 1024, 39_000)).toBeLessThan(0.1);
  expect(powerIn(60_100, 61_124)).toBeLessThan(2);
});

test('a strong frame after a weak DC spike keeps its constant envelope', () => {
  const samples = join(gaussian(40_000, 0.003, 6), transmit(bytesOf(20), { gapChips: 0 })).map(
    (value) => value + 0.01,
  );
  const cleaned = excised(samples);
  expect(Math.abs(cleaned.subarray(2000, 38_000).reduce((a, b) => a + b)) / 36_000).toBeLessThan(1e-4);
  expect(largestDifference(cleaned.subarray(40_100), samples.subarray(40_100))).toBeLessThan(0.02);
});

test.each([
  ['DC', 0, 10],
  ['a tone', 0.055, 5.6],
  ['another', -0.1437, 5.6],
])('with no noise at all, %s that was there before costs no frame', (_name, cyclesPerSample, amplitude) => {
  const frames = transmit(bytesOf(128), { frameBytes: 64, gapChips: 2000 });
  for (const lead of [1000, 15_554]) {
    const sent = join(silence(lead), frames, silence(5000));
    const receiver = new Receiver();
    const heard = receiver.push(plus(sent, tone(sent.length / 2, cyclesPerSample, amplitude)));
    expect(heard.map(({ ok }) => ok)).toEqual([true, true]);
    expect(receiver.counts.unreadableHeaders).toBe(0);
  }
});

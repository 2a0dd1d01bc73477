import { expect, test } from 'vitest';
import { Channel, loopback } from '../../src/core.js';
import {
  bytesOf,
  energyOf,
  gaussian,
  join,
  largestDifference,
  propagate,
  range,
  sameValues,
  silence,
  splitAtRandom,
  tone,
} from '../support/signals.js';

const IMPAIRMENTS = {
  samplesPerChip: 4,
  delayChips: 10.3,
  amplitude: 0.5,
  phaseRadians: 1,
  cfo: -0.08,
  clockPpm: 100,
  echoes: [{ delayChips: 2.6, amplitude: 0.7, phaseRadians: -2 }],
};

test('a tone comes out as the closed form says', () => {
  const frequency = 0.11;
  const output = propagate(tone(30_000, frequency), IMPAIRMENTS);
  const path = (n, delay, amplitude, phase) => {
    const radians = 2 * Math.PI * (frequency * (n * 1.0001 - delay) - 0.02 * n) + phase;
    return [amplitude * Math.cos(radians), amplitude * Math.sin(radians)];
  };
  const expected = range(30_000).flatMap((n) => {
    const [direct, echo] = [path(n, 41.2, 0.5, 1), path(n, 51.6, 0.35, -1)];
    return [direct[0] + echo[0], direct[1] + echo[1]];
  });
  expect(largestDifference(output.subarray(200, 59_900), expected.slice(200, 59_900))).toBeLessThan(0.001);
});

test('with no impairment, every sample comes through, after exactly the delay', () => {
  const input = gaussian(2000, 1, 1);
  expect(
    largestDifference(propagate(input, { delayChips: 50 }).subarray(0, 2200), join(silence(100), input)),
  ).toBeLessThan(1e-6);
});

test('flush ends a channel', () => {
  const channel = new Channel();
  channel.flush();
  expect(channel.flush()).toHaveLength(0);
  expect(() => channel.push(silence(1))).toThrow('after flush');
});

test('the noise has the power asked for, and follows its seed', () => {
  const noise = (seed) => propagate(silence(200_000), { noisePower: 3, seed });
  expect(energyOf(noise(1)) / (noise(1).length / 2)).toBeCloseTo(3, 1);
  expect([sameValues(noise(1), noise(1)), sameValues(noise(1), noise(2))]).toEqual([true, false]);
});

test.each([1, 700, 30_000])('blocks of up to %d samples give the same output', (longest) => {
  const input = gaussian(60_000, 1, 2);
  const options = { ...IMPAIRMENTS, noisePower: 0.1 };
  const channel = new Channel(options);
  const output = join(
    ...splitAtRandom(input, longest + 1, 3, 2)
      .map((block) => channel.push(block))
      .filter((block) => block.length > 0),
    channel.flush(),
  );
  expect(sameValues(output, propagate(input, options))).toBe(true);
});

test('loopback counts all of a frame in Eb/N0: its chip error rate is that of BPSK', () => {
  const data = bytesOf(64 * 30);
  const report = loopback(data, { ebn0Db: 7, frameBytes: 64, outer: 'rs:8', cfo: 0.03, clockPpm: -40 });
  expect(report).toMatchObject({ framesSent: 30, framesOk: 30, bitErrors: 0, kappa: 1, received: data });
  // Ec/N0 = 7 dB × 512 / 20,740 chips, and Q(√(2·Ec/N0)) = Q(0.4974) = 0.3094. Header and body have 76 words.
  expect(Math.abs(report.chipErrors / (30 * 76 * 256) - 0.3094)).toBeLessThan(0.003);
});

test('loopback counts every bit of a lost frame', () => {
  const report = loopback(bytesOf(64 * 30), { ebn0Db: 1.7, frameBytes: 64 });
  expect(report.framesOk).toBeGreaterThan(0);
  expect(report.framesOk).toBeLessThan(30);
  expect([report.bitErrors, report.received.length]).toEqual([
    512 * (30 - report.framesOk),
    64 * report.framesOk,
  ]);
});

test('the uncoded baseline is that of random data, even for a file of zeros', () => {
  const { uncodedKappa, uncodedPaprDb } = loopback(new Uint8Array(1024));
  for (const db of [10 * Math.log10(uncodedKappa), uncodedPaprDb]) {
    expect(db).toBeGreaterThan(9);
    expect(db).toBeLessThan(14);
  }
});

import { expect, test } from 'vitest';
import { Receiver } from '../../src/core.js';
import { DriftFilter, smoothDrift } from '../../src/modem/receiver/drift-filter.js';
import { PathFit } from '../../src/modem/receiver/path-fit.js';
import { turn } from '../support/complex.js';
import {
  bytesOf,
  frameOnAir,
  gaussian,
  join,
  largestDifference,
  payloadOf,
  propagate,
  range,
  receive,
  silence,
  splitAtRandom,
  tone,
  transmit,
} from '../support/signals.js';

const swapped = (samples) => samples.map((_, i) => samples[i ^ 1]);
const multiplied = (samples, gainAt) =>
  samples.map((value, i) => {
    const [re, im] = gainAt(i >> 1);
    return value * re + (i & 1 ? samples[i - 1] : -samples[i + 1]) * im;
  });

test('the fit finds overlapping paths with their gains', () => {
  const responseAt = (distance) => turn([Math.exp(-(distance ** 2) / 3), 0], 0.4 * distance);
  const paths = new Map([
    [5, [1, -2]],
    [8, [-0.7, 0.4]],
    [15, [0, 0.3]],
  ]);
  const profile = new Float64Array(40);
  for (const [lag, [re, im]] of paths) {
    for (const at of range(20)) {
      const [a, b] = responseAt(at - lag);
      profile[2 * at] += a * re - b * im;
      profile[2 * at + 1] += a * im + b * re;
    }
  }
  const fit = new PathFit(20, Float64Array.from(range(39).flatMap((i) => responseAt(i - 19)))).start(profile);
  for (let lag = fit.strongest(() => 1e-9); lag >= 0; lag = fit.strongest(() => 1e-9)) fit.add(lag);
  expect(fit.lags).toEqual([...paths.keys()]);
  const gains = fit.gains().flatMap(({ re, im }) => [re, im]);
  expect(largestDifference(gains, [...paths.values()].flat())).toBeLessThan(1e-9);
});

test('with no random walk, the smoother gives the least-squares line', () => {
  const model = { value: 100, rate: 100, valueWalk: 1e-6, rateWalk: 1e-6 };
  const values = [...gaussian(30, 1, 1)].map((noise, step) => 2 + 0.5 * step + noise);
  const mean = values.reduce((a, b) => a + b) / 30;
  const slope = values.reduce((sum, value, step) => sum + value * (step - 14.5), 0) / ((30 ** 3 - 30) / 12);
  const smoothed = smoothDrift(model, [
    ...values.flatMap((value) => [value, 1]),
    99,
    Number.POSITIVE_INFINITY,
  ]);
  const line = range(31).map((step) => mean + slope * (step - 14.5));
  expect(
    largestDifference(
      smoothed.map(({ value }) => value),
      line,
    ),
  ).toBeLessThan(1e-3);
  expect(new DriftFilter({ ...model, value: 2 }).natsOf(3, 5)).toBeCloseTo(-Math.log(3) - 0.5, 9);
});

test.each(['gmsk', 'rrc', 'rect'].flatMap((waveform) => [1.6, 4.3, 8].map((delay) => [waveform, delay])))(
  '%s: the energy of an echo %f chips late is gathered',
  (waveform, delayChips) => {
    // Alone, the direct path would show 1.7 dB less than the 6 dB that both hold.
    const echoes = [{ delayChips, amplitude: 0.7, phaseRadians: Math.PI / 2 }];
    const ebn0Db = 6 - 10 * Math.log10(1.49);
    const air = frameOnAir(bytesOf(256), { waveform, ebn0Db, echoes, cfo: 0.03, delayChips: 9.1, seed: 2 });
    const [frame] = receive(air, { waveform });
    expect(frame.ok).toBe(true);
    expect(Math.abs(frame.ebn0Db - 5.8)).toBeLessThan(0.45);
  },
);

test('rect does not lock between two paths', () => {
  const echoes = [{ delayChips: 1.5, amplitude: 0.7, phaseRadians: -0.4 }];
  const heard = range(16).filter((step) => {
    const air = frameOnAir(bytesOf(64), { waveform: 'rect', ebn0Db: 8, echoes, delayChips: 56 + step / 16 });
    return receive(air, { waveform: 'rect' })[0]?.ok;
  });
  expect(heard).toHaveLength(16);
});

test('a frame survives when its direct path fades out and only the echo is left', () => {
  const sent = transmit(bytesOf(256));
  const length = sent.length / 2;
  const direct = multiplied(sent, (n) => [Math.max(0, 1 - (2 * n) / length), 0]);
  const echo = multiplied(join(silence(11), sent), (n) => turn([0.7, 0], (9 * n) / length));
  const noise = gaussian(sent.length, 1, 2);
  expect(payloadOf(receive(direct.map((value, i) => value + echo[i] + noise[i])))).toEqual(bytesOf(256));
});

test.each([1, 2])('%i deep fades that turn the carrier over cost nothing', (fades) => {
  const sent = transmit(bytesOf(64));
  const gainAt = (n) => [
    [35, 65].slice(0, fades).reduce((gain, word) => gain * Math.tanh((word - n / 512) / 3), 1),
    0,
  ];
  const [frame] = receive(propagate(multiplied(sent, gainAt), { noisePower: 0.05 }));
  expect(frame.payload).toEqual(bytesOf(64));
  expect(frame.correctedChips).toBeLessThan(600);
});

test.each(['gmsk', 'rrc'])('%s: swapped I and Q are put right and reported, frame by frame', (waveform) => {
  const frames = range(4).map((seed) =>
    frameOnAir(bytesOf(30, seed), { waveform, ebn0Db: 10, cfo: 0.06, seed }),
  );
  const receiver = new Receiver({ waveform });
  const air = join(frames[0], swapped(frames[1]), swapped(frames[2]), frames[3]);
  const heard = [...receiver.push(air), ...receiver.flush()];
  expect(heard.map((frame) => [frame.payload, frame.swapped, frame.cfo.toFixed(3)])).toEqual(
    range(4).map((seed) => [bytesOf(30, seed), seed === 1 || seed === 2, '0.060']),
  );
  expect(receiver.counts).toEqual({ unreadableHeaders: 0, unsupportedFrames: 0, swappedFrames: 2 });
});

test('with an echo, a swap and a tone that comes and goes, any block split gives the same frames', () => {
  const echoes = [{ delayChips: 7.7, amplitude: 0.7 }];
  const air = swapped(propagate(transmit(bytesOf(80), { frameBytes: 20 }), { echoes, noisePower: 4 }));
  const burst = tone(30_000, 0.05, 8);
  for (const [i, value] of burst.entries()) air[70_000 + i] += value;
  const whole = receive(air);
  expect(payloadOf(whole)).toEqual(bytesOf(80));
  for (const longest of [3, 600]) {
    const receiver = new Receiver();
    const frames = splitAtRandom(air, longest, 1, 2).flatMap((block) => receiver.push(block));
    expect([...frames, ...receiver.flush()]).toEqual(whole);
  }
});

import { expect, test } from 'vitest';
import { codeNamed } from '../../src/codes/registry.js';
import { Receiver } from '../../src/core.js';
import { fromDb, toDb } from '../../src/dsp/decibels.js';
import { bestOf, cleanerFromDb, withinLimitOf } from '../../src/measure/amplifier/curve.js';
import { decodedLimits } from '../../src/measure/amplifier/decoded-limits.js';
import { uncodedLimits } from '../../src/measure/amplifier/uncoded-limits.js';
import { finish, rigOf } from '../support/amplifier.js';
import { bytesOf, energyOf, gaussian, propagate, range, transmit } from '../support/signals.js';

/** E[f(x)] for a unit Gaussian x. */
const expectation = (f) =>
  range(1601).reduce((sum, i) => sum + f(i / 100 - 8) * Math.exp(-0.5 * (i / 100 - 8) ** 2), 0) /
  (100 * Math.sqrt(2 * Math.PI));

/** Q(3.5325) = 1 − 0.9^(1/512): the Eb/N0 of BPSK at which a tenth of 64-byte payloads are lost. */
const BPSK_SNR = 3.5325 ** 2;

// Uncoded rect is a real Gaussian signal, and all of its distortion falls on the chips, as white noise.
test("uncoded through the limiter has Bussgang's gain and distortion", () => {
  const backOffDb = 5;
  const curve = (x) => Math.max(-1, Math.min(1, x));
  const level = 10 ** (-backOffDb / 20);
  const gain = expectation((x) => x * curve(level * x));
  const power = expectation((x) => curve(level * x) ** 2);
  const noise = gain ** 2 / BPSK_SNR - (power - gain ** 2);
  const rig = rigOf('uncoded', 'rect', 'hard-limiter');
  const point = rig.measure(backOffDb);
  expect(rig.linear.ebn0Db).toBeCloseTo(toDb(BPSK_SNR / 2), 2);
  expect(Math.abs(point.outputBackOffDb + toDb(power))).toBeLessThan(0.02);
  expect(Math.abs(point.extraEbn0Db - toDb(power / noise / BPSK_SNR))).toBeLessThan(0.08);
});

test('trials with the decoder find the noise limit that the formula gives, distorted or not', () => {
  const code = codeNamed('uncoded');
  const sent = range(200).map((seed) => BigInt(`0x${Buffer.from(bytesOf(32, seed)).toString('hex')}`));
  const clean = sent.map((index) => {
    const chips = new Float32Array(256);
    code.spread(index, 0, chips);
    return chips;
  });
  const distorted = clean.map((chips, seed) => gaussian(256, 0.08, seed).map((d, i) => d + 0.7 * chips[i]));
  const exact = uncodedLimits(sent, clean);
  const tried = finish(decodedLimits(code, sent, clean, 1));
  expect(Math.abs(tried.linear.varianceDb - exact.linear.varianceDb)).toBeLessThan(
    tried.linear.uncertaintyDb,
  );
  expect(tried.linear.uncertaintyDb).toBeLessThan(0.2);
  expect(Math.abs(tried.after(distorted).varianceDb - exact.after(distorted).varianceDb)).toBeLessThan(0.2);
  const inverted = clean.map((chips) => chips.map((chip) => -chip));
  expect([tried.after(inverted), exact.after(inverted)]).toEqual([undefined, undefined]);
});

/** Real frames from the modem's own ends. `snrDb` is Ec/N0 at the amplifier's saturated power, if there is one. */
function frameLoss({ code, frames, bytes }, snrDb, model, backOffDb = 0) {
  const samplesPerChip = 4;
  const link = { waveform: 'rrc', samplesPerChip };
  const signal = transmit(bytesOf(frames * bytes), {
    ...link,
    code,
    outer: 'none',
    frameBytes: bytes,
    gapChips: 0,
  });
  const saturation = Math.sqrt(((2 * energyOf(signal)) / signal.length) * fromDb(backOffDb));
  const heard = propagate(signal, {
    samplesPerChip,
    amplifier: model && { model, saturation },
    amplitude: 1 / saturation,
    delayChips: 100.3,
    phaseRadians: 2,
    noisePower: samplesPerChip / fromDb(snrDb),
  });
  const receiver = new Receiver(link);
  return 1 - [...receiver.push(heard), ...receiver.flush()].filter(({ ok }) => ok).length / frames;
}

// Half a dB less would raise either loss by twice its tolerance.
test.each([
  { code: 'uncoded', backOffDb: 9, snrDb: 6.2, frames: 160, bytes: 60, tolerance: 0.05 },
  { code: 'bent-128', backOffDb: 4, snrDb: -14.3, frames: 100, bytes: 16, tolerance: 0.12 },
])('real $code frames fare as in a linear channel once their total degradation is made up', (link) => {
  const { totalDegradationDb } = rigOf(link.code, 'rrc', 'saleh').measure(link.backOffDb);
  const linear = frameLoss(link, link.snrDb);
  const amplified = frameLoss(link, link.snrDb + totalDegradationDb, 'saleh', link.backOffDb);
  expect(Math.min(linear, 1 - linear)).toBeGreaterThan(0.08);
  expect(Math.abs(amplified - linear)).toBeLessThan(link.tolerance);
});

const pointAt = (inputBackOffDb, rest) => ({
  inputBackOffDb,
  outputBackOffDb: Math.abs(inputBackOffDb) / 2,
  adjacentPowerDb: -20 - 2 * inputBackOffDb,
  pastSaturation: inputBackOffDb < 0,
  ...rest,
});

test('the best point is never an error floor, and of equals it is the gentlest', () => {
  const points = [null, 3, 3, 4].map((total, i) =>
    pointAt(i, { totalDegradationDb: total, errorFloor: !total }),
  );
  expect(bestOf(points)).toBe(points[2]);
  expect(bestOf(points.slice(0, 1))).toBeUndefined();
});

test('the edge of a limit is measured between points, and never lies past saturation', () => {
  const points = [-4, 0, 4, 8].map((backOffDb) => pointAt(backOffDb));
  const edgeOf = (limitDb) => finish(withinLimitOf(points, limitDb, pointAt))?.inputBackOffDb;
  expect(edgeOf(-30.6)).toBeGreaterThanOrEqual(5.3);
  expect(edgeOf(-30.6)).toBeLessThan(5.35);
  expect([edgeOf(-5), edgeOf(-40)]).toEqual([0, undefined]);
  expect([-5, -30, -40].map((levelDb) => cleanerFromDb(points, levelDb))).toEqual([0, 2.5, undefined]);
});

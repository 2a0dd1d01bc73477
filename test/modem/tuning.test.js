import { describe, expect, test } from 'vitest';
import { loopback, Receiver, Transmitter } from '../../src/core.js';
import { attachProbe } from '../../src/modem/receiver/receiver.js';
import { heardIn } from '../support/arbitrary-frames.js';
import {
  bytesOf,
  gaussian,
  join,
  largestDifference,
  payloadOf,
  receive,
  sameValues,
  silence,
  splitAtRandom,
  transmit,
} from '../support/signals.js';
import { mixed, shifted, swapped, unbalanced, withQ } from '../support/tuning.js';

const DATA = bytesOf(6);
const FRAMES = { frameBytes: 2, outer: 'none', gapChips: 77 };

describe.each([
  [{ samplesPerChip: 2, offsetCyclesPerChip: 0.5 }, 0.25],
  [{ samplesPerChip: 2.4, offsetCyclesPerChip: -0.3, waveform: 'rrc' }, -0.125],
  [{ samplesPerChip: 7, offsetCyclesPerChip: 1.4, waveform: 'rect', real: true }, 0.2],
  [{ samplesPerChip: 3.3, real: true }, 0.25],
])('%j', (link, cyclesPerSample) => {
  const { samplesPerChip, waveform, real } = link;
  const centred = transmit(DATA, { ...FRAMES, samplesPerChip, waveform });
  const placed = (cycles) => withQ(shifted(centred, cycles), real ? 0 : 1);

  test('is the centred signal on one unbroken carrier, with gaps of exact zero, in any blocks', () => {
    const sent = transmit(DATA, { ...FRAMES, ...link });
    expect(largestDifference(sent, placed(cyclesPerSample))).toBeLessThan(1e-6);
    const isSilent = (i) => (centred[i] === 0 && centred[i ^ 1] === 0) || (real && i & 1);
    expect(sent.every((value, i) => value === 0 || !isSilent(i))).toBe(true);
    const transmitter = new Transmitter({ ...FRAMES, ...link });
    transmitter.write(DATA);
    transmitter.end();
    const again = new Float32Array(sent.length);
    for (const part of splitAtRandom(again, 999, 1, 2)) transmitter.read(part);
    expect(sameValues(again, sent)).toBe(true);
  });

  test('is received where the centred one is, with the cfo counted from the offset', () => {
    const frames = receive(placed(cyclesPerSample + 0.03 / samplesPerChip), link);
    expect(payloadOf(frames)).toEqual(DATA);
    expect(frames).toMatchObject(
      receive(centred, { samplesPerChip, waveform }).map(({ sample }) => ({
        sample: expect.closeTo(sample, -0.5),
        cfo: expect.closeTo(0.03, 3),
        swapped: false,
      })),
    );
  });
});

test('a real receiver does not look at Q', () => {
  const link = { samplesPerChip: 4, real: true };
  expect(payloadOf(receive(withQ(transmit(DATA, link), Number.NaN), link))).toEqual(DATA);
});

test.each([
  [{ offsetCyclesPerChip: -0.6 }, 'must be from -0.5 to 0.5 at 2 samples a chip, not -0.6'],
  [{ offsetCyclesPerChip: Number.NaN }, 'offsetCyclesPerChip must be a number'],
  [{ real: true }, 'a real gmsk signal needs at least 2.4 samples a chip'],
  [{ real: true, samplesPerChip: 8, offsetCyclesPerChip: 0 }, /from 0.6 to 3.4 .* its own mirror image/],
  [
    { real: true, samplesPerChip: 8, offsetCyclesPerChip: 3.5 },
    /from 0.6 to 3.4 .* past half the sample rate/,
  ],
])('%j is refused at both ends', (link, message) => {
  expect(() => new Transmitter(link)).toThrow(message);
  expect(() => new Receiver(link)).toThrow(message);
});

test('a loopback counts Eb/N0 alike for complex and real samples', () => {
  const errorsOf = (link) =>
    loopback(bytesOf(128), { ...link, frameBytes: 64, ebn0Db: 14, cfo: 0.05 }).chipErrors;
  const plain = errorsOf({});
  // 3 dB either way would move the count by more than a third.
  expect(errorsOf({ samplesPerChip: 2.4, offsetCyclesPerChip: 0.7 }) / plain).toBeCloseTo(1, 1);
  expect(errorsOf({ real: true, format: 'cs16' }) / plain).toBeCloseTo(1, 1);
});

describe('the mirror image of a signal off centre', () => {
  const link = { samplesPerChip: 4, offsetCyclesPerChip: 1.2 };
  const sent = transmit(DATA, { ...FRAMES, ...link });
  const noisy = (samples, deviation) => mixed(samples, gaussian(samples.length, deviation, 1));
  const expectOnce = ({ frames, counts }, isSwapped) => {
    expect(frames).toMatchObject([0, 1, 2].map((sequence) => ({ sequence, ok: true, swapped: isSwapped })));
    expect(payloadOf(frames)).toEqual(DATA);
    expect(counts).toMatchObject({ unreadableHeaders: 0, swappedFrames: isSwapped ? 3 : 0 });
  };

  // The image is 23 dB down: the levels of noise leave it clear, marginal and all but hidden.
  test.each([0, 0.3, 0.45])('is no second frame and no loss, in noise of %f', (deviation) => {
    const air = noisy(unbalanced(sent, 1, 5), deviation);
    expectOnce(heardIn([air], link), false);
    const heard = heardIn([swapped(air)], link);
    expectOnce(heard, true);
    expect(heardIn(splitAtRandom(swapped(air), 5000, 2, 2), link)).toEqual(heard);
  });

  test.each(['gmsk', 'rect'])(
    'overlaps the signal at a small offset, and %s is still heard once',
    (waveform) => {
      const near = { waveform, offsetCyclesPerChip: 0.02 };
      const air = transmit(DATA, { ...FRAMES, ...near });
      expectOnce(heardIn([air], near), false);
      expectOnce(heardIn([swapped(air)], near), waveform === 'gmsk');
    },
  );

  test('shares its band at a middling offset, and the signal is still the one reported', () => {
    const middling = { samplesPerChip: 4, offsetCyclesPerChip: 0.2, waveform: 'rrc' };
    const air = unbalanced(transmit(DATA, { ...FRAMES, ...middling, code: 'dg-112' }), 1, 5);
    expectOnce(heardIn([swapped(air)], middling), true);
  });

  test('is told from a stronger neighbour at minus the offset, and from the image of that', () => {
    const neighbour = transmit(bytesOf(6, 2), { ...FRAMES, ...link, offsetCyclesPerChip: -1.2 });
    expectOnce(heardIn([mixed(sent, neighbour, 10)], link), false);
    expect(heardIn([unbalanced(neighbour, 1, 5)], link).frames).toEqual([]);
  });

  test('keeps the order of frames of both kinds, for a probe too, and holds none back', () => {
    const receiver = new Receiver(link);
    const probed = [];
    let words = 0;
    attachProbe(receiver, {
      onWord: () => words++,
      onFrame: (frame, { bodyWords }) => {
        expect(words).toBe(bodyWords.length);
        words = 0;
        probed.push(frame);
      },
    });
    const frames = receiver.push(unbalanced(join(swapped(sent), silence(500), sent), 1, 5));
    expect(frames.map((frame) => frame.swapped)).toEqual([true, true, true, false, false, false]);
    expect(probed).toEqual(frames);
  });
});

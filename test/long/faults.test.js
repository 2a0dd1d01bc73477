import { describe, expect, test } from 'vitest';
import { background, CAPTURES, FAULTS, readCapture } from '../../bench/faults/faults.mjs';
import { runTrial } from '../../bench/faults/trial.mjs';
import { Receiver } from '../../src/core.js';
import { GaussianNoise } from '../../src/dsp/gaussian-noise.js';
import { Random } from '../../src/dsp/random.js';
import { bytesOf, join, propagate, range, receive, silence, transmit } from '../support/signals.js';

const FOLDER = process.env.BENTWAVE_CAPTURES;

function expectArrivals(fault, link = {}) {
  const { good, wrong } = runTrial(fault, { frames: 100, ebn0Db: 8, ...link });
  expect(good.length).toBeGreaterThanOrEqual(95);
  expect(wrong).toBe(0);
}

test.each(Object.keys(FAULTS))('19 frames in 20 arrive at 8 dB: %s', (name) => expectArrivals(FAULTS[name]));

test.each([{ waveform: 'rrc' }, { waveform: 'rect' }, { code: 'dg-112' }, { ebn0Db: 60 }])(
  'so they do with all faults at once and %o',
  (link) => expectArrivals(Object.values(FAULTS).at(-1), link),
);

describe.skipIf(!FOLDER).each(Object.keys(CAPTURES))('%s', (name) => {
  test('95% of frames added into it arrive', () => expectArrivals(background(readCapture(FOLDER, name), 0)));

  test('alone, it gives no frame and no alarm', () => {
    const capture = readCapture(FOLDER, name);
    for (const waveform of ['gmsk', 'rrc', 'rect']) {
      for (const samplesPerChip of [2, 2.4, 4, 9.6]) {
        const receiver = new Receiver({ waveform, samplesPerChip });
        expect([...receiver.push(capture), ...receiver.flush()]).toEqual([]);
        expect(Object.values(receiver.counts)).toEqual([0, 0, 0]);
      }
    }
  });
});

describe.each([
  [2, 0],
  [2.4, 256],
])('at %f samples a chip, with gaps of %i chips', (samplesPerChip, gapChips) => {
  const data = bytesOf(4 * 64);
  const sent = transmit(data, { frameBytes: 64, samplesPerChip, gapChips });
  const frameSamples = sent.length / 8;
  const air = propagate(sent, { samplesPerChip, noisePower: 3.4 * samplesPerChip, cfo: 0.04 });
  const cutOut = (first, end) => join(air.subarray(0, 2 * first), air.subarray(2 * end));
  const filledWith = (value) => (first, end) => air.slice().fill(value, 2 * first, 2 * end);

  test.each([
    ['dropped samples', cutOut],
    ['NaN', filledWith(Number.NaN)],
    ['infinite values', filledWith(Number.NEGATIVE_INFINITY)],
    ['huge values', filledWith(9e11)],
  ])('%s cost at most the frames that they hit', (_name, damage) => {
    const random = new Random(7);
    const failures = range(100).flatMap((trial) => {
      // Half of them begin near the start of a frame, where the most can go wrong.
      const first = Math.round(frameSamples + random.between(-1500, trial % 2 ? 7000 : frameSamples));
      const end = first + Math.round(frameSamples ** random.between(0, 1));
      const good = receive(damage(first, end), { samplesPerChip }).filter(({ ok }) => ok);
      for (const { sequence, payload } of good)
        expect(payload).toEqual(data.slice(64 * sequence, 64 * sequence + 64));
      const isSpared = (frame) => end <= frame * frameSamples || first >= (frame + 1) * frameSamples;
      const lost = range(4).filter(
        (frame) => isSpared(frame) && !good.some(({ sequence }) => sequence === frame),
      );
      return lost.length > 0 ? [{ first, end, lost }] : [];
    });
    expect(failures).toEqual([]);
  });
});

test('no frame is delivered from 10⁹ samples of noise', () => {
  const [receiver, noise, block] = [new Receiver(), new GaussianNoise(11), silence(100_000)];
  const frames = range(10_000).flatMap(() => {
    noise.addTo(block.fill(0), 1);
    return receiver.push(block);
  });
  expect([...frames, ...receiver.flush()].filter(({ ok }) => ok)).toEqual([]);
  expect(receiver.counts.unreadableHeaders).toBe(0);
});

import { describe, expect, test } from 'vitest';
import { FrameCounter } from '../../src/measure/ber/counter.js';
import { BerMeter } from '../../src/measure/ber/meter.js';
import { simulatedSamples } from '../../src/measure/ber/simulation.js';
import { LOOPBACK_FIELDS } from '../../src/measure/loopback.js';
import { sequenceField } from '../../src/modem/header.js';
import { parseOptions } from '../../src/options.js';
import { bytesOf, join, range, silence, transmit } from '../support/signals.js';
import { blanked, framesOf, gaussianTail, measure, outcomes } from './support.js';

const WORD_VALUES = 2 * 2 * 256;
const TEN = framesOf(10);
const ENDLESS = framesOf(Number.POSITIVE_INFINITY, {}, 6);
const quiet = (periods) => silence((periods * TEN[0].length) / 2);

/** Turns the sign of two words of the body, which makes each another word of the code. */
const damaged = (frame) => frame.map((value, i) => (Math.floor(i / WORD_VALUES / 2) === 7 ? -value : value));

describe('a recording', () => {
  test.each([
    ['whole, amid silence', [quiet(3), ...TEN, quiet(3)], [10, 0, 0]],
    ['with its first frames blanked', [quiet(3), ...blanked(TEN, 0, 1)], [8, 0, 2]],
    ['with its very first samples blanked', blanked(TEN, 0), [9, 0, 1]],
    ['with frames blanked in the middle', blanked(TEN, 1, 5, 6), [7, 0, 3]],
    ['with its last frame blanked', blanked(TEN, 9), [9, 0, 1]],
    ['of a link that dies', [...TEN.slice(0, 4), quiet(20)], [4, 0, 6]],
    ['of an endless run that dies', [...ENDLESS, quiet(4)], [6, 0, 4]],
    ['with one frame left', blanked(TEN, 0, 1, 2, 4, 5, 6, 7, 8, 9), [1, 0, 9]],
    ['with frames cut out', TEN.toSpliced(1, 2), [8, 0, 2]],
    ['of a sender that paused', TEN.toSpliced(5, 0, quiet(7.3)), [10, 0, 0]],
    [
      'of a sender that stalled once, and a link that then died',
      [...ENDLESS.slice(0, 3).toSpliced(2, 0, quiet(5)), quiet(9)],
      [3, 0, 9],
    ],
    ['begun late', [TEN[3].subarray(9000), ...TEN.slice(4)], [6, 0, 0]],
    ['begun late, on a frame that is lost', [TEN[3].subarray(9000), ...blanked(TEN, 4).slice(4)], [5, 0, 1]],
    ['ended inside a frame', [...TEN.slice(0, 4), TEN[4].subarray(0, 20 * WORD_VALUES)], [4, 0, 0]],
    ['with no gaps', blanked(framesOf(5, { gapChips: 0 }), 0, 4), [3, 0, 2]],
    ['with long gaps', blanked(framesOf(5, { gapChips: 20_000 }), 0, 4), [3, 0, 2]],
  ])('%s', (_, parts, expected) => {
    expect(outcomes(measure(parts))).toEqual(expected);
  });

  test('a missed frame has all its words wrong and half its bits, and a failed one those that are', () => {
    const result = measure(blanked(TEN.with(0, damaged(TEN[0])), 5));
    expect(outcomes(result)).toEqual([8, 1, 1]);
    expect(result.detected.words).toMatchObject({ errors: 2, trials: 9 * 18 });
    expect(result.words).toMatchObject({ errors: 2 + 18, trials: 10 * 18 });
    expect(result.bits).toMatchObject({ errors: result.detected.bits.errors + 64, trials: 10 * 128 });
    expect(result.frames).toMatchObject({ errors: 2, trials: 10 });
    expect(Math.abs(result.chips.errors - 2 * 256)).toBeLessThanOrEqual(2);
  });

  test('words that the outer code repairs count as wrong, and their bits as right', () => {
    const frames = framesOf(4, { outer: 'rs:4' });
    const result = measure(blanked(frames.with(0, damaged(frames[0])), 2));
    expect(outcomes(result)).toEqual([3, 0, 1]);
    expect(result.words).toMatchObject({ errors: 2 + 22, trials: 4 * 22 });
    expect(result.detected.bits).toMatchObject({ errors: 0, trials: 3 * 128 });
  });

  test.each([
    ['that had finished', [...TEN, quiet(5), ...blanked(TEN, 0)], [19, 0, 1]],
    ['whose last frame was lost', [...blanked(TEN, 9), ...blanked(TEN, 0)], [18, 0, 2]],
    ['during a fade', [...blanked(TEN, 3, 4, 5, 6, 7, 8, 9), ...blanked(TEN, 0, 1, 2, 3, 4)], [8, 0, 12]],
    ['that had no end', [...ENDLESS, quiet(9), ...blanked(ENDLESS, 0)], [11, 0, 1]],
    ['in another code', [...ENDLESS, ...framesOf(3, { code: 'bent-96' })], [9, 0, 0]],
  ])('a sender %s starts again', (_, parts, expected) => {
    const result = measure(parts);
    expect([outcomes(result), result.runs]).toEqual([expected, 2]);
  });

  test('other traffic is told apart, whether it passes its CRC or not', () => {
    const other = transmit(bytesOf(48), { frameBytes: 16, outer: 'none' });
    const result = measure([other, ...TEN.slice(0, 5), damaged(other), ...TEN.slice(5)]);
    expect(result).toMatchObject({ framesOk: 10, otherFrames: 5, unidentifiedFrames: 1, runs: 1 });
    expect(result.frames).toMatchObject({ errors: 0, trials: 10 });
  });

  test('a failed uncoded frame of other traffic is not taken for the pattern, though their padding is the same', () => {
    const other = transmit(bytesOf(32), { code: 'uncoded' });
    const broken = other.map((value, i) => (Math.floor(i / 64) === 16 * 12 + 3 ? -9 * value : value));
    expect(measure([broken])).toMatchObject({ frames: null, unidentifiedFrames: 1 });
  });

  test('a wrong header that passes its check costs one frame', () => {
    const far = framesOf(Number.POSITIVE_INFINITY, {}, 60).at(-1);
    const spliced = join(far.subarray(0, 12 * WORD_VALUES), ENDLESS[5].subarray(12 * WORD_VALUES));
    const result = measure(ENDLESS.with(5, spliced));
    expect([outcomes(result), result.unidentifiedFrames]).toEqual([[5, 0, 1], 1]);
  });

  test('a key schedule is followed', () => {
    const link = { key: 0x1e4b, keySchedule: 7, waveform: 'rrc', samplesPerChip: 2.5 };
    const result = measure(blanked(framesOf(4, link), 0, 3), link);
    expect([outcomes(result), result.chips.errors]).toEqual([[2, 0, 2], 0]);
  });
});

describe('the sequence field wraps', () => {
  const PERIOD = 16_000;
  const errors = { chips: 1, chipErrors: 0, words: 1, wordErrors: 0, bits: 1, bitErrors: 0 };
  const from = (first, count) => range(count).map((n) => first + n);

  test.each([
    ['among lost frames', [65_530, 65_531, 65_540], from(0, 2).concat(10), [3, 0, 8], 1],
    ['while samples are dropped', [65_530, 65_531, 65_540], from(0, 3), [3, 0, 8], 1],
    ['twice in one outage', [5, 6, 140_005], [0, 1, 140_000], [3, 0, 139_998], 1],
    ['but not at a restart late in the cycle', [60_000, 60_001, 2, 3], [0, 1, 9, 10], [4, 0, 2], 2],
  ])('%s', (_, sequences, slots, expected, runs) => {
    const counter = new FrameCounter(2);
    for (const [i, sequence] of sequences.entries()) {
      const header = {
        code: 'bent-128',
        outer: 'none',
        length: 16,
        transferTag: 0,
        sequence: sequenceField(sequence),
      };
      counter.add({ frame: { ...header, sample: slots[i] * PERIOD, ok: true, ebn0Db: 0, cfo: 0 }, errors });
    }
    expect([outcomes(counter.close((slots.at(-1) + 1) * PERIOD)), counter.runs]).toEqual([expected, runs]);
  });
});

test('chip and word errors in white noise are those of theory', () => {
  // A frame is 73 words for 512 bits, and each word is to have 9 bits at 2 dB.
  const chipSnr = (9 * 10 ** 0.2) / 256;
  const ebn0Db = 10 * Math.log10((chipSnr * 73 * 256) / 512);
  const settings = parseOptions(LOOPBACK_FIELDS, {
    frameBytes: 64,
    outer: 'none',
    ebn0Db,
    cfo: 0.04,
    clockPpm: 30,
  });
  const meter = new BerMeter(settings);
  for (const block of simulatedSamples(settings, 200)) meter.push(block);
  meter.flush();
  const { chips, detected, frames, estimatedEbn0Db, cfo } = meter.counter.close(meter.samples);
  expect(frames.trials).toBe(200);
  expect(meter.traffic).toMatchObject({ otherFrames: 0, unidentifiedFrames: 0 });
  // Tracking costs a tenth of a decibel or so.
  const chipTheory = (lossDb) => gaussianTail(Math.sqrt(2 * chipSnr * 10 ** (-lossDb / 10)));
  expect(chips.high).toBeGreaterThan(chipTheory(0));
  expect(chips.high).toBeLessThan(chipTheory(0.2));
  // The exact word error rate is 1.64e-2 at 2 dB, and 2.1e-2 at 1.8 dB.
  expect(detected.words.high).toBeGreaterThan(1.64e-2);
  expect(detected.words.low).toBeLessThan(2.1e-2);
  // Half of a wrong word's bits are wrong, but the CRC picks the right runner-up in many frames.
  expect(detected.bits.rate / detected.words.rate).toBeGreaterThan(0.05);
  expect(detected.bits.rate / detected.words.rate).toBeLessThan(0.3);
  expect(Math.abs(estimatedEbn0Db.mean - ebn0Db)).toBeLessThan(0.2);
  expect(cfo.mean).toBeCloseTo(0.04, 5);
});

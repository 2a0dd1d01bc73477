import { describe, expect, test } from 'vitest';
import { CODE_NAMES } from '../../src/codes/registry.js';
import { Receiver } from '../../src/core.js';
import { encodeSamples, SampleDecoder } from '../../src/dsp/sample-format.js';
import { SAMPLE_FORMATS } from '../../src/dsp/sample-layout.js';
import { EncodedFrame } from '../../src/modem/frame.js';
import { Modulator } from '../../src/modem/modulator.js';
import {
  bytesOf,
  gaussian,
  join,
  payloadOf,
  propagate,
  range,
  receive,
  silence,
  splitAtRandom,
  tone,
  transmit,
} from '../support/signals.js';

const WORD_VALUES = 2 * 512;
const outcomes = (frames) => frames.map((frame) => [frame.sequence, frame.ok]);

describe.each(['gmsk', 'rrc', 'rect'])('%s', (waveform) => {
  test.each(CODE_NAMES)('carries %s in every sample format, with no gap and no tail', (code) => {
    const data = bytesOf(100);
    const sent = transmit(data, { code, waveform, frameBytes: 40, gapChips: 0 });
    for (const format of SAMPLE_FORMATS) {
      const frames = receive(new SampleDecoder(format).push(encodeSamples(sent, format)), { waveform });
      expect(payloadOf(frames)).toEqual(data);
      expect(frames.map((frame) => [frame.sequence, frame.last, frame.code, frame.correctedChips])).toEqual([
        [0, false, code, 0],
        [1, false, code, 0],
        [2, true, code, 0],
      ]);
    }
  });

  test.each([2, 2.4, 8])(
    'at %f samples a chip, the last frame comes out while the input stays open',
    (samplesPerChip) => {
      const link = { waveform, samplesPerChip };
      // The second is the shortest frame there is.
      for (const codes of [{}, { code: 'mm-16', outer: 'none' }]) {
        for (const lead of [0, 130, 260, 390]) {
          const air = join(
            silence(Math.round((lead * samplesPerChip) / 2)),
            transmit(bytesOf(3), { ...link, ...codes }),
          );
          expect(outcomes(new Receiver(link).push(air))).toEqual([[0, true]]);
        }
      }
    },
  );

  test.each([2, 2.4, 7, 200])('reports where each burst starts at %f samples a chip', (samplesPerChip) => {
    const link = { waveform, samplesPerChip };
    const sent = transmit(bytesOf(2), { ...link, frameBytes: 1, gapChips: 0 });
    const starts = receive(join(silence(777), sent), link).map((frame) => frame.sample);
    expect(starts).toHaveLength(2);
    for (const [i, start] of [777, 777 + sent.length / 4].entries()) {
      expect(Math.abs(starts[i] - start)).toBeLessThan(0.05 * samplesPerChip + 0.5);
    }
  });
});

test('an empty transfer is one empty frame', () => {
  expect(receive(transmit(new Uint8Array(0)))).toMatchObject([
    { ok: true, last: true, length: 0, ebn0Db: null },
  ]);
});

test.each([2, 3.3])(
  'at %f samples a chip, any block split gives the same frames, to the last digit',
  (samplesPerChip) => {
    const sent = transmit(bytesOf(160), { samplesPerChip, frameBytes: 20 });
    // The later half of the second frame.
    sent.fill(0, (3 * sent.length) / 16, sent.length / 4);
    const air = propagate(sent, {
      samplesPerChip,
      noisePower: 14 * samplesPerChip,
      cfo: 0.02,
      clockPpm: 60,
    });
    const whole = receive(air, { samplesPerChip });
    expect(new Set(whole.map((frame) => frame.ok))).toEqual(new Set([true, false]));
    for (const longest of [3, 600, 50_000]) {
      const receiver = new Receiver({ samplesPerChip });
      const frames = splitAtRandom(air, longest, 1, 2).flatMap((block) => receiver.push(block));
      expect([...frames, ...receiver.flush()]).toEqual(whole);
    }
  },
);

test('counts exactly the chips that were flipped', () => {
  const sent = transmit(bytesOf(20), { waveform: 'rect' });
  for (let chip = 0; chip < 63; chip++) {
    const at = 4 * (14 * 256 + 4 * chip);
    for (let i = at; i < at + 4; i++) sent[i] *= -1;
  }
  expect(receive(sent, { waveform: 'rect' })).toMatchObject([{ ok: true, correctedChips: 63 }]);
});

test('a frame that fails its check is reported, without its payload', () => {
  const sent = transmit(bytesOf(192), { frameBytes: 64, outer: 'none', gapChips: 0 });
  sent.fill(0, 100 * WORD_VALUES, 102 * WORD_VALUES);
  const frames = receive(sent);
  expect(outcomes(frames)).toEqual([
    [0, true],
    [1, false],
    [2, true],
  ]);
  expect(frames[1]).toMatchObject({ length: 64, payload: new Uint8Array(0) });
});

test.each(['bent-128', 'bent-64', 'uncoded'])(
  'a long %s frame that is cut off neither hides nor holds up the next',
  (code) => {
    const cut = transmit(bytesOf(8000), { code, frameBytes: 8000 }).subarray(0, 30 * WORD_VALUES + 246);
    const frames = new Receiver().push(join(cut, transmit(bytesOf(64, 2)), silence(1000)));
    expect(frames.map((frame) => [frame.length, frame.ok])).toEqual([
      [8000, false],
      [64, true],
    ]);
  },
);

test('the end of input reports a frame that it cuts, and forgives a few missing samples', () => {
  const sent = transmit(bytesOf(64), { gapChips: 0 });
  expect(outcomes(receive(sent.subarray(0, 40 * WORD_VALUES)))).toEqual([[0, false]]);
  expect(outcomes(receive(sent.subarray(200, sent.length - 40)))).toEqual([[0, true]]);
});

test('values that are not finite cost nothing when they are few', () => {
  const sent = transmit(bytesOf(64));
  for (const [i, value] of [Number.NaN, Number.POSITIVE_INFINITY, -3e38].entries())
    sent[1001 + 9000 * i] = value;
  expect(payloadOf(receive(sent))).toEqual(bytesOf(64));
});

test.each([
  ['noise', () => gaussian(20_000_000, 1, 9)],
  ['silence', () => silence(100_000)],
  ['a steady level', () => silence(100_000).fill(0.3)],
  ['a tone', () => tone(100_000, 0.0437)],
  ['thirty tones in turn', () => join(...range(30).map((step) => tone(20_000, (step - 25) / 200)))],
  ['NaN', () => silence(100_000).fill(Number.NaN)],
])('%s gives no frame and no alarm', (_name, make) => {
  const receiver = new Receiver();
  expect([...receiver.push(make()), ...receiver.flush()]).toEqual([]);
  expect(receiver.counts).toEqual({ unreadableHeaders: 0, unsupportedFrames: 0, swappedFrames: 0 });
});

test('a stream longer than its window passes through', () => {
  const frame = transmit(bytesOf(8191), { frameBytes: 8191 });
  const receiver = new Receiver();
  const frames = [...range(3).flatMap(() => receiver.push(frame)), ...receiver.flush()];
  expect(frames.map(({ ok, sample }) => [ok, sample])).toEqual(
    range(3).map((i) => [true, (i * frame.length) / 2]),
  );
});

test('sequence numbers count on past the wrap of their field, and afresh in the next transfer', () => {
  const modulator = new Modulator('gmsk', 2, true);
  const sequences = [30_000, 60_000, 65_535, 65_536, 70_000, 1];
  const bursts = sequences.flatMap((sequence) => {
    const frame = new EncodedFrame(
      { transfer: 9, sequence, last: sequence === 70_000, payload: bytesOf(1) },
      { code: 'bent-128', outer: 'none' },
      { key: 0x8080 },
    );
    return [0, 5000].map((first) => {
      const half = silence(5000);
      modulator.render(frame, first, half);
      return half;
    });
  });
  expect(receive(join(...bursts)).map((frame) => frame.sequence)).toEqual(sequences);
});

describe('keys', () => {
  const data = bytesOf(60);
  const link = { key: 0x1e4b, keySchedule: 99 };
  const sent = transmit(data, { ...link, frameBytes: 20, gapChips: 0 });

  test('a schedule stays in step when the first frame is missed', () => {
    expect(payloadOf(receive(sent, link))).toEqual(data);
    expect(outcomes(receive(sent.subarray(20 * WORD_VALUES), link))).toEqual([
      [1, true],
      [2, true],
    ]);
  });

  test.each([
    ['another key', { ...link, key: 0x8080 }],
    ['a key one sign off', { ...link, key: 0x1e4a }],
    ['another schedule', { ...link, keySchedule: 98 }],
    ['no schedule', { key: link.key }],
  ])('%s delivers nothing, and says that something was there', (_name, wrong) => {
    const receiver = new Receiver(wrong);
    const frames = [...receiver.push(sent), ...receiver.flush()];
    expect(frames.filter((frame) => frame.ok)).toEqual([]);
    expect(frames.length + receiver.counts.unreadableHeaders).toBe(3);
  });
});

test('wrong calls are named', () => {
  const receiver = new Receiver();
  expect(() => receiver.push([1, 2])).toThrow('must be a Float32Array');
  expect(() => receiver.push(new Float32Array(1))).toThrow('I and Q pairs');
  expect(() => new Receiver({ samplesPerChip: 1 })).toThrow(
    'samplesPerChip must be a number from 2 to 200, not 1',
  );
  receiver.flush();
  expect(() => receiver.push(silence(1))).toThrow('after flush');
});

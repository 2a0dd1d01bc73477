import { describe, expect, test } from 'vitest';
import { Receiver } from '../../src/core.js';
import { Random } from '../../src/dsp/random.js';
import {
  bytesOf,
  energyOf,
  frameOnAir,
  join,
  payloadOf,
  propagate,
  range,
  receive,
  sameValues,
  silence,
  transmit,
} from '../support/signals.js';

/** A code that is sent in the long form, and one in the short. */
const FORMS = ['bent-128', 'kerdock-120'];

/** Frames in one stream, each with its own delay, phase, offset and clock. Returns the good ones with their truth. */
function runFrames(count, { ppm, bytes = 64, ...settings }) {
  const random = new Random(count);
  const receiver = new Receiver({ waveform: settings.waveform, samplesPerChip: settings.samplesPerChip });
  const sent = new Map();
  const frames = [];
  let position = 0;
  for (let seed = 0; seed < count; seed++) {
    const payload = bytesOf(bytes, seed);
    const channel = {
      delayChips: random.between(0, 1000),
      phaseRadians: random.between(0, 2 * Math.PI),
      cfo: random.between(-0.1, 0.1),
      clockPpm: random.between(-ppm, ppm),
    };
    const samples = frameOnAir(payload, { ...settings, ...channel, seed });
    sent.set(payload.join(), {
      ...channel,
      sample: position + channel.delayChips * (settings.samplesPerChip ?? 2),
    });
    position += samples.length / 2;
    frames.push(...receiver.push(samples));
  }
  frames.push(...receiver.flush());
  return frames
    .filter((frame) => frame.ok)
    .map((frame) => ({ frame, truth: sent.get(frame.payload.join()) }));
}

describe.each(['gmsk', 'rrc', 'rect'])('%s', (waveform) => {
  test('loses under 5% of frames at Eb/N0 = 5.5 dB, and measures each channel', () => {
    const good = runFrames(200, { waveform, ebn0Db: 5.5, ppm: 100 });
    expect(good.length).toBeGreaterThan(190);
    for (const { frame, truth } of good) {
      expect(Math.abs(frame.cfo - truth.cfo)).toBeLessThan(5e-5);
      expect(Math.abs(frame.sample - truth.sample)).toBeLessThan(1.5);
    }
    const meanEbn0Db = good.reduce((sum, { frame }) => sum + frame.ebn0Db, 0) / good.length;
    expect(Math.abs(meanEbn0Db - 5.5)).toBeLessThan(0.2);
  });

  test.each([2.4, 5])('works at %f samples a chip', (samplesPerChip) => {
    expect(runFrames(25, { waveform, samplesPerChip, ebn0Db: 7, ppm: 100 })).toHaveLength(25);
  });

  test.each([
    [0.1, 100],
    [-0.1, -100],
  ])('holds an offset of %f cycles a chip and %d ppm through the longest frame', (cfo, clockPpm) => {
    const payload = bytesOf(8191);
    const frames = receive(frameOnAir(payload, { waveform, ebn0Db: 7, cfo, clockPpm, delayChips: 33.3 }), {
      waveform,
    });
    expect(sameValues(payloadOf(frames), payload)).toBe(true);
  });

  test.each(FORMS)('finds a clean %s frame at every alignment with the detector', (code) => {
    const payload = bytesOf(1);
    const lost = range(120).filter((step) => {
      const air = frameOnAir(payload, {
        code,
        waveform,
        delayChips: 900 + 2.3 * step,
        cfo: 0.1 - step / 600,
      });
      return !sameValues(payloadOf(receive(air, { waveform })), payload);
    });
    expect(lost).toEqual([]);
  });
});

test.each([
  ['bent-128', 64, 2.8, 300],
  ['kerdock-120', 64, 2.6, 300],
  ['dg-112', 64, 2.5, 200],
  ['kerdock-120', 1024, 1.8, 40],
])('%s loses under 10% of %i-byte frames at %f dB', (code, bytes, ebn0Db, frames) => {
  expect(runFrames(frames, { code, bytes, ebn0Db, ppm: 20 }).length).toBeGreaterThan(0.9 * frames);
});

test('with no outer code, a wrong word that looks faded is still mended from its list', () => {
  const lost = range(500).filter((seed) => {
    const burst = transmit(bytesOf(64, seed), { outer: 'none' });
    const noisePower = energyOf(burst) / 512 / 10 ** 0.45;
    return !receive(propagate(burst, { noisePower, seed, cfo: 0.03, delayChips: 500.3 })).some(
      ({ ok }) => ok,
    );
  });
  expect(lost.length).toBeLessThan(5);
});

test('below what any code can do, frames are lost, and none arrives wrong', () => {
  const good = runFrames(300, { ebn0Db: -1, ppm: 20 });
  expect(good.length).toBeLessThan(15);
  expect(good.filter(({ truth }) => !truth)).toEqual([]);
});

test.each([
  ['bent-120', 5.5],
  ['bent-112', 5.5],
  ['bent-96', 5.5],
  ['bent-64', 6],
  ['dg-96', 5],
  ['mm-16', 7],
  ['uncoded', 20],
])('%s arrives through offsets and noise at %f dB', (code, ebn0Db) => {
  expect(runFrames(40, { code, ebn0Db, ppm: 100 }).length).toBeGreaterThanOrEqual(39);
});

test.each(FORMS)(
  '%s frames with no gap may differ in level by 220 dB, and in offset by the whole range',
  (code) => {
    const gains = [1e5, 1e-6, 1, 1e5, 1e-3];
    const air = gains.map((gain, i) =>
      frameOnAir(bytesOf(64, i), { code, amplitude: gain, ebn0Db: 9, cfo: i % 2 ? 0.1 : -0.1, seed: i }),
    );
    expect(receive(join(...air)).map((frame) => frame.payload)).toEqual(gains.map((_, i) => bytesOf(64, i)));
  },
);

test.each(
  FORMS.flatMap((code) => [
    [code, 0.1],
    [code, 10],
  ]),
)('in %s, a gain step of %f times may fall anywhere in the preamble', (code, gain) => {
  const burst = transmit(bytesOf(1), { code });
  const lost = range(160).filter((step) => {
    const stepped = burst.map((value, i) => (i < 32 * step ? value : gain * value));
    const receiver = new Receiver();
    const frames = [...receiver.push(join(silence(37 * step), stepped)), ...receiver.flush()];
    return frames.length !== 1 || !frames[0].ok || receiver.counts.unreadableHeaders > 0;
  });
  expect(lost).toEqual([]);
});

test.each(FORMS.flatMap((first) => FORMS.map((second) => [first, second])))(
  'a %s frame cut anywhere before its body does not hide a %s frame',
  (first, second) => {
    const [cut, whole] = [
      transmit(bytesOf(1, 1), { code: first }),
      transmit(bytesOf(1, 2), { code: second }),
    ];
    const random = new Random(4);
    const lost = range(400).filter(() => {
      const [lead, kept, gap] = [513, first === 'bent-128' ? 6000 : 3000, 1500].map(
        (most) => random.uint32() % most,
      );
      return !sameValues(
        payloadOf(receive(join(silence(lead), cut.subarray(0, 2 * kept), silence(gap), whole))),
        bytesOf(1, 2),
      );
    });
    expect(lost).toEqual([]);
  },
);

test('follows a carrier that drifts through a long frame', () => {
  const payload = bytesOf(1024);
  const air = frameOnAir(payload, { ebn0Db: 7 });
  // 0.005 radians a word², which is 760 Hz a second at 250 kchip/s.
  const drifting = air.map((value, i) => {
    const radians = 0.0025 * ((i >> 1) / 512) ** 2;
    return value * Math.cos(radians) + (i & 1 ? air[i - 1] : -air[i + 1]) * Math.sin(radians);
  });
  expect(sameValues(payloadOf(receive(drifting)), payload)).toBe(true);
});

test('an echo does not stop it', () => {
  const data = bytesOf(200);
  const echoes = [{ delayChips: 3.4, amplitude: 0.6, phaseRadians: 2 }];
  expect(
    payloadOf(receive(propagate(transmit(data, { frameBytes: 50 }), { echoes, noisePower: 3, cfo: 0.04 }))),
  ).toEqual(data);
});

import { expect, test } from 'vitest';
import { Transmitter } from '../../src/core.js';
import {
  bytesOf,
  energyOf,
  join,
  range,
  sameValues,
  silence,
  splitAtRandom,
  transmit,
} from '../support/signals.js';

const powersOf = (samples) =>
  range(samples.length / 2).map((n) => samples[2 * n] ** 2 + samples[2 * n + 1] ** 2);

function paprDb(samples) {
  const powers = powersOf(samples);
  return 10 * Math.log10((powers.reduce((a, b) => Math.max(a, b)) * powers.length) / energyOf(samples));
}

/** Power at one frequency, averaged over segments, with a Hann window. */
function powerAt(samples, cyclesPerSample, segment = 256) {
  let power = 0;
  for (let start = 0; 2 * (start + segment) <= samples.length; start += segment) {
    let [re, im] = [0, 0];
    for (let n = 0; n < segment; n++) {
      const weight = Math.sin((Math.PI * n) / segment) ** 2;
      const [cos, sin] = [
        Math.cos(2 * Math.PI * cyclesPerSample * n),
        Math.sin(2 * Math.PI * cyclesPerSample * n),
      ];
      re += weight * (samples[2 * (start + n)] * cos + samples[2 * (start + n) + 1] * sin);
      im += weight * (samples[2 * (start + n) + 1] * cos - samples[2 * (start + n)] * sin);
    }
    power += re * re + im * im;
  }
  return power;
}

test.each([2, 2.4, 3, 16])('gmsk at %f samples a chip has a constant envelope', (samplesPerChip) => {
  for (const code of ['bent-128', 'bent-64']) {
    expect(paprDb(transmit(bytesOf(40), { code, samplesPerChip, frameBytes: 16, gapChips: 0 }))).toBeLessThan(
      0.001,
    );
  }
});

test('rect is flat, rrc peaks near 2 dB, and uncoded words near 10 dB', () => {
  const papr = (options) => paprDb(transmit(bytesOf(200), { samplesPerChip: 9, gapChips: 0, ...options }));
  expect(papr({ waveform: 'rect' })).toBeLessThan(0.001);
  expect(Math.abs(papr({ waveform: 'rrc' }) - 1.97)).toBeLessThan(0.15);
  expect(papr({ code: 'uncoded' })).toBeGreaterThan(8);
});

test('the gmsk phase never jumps, not even between frames with no gap', () => {
  const samples = transmit(bytesOf(30), { samplesPerChip: 8, frameBytes: 5, gapChips: 0 });
  const phases = range(samples.length / 2).map((n) => Math.atan2(samples[2 * n + 1], samples[2 * n]));
  const largestStep = phases
    .slice(1)
    .reduce((largest, phase, n) => Math.max(largest, Math.acos(Math.cos(phase - phases[n]))), 0);
  expect(largestStep).toBeCloseTo(Math.PI / 2 / 8, 3);
});

test('scrambling makes even a file of zeros white', () => {
  const samples = transmit(new Uint8Array(1000), { waveform: 'rrc', frameBytes: 1000 });
  const levels = range(33).map((i) => 10 * Math.log10(powerAt(samples, (i - 16) / 128)));
  expect(Math.max(...levels) - Math.min(...levels)).toBeLessThan(2.5);
});

test('the gap is exact zeros, and only a short tail follows the last frame', () => {
  const samples = transmit(bytesOf(128), { frameBytes: 64, outer: 'none', gapChips: 100 });
  const burst = 2 * (73 * 256 + 4);
  expect(samples.length / 2).toBe(2 * burst + 200 + 32);
  expect(powersOf(samples).flatMap((power, n) => (power === 0 ? [n] : []))).toEqual([
    ...range(200).map((n) => burst + n),
    ...range(32).map((n) => 2 * burst + 200 + n),
  ]);
});

test.each([
  ['gmsk', 2],
  ['gmsk', 2.4],
  ['rrc', 3],
  ['rect', 2.5],
])(
  '%s at %f samples a chip gives the same samples however it is written and read',
  (waveform, samplesPerChip) => {
    const options = { waveform, samplesPerChip, frameBytes: 7, gapChips: 9 };
    const data = bytesOf(21);
    const whole = transmit(data, options);
    const transmitter = new Transmitter(options);
    const blocks = [];
    const drain = () => {
      do blocks.push(transmitter.read(silence([1, 2, 511, 77, 9000][blocks.length % 5])));
      while (blocks.at(-1).length > 0);
    };
    for (const part of splitAtRandom(data, 9, 4)) {
      transmitter.write(part);
      drain();
    }
    expect(transmitter.done).toBe(false);
    transmitter.end();
    drain();
    expect(transmitter.done).toBe(true);
    expect(sameValues(join(...blocks), whole)).toBe(true);
    expect(transmitter.framesSent).toBe(3);
  },
);

test('the caller may reuse its buffer after a write', () => {
  const data = Buffer.from('first');
  const transmitter = new Transmitter();
  transmitter.write(data);
  data.fill(0);
  transmitter.end();
  expect(sameValues(transmitter.read(silence(20_000)), transmit(Buffer.from('first')))).toBe(true);
});

test('wrong options and calls are named', () => {
  expect(() => new Transmitter({ frameBytes: 8192 })).toThrow(
    'frameBytes must be a whole number from 1 to 8191, not 8192',
  );
  expect(() => new Transmitter({ sps: 4 })).toThrow(/unknown option 'sps'; allowed: .*samplesPerChip/);
  expect(() => new Transmitter(null)).toThrow('options must be an object');
  const transmitter = new Transmitter();
  expect(() => transmitter.write('text')).toThrow('must be a Uint8Array');
  expect(() => transmitter.read(new Float32Array(3))).toThrow('I and Q pairs');
  transmitter.end();
  expect(() => transmitter.write(bytesOf(1))).toThrow('after the end');
});

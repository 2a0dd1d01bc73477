import { describe, expect, test } from 'vitest';
import { Resampler } from '../../src/dsp/resampler.js';
import { encodeSamples, SampleDecoder } from '../../src/dsp/sample-format.js';
import { SAMPLE_FORMATS } from '../../src/dsp/sample-layout.js';
import {
  energyOf,
  gaussian,
  join,
  largestDifference,
  sameValues,
  splitAtRandom,
  tone,
} from '../support/signals.js';

describe('noise', () => {
  const values = gaussian(4_000_000, 1, 1);

  // Two-sided tails of the normal distribution; the last lies beyond the ziggurat's layers.
  test.each([
    [0.5, 0.617075],
    [1, 0.317311],
    [2, 0.0455003],
    [3, 0.0026998],
    [4, 6.3342e-5],
  ])('exceeds %f σ with probability %f', (level, probability) => {
    const count = values.filter((value) => Math.abs(value) > level).length;
    expect(Math.abs(count - probability * values.length)).toBeLessThan(
      3.5 * Math.sqrt(probability * values.length),
    );
  });

  test('is white, with mean 0 and power 1', () => {
    const mean = (term) => values.reduce((sum, value, i) => sum + term(value, i), 0) / values.length;
    expect(Math.abs(mean((value) => value))).toBeLessThan(0.002);
    expect(Math.abs(mean((value) => value * value) - 1)).toBeLessThan(0.003);
    for (const lag of [1, 2])
      expect(Math.abs(mean((value, i) => value * (values[i - lag] ?? 0)))).toBeLessThan(0.002);
  });
});

describe('resampler', () => {
  test.each([1.2, 2, 3.7, 100])('by %f keeps a tone in the band and removes one outside', (step) => {
    const resample = (cyclesPerOutput) =>
      new Resampler(step).push(tone(Math.ceil(1000 * step), cyclesPerOutput / step)).subarray(40, 1900);
    expect(largestDifference(resample(0.3), tone(1000, 0.3).subarray(40, 1900))).toBeLessThan(0.002);
    if (step >= 2) expect(energyOf(resample(0.7)) / 930).toBeLessThan(1e-6);
  });
});

describe('sample formats', () => {
  test('integers round, and saturate rather than wrap', () => {
    const samples = new Float32Array([0, 0.5, 1, -1, 7, -7]);
    expect([...new Int16Array(encodeSamples(samples, 'cs16').buffer)]).toEqual([
      0, 16384, 32767, -32767, 32767, -32767,
    ]);
    expect([...new Int8Array(encodeSamples(samples, 'cs8').buffer)]).toEqual([0, 64, 127, -127, 127, -127]);
    expect([...encodeSamples(samples, 'cu8')]).toEqual([128, 191, 255, 0, 255, 0]);
    expect([...new Int16Array(encodeSamples(samples, 'sc16q11').buffer)]).toEqual([
      0, 1024, 2047, -2047, 2047, -2047,
    ]);
  });

  test.each(SAMPLE_FORMATS)('%s decodes the same wherever its bytes are cut', (format) => {
    const samples = tone(500, 0.013, 0.9);
    const bytes = encodeSamples(samples, format);
    const whole = new SampleDecoder(format).push(bytes);
    const decoder = new SampleDecoder(format);
    expect(largestDifference(whole, samples)).toBeLessThan(0.004);
    expect(sameValues(join(...splitAtRandom(bytes, 23, 1).map((part) => decoder.push(part))), whole)).toBe(
      true,
    );
    expect(decoder.strayBytes).toBe(0);
  });
});

import { expect, test } from 'vitest';
import { isWhiteNoise } from '../../src/measure/diagnosis/whiteness.js';
import { bytesOf, frameOnAir, gaussian, join, range, silence, tone } from '../support/signals.js';

test.each([false, true])('white noise is known, with isReal %s', (isReal) => {
  const white = range(10).filter((seed) => {
    const noise = gaussian(400_000, 0.01, seed + 1);
    return isWhiteNoise(isReal ? noise.map((value, at) => (at % 2 ? 0 : value)) : noise, isReal);
  });
  expect(white).toHaveLength(10);
});

test.each([2, 7.3, 40])('one frame at 6 dB shows at %f samples a chip', (samplesPerChip) => {
  const air = frameOnAir(bytesOf(64), { ebn0Db: 6, samplesPerChip, delayChips: 9000, cfo: 0.3 });
  expect(isWhiteNoise(air, false)).toBe(false);
});

test('a tone 28 dB under the noise, a gap and too few samples are not white noise', () => {
  const noise = gaussian(1_000_000, Math.SQRT1_2, 3);
  const faint = tone(500_000, 0.125, 10 ** -1.4);
  const inputs = [
    noise.map((value, at) => value + faint[at]),
    join(noise, silence(50_000)),
    noise.subarray(0, 900),
  ];
  expect(inputs.map((samples) => isWhiteNoise(samples, false))).toEqual([false, false, false]);
});

import { fft } from './fft';
import { add, evenLanes, mul, oddLanes } from './simd';

/** Returns where in `work`, which holds four planes of `size` floats, the windowed samples' transform lies. */
export function windowedSpectrum(
  work: usize,
  samples: usize,
  window: usize,
  turns: usize,
  size: usize,
): usize {
  for (let at: usize = 0; at < 4 * size; at += 16) {
    const first = v128.load(samples + 2 * at);
    const second = v128.load(samples + 2 * at, 16);
    v128.store(work + at, mul(evenLanes(first, second), v128.load(window + at)));
    v128.store(work + 4 * size + at, mul(oddLanes(first, second), v128.load(window + at)));
  }
  return fft(work, work + 8 * size, turns, size);
}

/** `powers` may be the plane of real parts. */
export function binPowers(powers: usize, bins: usize, size: usize): void {
  for (let at: usize = 0; at < 4 * size; at += 16) {
    const re = v128.load(bins + at);
    const im = v128.load(bins + 4 * size + at);
    v128.store(powers + at, add(mul(re, re), mul(im, im)));
  }
}

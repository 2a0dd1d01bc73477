// A complex number is [I, Q], and a signal is an array of them.

export const ZERO = [0, 0];

export const add = ([a, b], [c, d]) => [a + c, b + d];
export const multiply = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const scale = ([a, b], factor) => [a * factor, b * factor];
export const conjugate = ([a, b]) => [a, -b];
export const expJ = (radians) => [Math.cos(radians), Math.sin(radians)];

export function interleave(signal) {
  return new Float32Array(2 * signal.length).map((_, index) => signal[Math.floor(index / 2)][index % 2]);
}

export const deinterleave = (samples) =>
  Array.from({ length: samples.length / 2 }, (_, n) => [samples[2 * n], samples[2 * n + 1]]);

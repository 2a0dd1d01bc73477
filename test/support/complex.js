// Complex numbers as [re, im], for the plain twins of kernels.
import { range } from './signals.js';

export const at = (samples, n) => [samples[2 * n], samples[2 * n + 1]];
export const scale = ([re, im], factor) => [re * factor, im * factor];
export const turn = ([re, im], radians) => [
  re * Math.cos(radians) - im * Math.sin(radians),
  re * Math.sin(radians) + im * Math.cos(radians),
];
export const sum = (count, term) =>
  range(count)
    .map(term)
    .reduce(([a, b], [c, d]) => [a + c, b + d]);

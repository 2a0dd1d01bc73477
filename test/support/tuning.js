// Plain versions of what a radio does to a signal's place.

/** Sample n times exp(2πj·(n·cyclesPerSample + cycles)). */
export function shifted(samples, cyclesPerSample, cycles = 0) {
  const result = new Float32Array(samples.length);
  for (let at = 0; at < samples.length; at += 2) {
    const radians = 2 * Math.PI * ((at / 2) * cyclesPerSample + cycles);
    const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
    result[at] = samples[at] * cos - samples[at + 1] * sin;
    result[at + 1] = samples[at] * sin + samples[at + 1] * cos;
  }
  return result;
}

export const withQ = (samples, gain) => samples.map((value, i) => (i & 1 ? gain * value : value));
export const swapped = (samples) => samples.map((_, i) => samples[i ^ 1]);

/** Q is too strong, and not at a right angle to I. */
export function unbalanced(samples, gainDb, degrees) {
  const [gain, radians] = [10 ** (gainDb / 20), (degrees * Math.PI) / 180];
  const [cos, sin] = [gain * Math.cos(radians), gain * Math.sin(radians)];
  return samples.map((value, i) => (i & 1 ? value * cos + samples[i - 1] * sin : value));
}

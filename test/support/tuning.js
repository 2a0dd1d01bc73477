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

export function withQ(samples, gain) {
  const result = samples.slice();
  for (let at = 1; at < result.length; at += 2) result[at] *= gain;
  return result;
}

export const swapped = (samples) => samples.map((_, i) => samples[i ^ 1]);

/** Q is too strong, and not at a right angle to I. */
export function unbalanced(samples, gainDb, degrees) {
  const [gain, radians] = [10 ** (gainDb / 20), (degrees * Math.PI) / 180];
  const [cos, sin] = [gain * Math.cos(radians), gain * Math.sin(radians)];
  return samples.map((value, i) => (i & 1 ? value * cos + samples[i - 1] * sin : value));
}

/** As long as the first. */
export function mixed(samples, other, gain = 1) {
  const result = samples.slice();
  for (let i = 0; i < Math.min(result.length, other.length); i++) result[i] += gain * other[i];
  return result;
}

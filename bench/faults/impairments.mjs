// What radios and the air do to samples, each written from its formula. They work in place, at two samples a chip.

/** Rates in hertz are for this link: a cheap dongle at 915 MHz and 250 kchip/s, where a 64-byte frame lasts 91 ms. */
export const SAMPLE_RATE_HZ = 500e3;
export const CARRIER_HZ = 915e6;

export const amplitudeOf = (db) => 10 ** (db / 20);

function gaussian(random) {
  return Math.sqrt(-2 * Math.log(1 - random.between(0, 1))) * Math.cos(random.between(0, 2 * Math.PI));
}

/** `gainAt(n)` gives [re, im], and is asked for every sixteenth sample. */
function multiply(samples, gainAt) {
  for (let first = 0; first < samples.length; first += 32) {
    const [re, im] = gainAt(first / 2);
    for (let at = first; at < Math.min(first + 32, samples.length); at += 2) {
      const [i, q] = [samples[at], samples[at + 1]];
      samples[at] = i * re - q * im;
      samples[at + 1] = i * im + q * re;
    }
  }
}

/** `chirp` is in cycles a sample². */
export function addTone(samples, { amplitude, cyclesPerSample, radians = 0, chirp = 0 }) {
  for (let n = 0; n < samples.length / 2; n++) {
    const angle = radians + 2 * Math.PI * n * (cyclesPerSample + (chirp * n) / 2);
    samples[2 * n] += amplitude * Math.cos(angle);
    samples[2 * n + 1] += amplitude * Math.sin(angle);
  }
}

export function swapIq(samples) {
  for (let at = 0; at < samples.length; at += 2)
    [samples[at], samples[at + 1]] = [samples[at + 1], samples[at]];
}

export function unbalance(samples, gainDb, degrees) {
  const [gain, radians] = [amplitudeOf(gainDb), (degrees * Math.PI) / 180];
  for (let at = 0; at < samples.length; at += 2)
    samples[at + 1] = gain * (samples[at + 1] * Math.cos(radians) + samples[at] * Math.sin(radians));
}

export function scale(samples, gain) {
  for (let at = 0; at < samples.length; at++) samples[at] *= gain;
}

function deviationOf(samples) {
  return Math.sqrt(samples.reduce((sum, value) => sum + value * value, 0) / samples.length);
}

/** I and Q are each cut off at this many times their RMS. */
export function clip(samples, deviations) {
  const limit = deviations * deviationOf(samples);
  for (let at = 0; at < samples.length; at++) samples[at] = Math.max(-limit, Math.min(limit, samples[at]));
}

/** As a dongle's unsigned bytes, centred on 127.4 and read as if on 127.5, with an RMS of `steps`. */
export function quantise(samples, steps) {
  const gain = steps / deviationOf(samples);
  for (let at = 0; at < samples.length; at++)
    samples[at] = (Math.max(0, Math.min(255, Math.round(127.4 + gain * samples[at]))) - 127.5) / 127.5;
}

/** Rice's fading, of mean power 1: a steady path, and 16 from all directions as in Clarke's model. A factor of 0 is Rayleigh's. */
export function fade(samples, { riceFactor, dopplerHz }, random) {
  const waves = Array.from({ length: 16 }, () => ({
    step: (2 * Math.PI * dopplerHz * Math.cos(random.between(0, 2 * Math.PI))) / SAMPLE_RATE_HZ,
    radians: random.between(0, 2 * Math.PI),
  }));
  const [steady, scattered] = [riceFactor, 1 / waves.length].map((power) =>
    Math.sqrt(power / (riceFactor + 1)),
  );
  multiply(samples, (n) => {
    const sumOf = (part) => waves.reduce((sum, { step, radians }) => sum + part(radians + step * n), 0);
    return [steady + scattered * sumOf(Math.cos), scattered * sumOf(Math.sin)];
  });
}

/** A carrier that drifts steadily, and whose phase takes a random walk with a Lorentzian line of this width. */
export function wander(samples, { ppmPerSecond = 0, linewidthHz = 0 }, random) {
  const stepRadians = Math.sqrt((2 * Math.PI * linewidthHz * 16) / SAMPLE_RATE_HZ);
  let walk = 0;
  multiply(samples, (n) => {
    walk += stepRadians * gaussian(random);
    const radians = walk + Math.PI * 1e-6 * ppmPerSecond * CARRIER_HZ * (n / SAMPLE_RATE_HZ) ** 2;
    return [Math.cos(radians), Math.sin(radians)];
  });
}

/** `background` is repeated as often as needed, from a random place on. */
export function addBackground(samples, background, gain, random) {
  const first = 2 * (random.uint32() % (background.length / 2));
  for (let at = 0; at < samples.length; at++)
    samples[at] += gain * background[(first + at) % background.length];
}

import { Channel, Receiver, Transmitter } from '../../src/core.js';
import { joinArrays } from '../../src/dsp/arrays.js';
import { GaussianNoise } from '../../src/dsp/gaussian-noise.js';
import { Random } from '../../src/dsp/random.js';

export const range = (length) => Array.from({ length }, (_, i) => i);
export const bytesOf = (length, seed = 1) => new Random(seed).bytes(length);
export const join = (...blocks) => joinArrays(Float32Array, blocks);
export const silence = (samples) => new Float32Array(2 * samples);
export const energyOf = (samples) => samples.reduce((sum, value) => sum + value * value, 0);
export const payloadOf = (frames) => new Uint8Array(Buffer.concat(frames.map((frame) => frame.payload)));

/** A plain boolean keeps a failure from printing a million values. */
export const sameValues = (a, b) =>
  Buffer.from(a.buffer, a.byteOffset, a.byteLength).equals(Buffer.from(b.buffer, b.byteOffset, b.byteLength));

export function largestDifference(a, b) {
  if (a.length !== b.length) return Number.POSITIVE_INFINITY;
  return a.reduce((largest, value, i) => Math.max(largest, Math.abs(value - b[i])), 0);
}

export function gaussian(values, deviation, seed) {
  const noise = new Float32Array(values);
  new GaussianNoise(seed).addTo(noise, deviation);
  return noise;
}

export function tone(samples, cyclesPerSample, amplitude = 1) {
  return silence(samples).map(
    (_, i) => amplitude * Math.cos(2 * Math.PI * cyclesPerSample * (i >> 1) - (i & 1 ? Math.PI / 2 : 0)),
  );
}

export function transmit(data, options = {}) {
  const transmitter = new Transmitter(options);
  transmitter.write(data);
  transmitter.end();
  const blocks = [];
  do blocks.push(transmitter.read(silence(1 << 15)));
  while (blocks.at(-1).length > 0);
  return join(...blocks);
}

export function receive(samples, options = {}) {
  const receiver = new Receiver(options);
  return [...receiver.push(samples), ...receiver.flush()];
}

export function propagate(samples, options) {
  const channel = new Channel(options);
  return join(channel.push(samples), channel.flush());
}

/** One frame through a channel. The noise is worked out here, from the samples, not by the product. */
export function frameOnAir(payload, { ebn0Db, code, waveform, samplesPerChip, ...channel }) {
  const burst = transmit(payload, { code, waveform, samplesPerChip, frameBytes: payload.length });
  const energyPerBit = (energyOf(burst) * (channel.amplitude ?? 1) ** 2) / (8 * payload.length);
  const noisePower = ebn0Db === undefined ? 0 : energyPerBit / 10 ** (ebn0Db / 10);
  return propagate(burst, { samplesPerChip, noisePower, ...channel });
}

/** Cuts an array at seeded places, into multiples of `unit` that are mostly short and sometimes empty. */
export function splitAtRandom(values, longest, seed, unit = 1) {
  const random = new Random(seed);
  const parts = [];
  for (let at = 0; at < values.length; at += parts.at(-1).length) {
    parts.push(values.subarray(at, at + unit * Math.floor(random.between(0, 1) ** 3 * (longest + 1))));
  }
  return parts;
}

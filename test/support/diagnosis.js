import { Receiver } from '../../src/core.js';
import { Random } from '../../src/dsp/random.js';
import { encodeSamples, SampleDecoder } from '../../src/dsp/sample-format.js';
import { blocksOf } from '../../src/dsp/samples.js';
import { Diagnosis } from '../../src/measure/diagnosis/diagnosis.js';
import { InputWatch } from '../../src/measure/diagnosis/input-watch.js';
import { LINK_FIELDS } from '../../src/modem/options.js';
import { parseOptions } from '../../src/options.js';
import { bytesOf, energyOf, gaussian, propagate, transmit } from './signals.js';

/** What `rx` does with these bytes. Null if a good frame came. */
export function diagnose(bytes, { format = 'cf32', ...options } = {}) {
  const link = parseOptions(LINK_FIELDS, options);
  const [receiver, watch, frames] = [new Receiver(link), new InputWatch(format), []];
  for (const block of blocksOf(new SampleDecoder(format).push(bytes))) {
    watch.add(block);
    frames.push(...receiver.push(block));
  }
  frames.push(...receiver.flush());
  if (frames.some(({ ok }) => ok)) return null;
  const given = { format, link };
  const diagnosis = new Diagnosis(watch, given, { ...receiver.counts, framesFailed: frames.length });
  Array.from(diagnosis.steps());
  return { ...diagnosis.finding, seen: diagnosis.seen, given };
}

/** 64-byte frames, with a seeded delay, phase, carrier offset and clock error, scaled so that no format clips. */
export function recording({ seed = 1, frames = 2, ebn0Db, format = 'cf32', ...options }) {
  const random = new Random(seed);
  const sent = transmit(bytesOf(64 * frames, seed), { frameBytes: 64, ...options });
  const noisePower = ebn0Db === undefined ? 0 : energyOf(sent) / (512 * frames) / 10 ** (ebn0Db / 10);
  const amplitude = 0.2 / Math.sqrt(0.25 + noisePower);
  const air = propagate(sent, {
    samplesPerChip: options.samplesPerChip,
    delayChips: random.between(0, 3000),
    phaseRadians: random.between(0, 7),
    cfo: options.real ? 0 : random.between(-0.07, 0.07),
    clockPpm: random.between(-30, 30),
    amplitude,
    noisePower: amplitude ** 2 * noisePower,
    seed,
  });
  return encodeSamples(air, format);
}

export const noiseBytes = (samples, deviation, seed, format = 'cf32') =>
  encodeSamples(gaussian(2 * samples, deviation, seed), format);

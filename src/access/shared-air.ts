// A simulated channel on which several senders' bursts add up.
import { Channel, type ChannelOptions } from '../channel/channel.js';
import { GaussianNoise } from '../dsp/gaussian-noise.js';
import { BLOCK_SAMPLES } from '../dsp/samples.js';
import { type Burst, samplesOf } from '../modem/bursts.js';

/** More than the delay of a Channel's filter, so that each burst comes out whole. */
const FLUSH_SAMPLES = 128;

export interface Departure {
  /** On the receiver's clock, in samples. */
  start: number;
  burst: Burst;
}

export interface Station {
  path: ChannelOptions;
  /** In the order of time. */
  departures: Iterator<Departure, void>;
}

/** Gives all that a receiver hears, silence included, until the last burst has passed. Each block overwrites the one before. */
export function* mix(
  stations: readonly Station[],
  noisePower: number,
  seed: number,
): Generator<Float32Array> {
  const noise = new GaussianNoise(seed);
  // Silence skips the senders' channels, which leaves each burst an arbitrary phase and fraction of a sample.
  const senders = stations.map(({ path, departures }) => ({
    channel: new Channel(path),
    departures,
    next: departures.next().value,
  }));
  const block = new Float32Array(2 * BLOCK_SAMPLES);
  let onAir: { start: number; samples: Float32Array }[] = [];
  for (let now = 0; onAir.length > 0 || senders.some(({ next }) => next); now += BLOCK_SAMPLES) {
    const end = now + BLOCK_SAMPLES;
    for (const sender of senders) {
      for (; sender.next && sender.next.start < end; sender.next = sender.departures.next().value) {
        const samples = sender.channel.push(samplesOf(sender.next.burst, FLUSH_SAMPLES));
        onAir.push({ start: Math.floor(sender.next.start), samples });
      }
    }
    block.fill(0);
    for (const { start, samples } of onAir) {
      const shift = 2 * (now - start);
      const last = Math.min(block.length, samples.length - shift);
      for (let at = Math.max(0, -shift); at < last; at++) block[at] += samples[at + shift];
    }
    onAir = onAir.filter(({ start, samples }) => start + samples.length / 2 > end);
    noise.addTo(block, Math.sqrt(noisePower / 2));
    yield block;
  }
}

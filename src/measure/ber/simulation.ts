import { BLOCK_SAMPLES } from '../../dsp/samples.js';
import type { Burst } from '../../modem/bursts.js';
import { SampleReader } from '../../modem/sample-reader.js';
import { blocksOfBurst } from '../amplitude.js';
import { channelFor, type LoopbackSettings } from '../loopback.js';
import { PowerMeter } from '../power.js';
import { analyticOf, SimulatedPath } from '../simulated-path.js';
import { patternBursts } from './pattern.js';

/** The pattern as it comes out of a loopback's channel, a block at a time. */
export function* simulatedSamples(settings: LoopbackSettings, count: number): Generator<Float32Array> {
  const scratch = new Float32Array(2 * BLOCK_SAMPLES);
  const sent = analyticOf(settings);
  const first = patternBursts(sent, count).next() as Burst;
  const power = new PowerMeter();
  for (const block of blocksOfBurst(first, scratch)) power.add(block);
  const path = new SimulatedPath(settings, channelFor(settings, first, power.energy));
  const bursts = patternBursts(sent, count);
  const reader = new SampleReader(() => bursts.next());
  for (let block = reader.read(scratch); block.length > 0; block = reader.read(scratch)) {
    yield path.push(block);
  }
  yield path.flush();
}

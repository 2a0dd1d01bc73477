import { Channel, Receiver } from '../../dist/src/core.js';
import { joinArrays } from '../../dist/src/dsp/arrays.js';
import { GaussianNoise } from '../../dist/src/dsp/gaussian-noise.js';
import { Random } from '../../dist/src/dsp/random.js';
import { noisePowerFor } from '../../dist/src/measure/power.js';
import { burstOf, powerOf } from '../air.mjs';
import { scale } from './impairments.mjs';

const PAYLOAD_BYTES = 64;
/** Each recording has a fresh receiver, so that what is there from the first sample on is tried often. */
const RECORDING_FRAMES = 4;

/** A burst of power 1, all its paths together, with its own delay, phase, offset and clock. */
function arrive(burst, echoes, random) {
  const channel = new Channel({
    delayChips: random.between(0, 1000),
    phaseRadians: random.between(0, 2 * Math.PI),
    cfo: random.between(-0.1, 0.1),
    clockPpm: random.between(-50, 50),
    echoes,
  });
  const samples = joinArrays(Float32Array, [channel.push(burst), channel.flush()]);
  scale(samples, Math.sqrt(burst.length / 2 / powerOf(samples).energy));
  return samples;
}

/**
 * Sends frames through a fault and white noise. A fault may have `echoes(random)`, and three steps that work in place:
 * `signal` on a frame alone, `frame` on it with its noise, and `recording` on all frames. The last is also told
 * the noise's power.
 */
export function runTrial(fault, { frames, ebn0Db, seed = 1, code, waveform }) {
  const random = new Random(seed);
  const noise = new GaussianNoise(seed);
  const result = { sent: 0, good: [], wrong: 0 };
  while (result.sent < frames) {
    const payloads = Array.from({ length: RECORDING_FRAMES }, () => random.bytes(PAYLOAD_BYTES));
    let noisePower;
    const parts = payloads.map((payload) => {
      const burst = burstOf(payload, { code, waveform });
      const samples = arrive(burst, fault.echoes?.(random), random);
      fault.signal?.(samples, random);
      noisePower = noisePowerFor(ebn0Db, burst.length / 2, PAYLOAD_BYTES);
      noise.addTo(samples, Math.sqrt(noisePower / 2));
      fault.frame?.(samples, random);
      return samples;
    });
    const recording = joinArrays(Float32Array, parts);
    fault.recording?.(recording, random, noisePower);
    const receiver = new Receiver({ waveform });
    const sent = new Set(payloads.map(String));
    for (const frame of [...receiver.push(recording), ...receiver.flush()].filter(({ ok }) => ok)) {
      if (sent.delete(String(frame.payload))) result.good.push(frame);
      else result.wrong++;
    }
    result.sent += RECORDING_FRAMES;
  }
  return result;
}

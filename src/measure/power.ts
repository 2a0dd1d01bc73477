import { fromDb, toDb } from '../dsp/decibels.js';

/** The peak and the energy of the samples that it is shown. Show it bursts alone, without their gaps. */
export class PowerMeter {
  energy = 0;
  private peak = 0;
  private samples = 0;

  add(samples: Float32Array): void {
    let { energy, peak } = this;
    for (let at = 0; at < samples.length; at += 2) {
      const power = samples[at] * samples[at] + samples[at + 1] * samples[at + 1];
      energy += power;
      if (power > peak) peak = power;
    }
    this.energy = energy;
    this.peak = peak;
    this.samples += samples.length / 2;
  }

  get paprDb(): number {
    return Math.max(0, toDb((this.peak * this.samples) / this.energy));
  }
}

/** The noise power in one complex sample that gives this Eb/N0. `frameEnergy` is Σ|x|² over the whole burst. */
export function noisePowerFor(ebn0Db: number, frameEnergy: number, payloadBytes: number): number {
  return frameEnergy / (8 * payloadBytes) / fromDb(ebn0Db);
}

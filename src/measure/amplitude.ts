import { kappaOf, WORD_CHIPS } from '../codes/word-code.js';
import { BLOCK_SAMPLES } from '../dsp/samples.js';
import type { Burst } from '../modem/bursts.js';
import { PowerMeter } from './power.js';

/** A burst's samples in blocks. Each block overwrites the one before. */
export function* blocksOfBurst(burst: Burst, scratch: Float32Array): Generator<Float32Array> {
  for (let first = 0; first < burst.samples; first += BLOCK_SAMPLES) {
    const block = scratch.subarray(0, 2 * Math.min(BLOCK_SAMPLES, burst.samples - first));
    burst.render(first, block);
    yield block;
  }
}

/** The two peak measures of a transmission: κ at the chips, and the PAPR of the waveform's samples. */
export class AmplitudeMeter {
  /** Of the worst word. */
  kappa = 0;
  readonly waveform = new PowerMeter();
  private readonly chips = new Float32Array(WORD_CHIPS);
  private readonly scratch = new Float32Array(2 * BLOCK_SAMPLES);

  add(burst: Burst): void {
    for (let word = 0; word < burst.frame.words; word++) {
      burst.frame.writeWord(word, this.chips);
      this.kappa = Math.max(this.kappa, kappaOf(this.chips));
    }
    for (const block of blocksOfBurst(burst, this.scratch)) this.waveform.add(block);
  }
}

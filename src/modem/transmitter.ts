import { BLOCK_SAMPLES, checkSamples } from '../dsp/samples.js';
import { parseOptions } from '../options.js';
import { type Burst, BurstQueue } from './bursts.js';
import { TRANSMIT_FIELDS, type TransmitOptions } from './options.js';

/**
 * Turns the bytes of one transfer into samples. One byte makes thousands of bytes of samples, so they are
 * made only as they are read.
 */
export class Transmitter {
  readonly #bursts: BurstQueue;
  #burst: Burst | undefined;
  /** The next sample of the burst and the gap after it. */
  #position = 0;
  #framesSent = 0;

  constructor(options: TransmitOptions = {}) {
    this.#bursts = new BurstQueue(parseOptions(TRANSMIT_FIELDS, options));
  }

  /** How many frames have been read to the end of their gap. */
  get framesSent(): number {
    return this.#framesSent;
  }

  /** Whether the last sample of the transfer has been read. */
  get done(): boolean {
    return this.#bursts.input.finished && !this.#burst;
  }

  /** Queues a copy of `bytes`. */
  write(bytes: Uint8Array): void {
    this.#bursts.input.write(bytes);
  }

  /** Ends the transfer, which releases its last frame. */
  end(): void {
    this.#bursts.input.end();
  }

  /**
   * Fills `target` with interleaved I and Q, and returns the part that it filled. That is shorter than
   * `target` only when more input is needed or the transfer is over.
   */
  read(target: Float32Array): Float32Array {
    checkSamples(target);
    let filled = 0;
    while (filled < target.length) {
      const burst = this.#burst ?? this.#startBurst();
      if (!burst) break;
      const inGap = this.#position >= burst.samples;
      const left = burst.samples + (inGap ? burst.gapSamples : 0) - this.#position;
      const part = target.subarray(filled, filled + 2 * Math.min(left, BLOCK_SAMPLES));
      if (inGap) part.fill(0);
      else burst.render(this.#position, part);
      filled += part.length;
      this.#position += part.length / 2;
      if (this.#position === burst.samples + burst.gapSamples) {
        this.#burst = undefined;
        this.#framesSent++;
      }
    }
    return target.subarray(0, filled);
  }

  #startBurst(): Burst | undefined {
    this.#burst = this.#bursts.next();
    this.#position = 0;
    return this.#burst;
  }
}

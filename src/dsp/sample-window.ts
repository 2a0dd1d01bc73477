import type { Workspace } from './workspace.js';

/** Kernels read whole vectors, so they may touch a few samples past the ones they use. */
const SLACK_SAMPLES = 16;

/** The recent part of a sample stream, in kernel memory, addressed by position in the whole stream. */
export class SampleWindow {
  /** The position after the last sample appended. */
  end = 0;
  /** The position after the last sample that may be read. An owner that still works on the latest sets it back. */
  ready = 0;
  private start: number;
  private neededFrom: number;
  private readonly values: Float32Array;

  /**
   * @param capacity the most samples held at once, the block being appended included
   * @param history how many zeros stand before position 0
   */
  constructor(
    private readonly workspace: Workspace,
    private readonly capacity: number,
    history: number,
  ) {
    this.values = workspace.floats(2 * (capacity + SLACK_SAMPLES));
    this.start = -history;
    this.neededFrom = -history;
  }

  /** Values that are not finite become zero: one NaN would otherwise spoil every sum that it enters. */
  append(samples: Float32Array): void {
    const count = samples.length / 2;
    const dead = this.neededFrom - this.start;
    // Moving only when most is dead keeps the copying linear in the stream, and the window in the cache.
    if (dead >= this.end - this.neededFrom || this.end + count - this.start > this.capacity) {
      this.values.copyWithin(0, 2 * dead, 2 * (this.end - this.start));
      this.start = this.neededFrom;
    }
    this.values.set(samples, 2 * (this.end - this.start));
    this.workspace.kernels.zeroWildValues(this.addressOf(this.end), count);
    this.end += count;
    this.ready = this.end;
  }

  addressOf(position: number): number {
    return this.values.byteOffset + 8 * (position - this.start);
  }

  /** Valid until the next `append`. */
  view(position: number, count: number): Float32Array {
    return this.values.subarray(2 * (position - this.start), 2 * (position + count - this.start));
  }

  releaseBefore(position: number): void {
    this.neededFrom = Math.max(this.neededFrom, Math.min(position, this.end));
  }
}

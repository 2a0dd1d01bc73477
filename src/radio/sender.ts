import { setImmediate, setTimeout } from 'node:timers/promises';
import type { FrameMark } from '../files/recording.js';
import type { Burst } from '../modem/bursts.js';
import { SampleReader } from '../modem/sample-reader.js';
import type { Sink } from './radio.js';

const BLOCK_SAMPLES = 1 << 16;
/** Input that keeps the sender waiting for longer than this has paused. */
const PAUSE_MS = 5;

/** Takes the bytes of one transfer, and gives its bursts. */
export interface BurstMaker {
  write(bytes: Uint8Array): void;
  end(): void;
  next(): Burst | undefined;
}

export type ByteSource = (stop: AbortSignal) => AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Feeds one transfer to either kind of sink. */
export class Sender {
  framesSent = 0;
  bytes = 0;
  /** For a board, the samples that the chips would make. */
  samples = 0;
  /** Whether the last frame has gone out. */
  complete = false;
  /** Begun, but not yet sent to the end of their gap. */
  private readonly unsent: Burst[] = [];
  /** Of the bursts that have been begun, but not yet written to their end. */
  private readonly marks: FrameMark[] = [];
  private nextSample = 0;
  private readonly reader = new SampleReader(() => this.nextBurst());
  private readonly block = new Float32Array(2 * BLOCK_SAMPLES);

  constructor(
    private readonly sink: Sink,
    private readonly bursts: BurstMaker,
    private readonly onProgress: () => void,
  ) {}

  /** Sends all of the input, or until `stop`, and closes the sink whatever happens. */
  async run(input: ByteSource, stop: AbortSignal): Promise<void> {
    const { sink, bursts } = this;
    try {
      const pause = new PauseTimer(() => sink.pause?.(stop));
      for await (const chunk of input(sink.failure ? AbortSignal.any([stop, sink.failure]) : stop)) {
        await pause.cancel();
        bursts.write(chunk);
        await this.drain(stop);
        pause.start();
      }
      await pause.cancel();
      sink.failure?.throwIfAborted();
      bursts.end();
      await this.drain(stop);
      await sink.close(stop);
    } catch (error) {
      await sink.close(AbortSignal.abort()).catch(() => {});
      this.takeBackUnplayed();
      throw error;
    }
    if (this.wasCutOff(stop)) this.takeBackUnplayed();
  }

  private takeBackUnplayed(): void {
    const { sink } = this;
    this.complete = false;
    for (const { dataBytes, samples, gapSamples } of 'sendBurst' in sink ? sink.unplayed : []) {
      this.framesSent--;
      this.bytes -= dataBytes;
      this.samples -= samples + gapSamples;
    }
  }

  private nextBurst(): Burst | undefined {
    const burst = this.bursts.next();
    if (!burst) return undefined;
    this.unsent.push(burst);
    if ('write' in this.sink && this.sink.annotate) {
      const { samples, gapSamples, frame } = burst;
      const { code, length: bytes } = frame.shape;
      this.marks.push({ sample: this.nextSample, samples, sequence: frame.contents.sequence, code, bytes });
      this.nextSample += samples + gapSamples;
    }
    return burst;
  }

  private async drain(stop: AbortSignal): Promise<void> {
    const { sink, reader } = this;
    for (;;) {
      // A signal is not heard while work runs without a pause.
      await setImmediate();
      if (stop.aborted) return;
      if ('sendBurst' in sink) {
        const burst = this.nextBurst();
        if (!burst) return;
        await sink.sendBurst(burst, stop);
        if (!this.wasCutOff(stop)) this.count(1, burst.samples + burst.gapSamples);
      } else {
        const part = reader.read(this.block);
        if (part.length === 0) return;
        await sink.write(part, stop);
        if (!this.wasCutOff(stop)) this.count(reader.framesRead - this.framesSent, part.length / 2);
        const written = this.marks.filter(({ sample, samples }) => sample + samples <= this.samples);
        if (written.length > 0) sink.annotate?.(this.marks.splice(0, written.length));
      }
    }
  }

  /** After a stop, a device drops what it holds; a file keeps it all. */
  private wasCutOff(stop: AbortSignal): boolean {
    return stop.aborted && this.sink.counts !== undefined;
  }

  private count(frames: number, samples: number): void {
    for (const { dataBytes, isFinal } of this.unsent.splice(0, frames)) {
      this.bytes += dataBytes;
      this.complete = isFinal;
    }
    this.framesSent += frames;
    this.samples += samples;
    this.onProgress();
  }
}

/** Runs `onPause` unless it is cancelled soon enough. */
class PauseTimer {
  private cancelled = new AbortController();
  private outcome: Promise<void> | undefined;

  constructor(private readonly onPause: () => Promise<void> | undefined) {}

  start(): void {
    this.cancelled = new AbortController();
    this.outcome = setTimeout(PAUSE_MS, undefined, this.cancelled).then(this.onPause, () => {});
    // A failure is reported by `cancel`.
    this.outcome.catch(() => {});
  }

  /** Waits for a pause that has already begun. */
  async cancel(): Promise<void> {
    this.cancelled.abort();
    await this.outcome;
  }
}

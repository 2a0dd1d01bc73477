import { DeviceError } from '../../errors.js';
import { BerMeter } from '../../measure/ber/meter.js';
import type { BerFigures } from '../../measure/ber/tally.js';
import type { FrameShape } from '../../modem/body.js';
import type { LinkSettings } from '../../modem/options.js';
import type { SampleSource } from '../radio.js';

/** More than any driver holds. */
const BACKLOG_SAMPLES = 1 << 24;
/** One long wait proves little: this process may have been held up, or the block may have begun long ago. */
const LEAST_WAITS = 4;

export interface BerPoint extends BerFigures {
  /** What was set, if anything. */
  attenuationDb?: number;
  ebn0Db?: number;
  /** Of a device, while this point was measured. */
  overflows?: number;
}

/** Feeds a source to a meter, in stages. A device that fails ends the input, so the figures so far are kept. */
export class Listener {
  readonly meter: BerMeter;
  hasEnded = false;
  failure: DeviceError | undefined;
  private readonly blocks: AsyncIterator<Float32Array>;
  private readonly done = new AbortController();
  private lastWaitMs = 0;
  private earlierOverflows = 0;

  constructor(
    private readonly source: Pick<SampleSource, 'blocks' | 'counts'>,
    link: LinkSettings,
    stop: AbortSignal,
    private readonly onBlock: (meter: BerMeter) => void,
  ) {
    this.meter = new BerMeter(link);
    this.blocks = source.blocks(AbortSignal.any([stop, this.done.signal]))[Symbol.asyncIterator]();
  }

  /** False if the input ended first. `isEnough` is given the number of samples so far. */
  async listenUntil(isEnough: (now: number) => boolean): Promise<boolean> {
    while (!isEnough(this.meter.samples)) {
      if (this.hasEnded) return false;
      await this.takeBlock();
    }
    return true;
  }

  /**
   * Reads past the samples that were taken before now. A source keeps its reader waiting only when it holds
   * nothing, so this goes on until it has done so for `settleMs` in all. That needs no sample rate.
   */
  catchUp(settleMs: number): Promise<boolean> {
    const end = this.meter.samples + BACKLOG_SAMPLES;
    const untilMs = performance.now() + settleMs;
    let waitedMs = 0;
    this.lastWaitMs = 0;
    return this.listenUntil((now) => {
      waitedMs += Math.min(this.lastWaitMs, settleMs / LEAST_WAITS);
      return waitedMs >= settleMs || (now >= end && performance.now() >= untilMs);
    });
  }

  /** Counts up to `limit` frames that begin from now on. */
  openPoint(limit: number): void {
    this.meter.counter.open(this.meter.samples, limit);
    this.earlierOverflows = this.source.counts?.overflows ?? 0;
  }

  closePoint(expected?: { shape?: FrameShape }): BerPoint {
    const { counts } = this.source;
    const figures = this.meter.counter.close(this.meter.samples, expected);
    return { ...figures, overflows: counts && counts.overflows - this.earlierOverflows };
  }

  async close(): Promise<void> {
    this.done.abort();
    await this.blocks.return?.();
  }

  private async takeBlock(): Promise<void> {
    const startMs = performance.now();
    const next = await this.blocks.next().catch((error) => {
      if (!(error instanceof DeviceError)) throw error;
      this.failure = error;
    });
    this.lastWaitMs = performance.now() - startMs;
    if (next && !next.done) {
      this.meter.push(next.value);
      this.onBlock(this.meter);
    } else {
      this.hasEnded = true;
      this.meter.flush();
    }
  }
}

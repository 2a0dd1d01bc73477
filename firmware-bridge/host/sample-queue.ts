import { ahead } from '../protocol.js';
import { TICK_MS } from './link.js';
import type { Packet } from './packets.js';

/** How long a request to resend may go unanswered. The Pico keeps a quarter of a second at its top rate. */
const RESEND_TICKS = 100 / TICK_MS;
/** What is kept for a reader that has fallen behind. */
const MOST_WAITING_BYTES = 1 << 23;
/** What keeping a run costs, however few samples it has. */
const LEAST_RUN_BYTES = 128;

/** Samples, or the number of bytes that are missing at this place. */
export type SampleRun = Uint8Array | number;

/** Puts a board's samples in order, and asks again for those that the link lost. */
export class SampleQueue {
  /** Times that samples were lost for good: on the board, on the link, or here for a late reader. */
  overflows = 0;
  /** Since samples last arrived in their turn. */
  idleTicks = 0;
  private runs: SampleRun[] = [];
  private waitingBytes = 0;
  private nextByte = 0;
  private lastFirstByte = 0;
  private ticksUntilResend = 0;

  constructor(private readonly resend: (firstByte: number) => void) {}

  get isEmpty(): boolean {
    return this.runs.length === 0;
  }

  /** How many bytes would be missing before this one. */
  gapBefore(firstByte: number): number {
    return ahead(firstByte, this.nextByte);
  }

  take(): SampleRun[] {
    const { runs } = this;
    this.runs = [];
    this.waitingBytes = 0;
    return runs;
  }

  tick(): void {
    this.idleTicks++;
    this.ticksUntilResend--;
  }

  add({ firstByte, oldestByte, tail }: Packet<'samples'>): void {
    const missing = this.gapBefore(firstByte);
    const wentBack = ahead(firstByte, this.lastFirstByte) <= 0;
    this.lastFirstByte = firstByte;
    if (missing > 0 && ahead(oldestByte, this.nextByte) <= 0) {
      if (this.ticksUntilResend > 0 && !wentBack) return;
      this.ticksUntilResend = RESEND_TICKS;
      this.resend(this.nextByte);
      return;
    }
    const fresh = tail.subarray(Math.max(0, -missing));
    if (fresh.length === 0) return;
    if (this.waitingBytes > MOST_WAITING_BYTES) {
      this.overflows++;
      this.runs = [
        this.runs.reduce<number>((sum, run) => sum + (typeof run === 'number' ? run : run.length), 0),
      ];
      this.waitingBytes = 0;
    }
    if (missing > 0) {
      this.overflows++;
      this.runs.push(missing);
    }
    this.runs.push(fresh);
    this.waitingBytes += Math.max(fresh.length, LEAST_RUN_BYTES);
    this.nextByte = (firstByte + tail.length) >>> 0;
    this.idleTicks = this.ticksUntilResend = 0;
  }
}

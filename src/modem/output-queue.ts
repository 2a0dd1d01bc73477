import type { Gap } from './gap.js';
import type { ReceivedFrame } from './receiver/received-frame.js';
import type { Transfer } from './transfer.js';

/** A transfer is given up once this many frames of others have come since its latest. */
const PATIENCE_FRAMES = 16;
const MOST_TRANSFERS = 8;

/** Lets transfers into the output one at a time, in the order in which they began, so that each lies in one piece. */
export class OutputQueue {
  gaps = 0;
  /** The first has the output. */
  readonly transfers: Transfer[] = [];
  private bytes = 0;

  constructor(
    private readonly onGap: (gap: Gap) => void,
    private readonly onFrame: (frame: ReceivedFrame) => void,
  ) {}

  add(transfer: Transfer): void {
    if (this.transfers.push(transfer) === 1) transfer.summary.outputOffset = this.bytes;
  }

  /**
   * Passes on all that need wait no longer.
   *
   * @param now how many frames have come
   * @param mayWait asked before any frames are left waiting
   */
  advance(now: number, mayWait: () => boolean): void {
    const { transfers } = this;
    while (transfers.length > 0) {
      const [first, second] = transfers;
      if (second && (this.isOverdue(now) || !mayWait())) first.close();
      for (const item of first.waiting.splice(0)) this.pass(item);
      for (const { begunAt, summary } of transfers.slice(1)) {
        if (begunAt < first.heardAt && summary.kind !== 'rest') summary.kind = 'alternating';
      }
      if (!first.isClosed) return;
      transfers.shift();
      if (!second) return;
      const { summary } = second;
      summary.outputOffset = this.bytes;
      if (summary.kind === 'separate' && !first.latest.last) summary.kind = 'restart';
    }
  }

  /** A whole message does not wait for a transfer that has been silent all through it: nothing more may ever come. */
  private isOverdue(now: number): boolean {
    const [{ heardAt }, ...others] = this.transfers;
    return (
      now - heardAt >= PATIENCE_FRAMES ||
      others.length >= MOST_TRANSFERS ||
      others.some(({ latest, begunAt }) => latest.last && begunAt > heardAt)
    );
  }

  private pass(item: ReceivedFrame | Gap): void {
    if ('payload' in item) {
      this.bytes += item.length;
      this.onFrame(item);
    } else {
      this.gaps++;
      this.onGap(item);
    }
  }
}

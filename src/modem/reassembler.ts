import type { Gap } from './gap.js';
import type { ReceivedFrame, ReceiverCounts } from './receiver/received-frame.js';

interface Transfer {
  /** The first sequence number that is neither delivered nor reported missing. */
  next: number;
  /** Its latest frame, good or not. */
  latest: ReceivedFrame;
  /** The payload of every frame but the last. */
  frameBytes?: number;
}

/** A whole transfer in one frame, heard again, is no repeat: it is a message sent again. */
function hasSameHeader(a: ReceivedFrame, b: ReceivedFrame): boolean {
  const same =
    a.transferTag === b.transferTag &&
    a.sequence === b.sequence &&
    a.length === b.length &&
    a.last === b.last;
  return same && !(a.sequence === 0 && a.last);
}

function repeats(earlier: ReceivedFrame, frame: ReceivedFrame): boolean {
  if (!earlier.ok || !hasSameHeader(earlier, frame)) return false;
  return !frame.ok || frame.payload.every((byte, i) => byte === earlier.payload[i]);
}

/** Whether one transfer can hold both, in this order. A frame that failed may be sent again. */
function canFollow(earlier: ReceivedFrame, frame: ReceivedFrame): boolean {
  if (hasSameHeader(earlier, frame)) return !earlier.ok;
  const fits = frame.last ? frame.length <= earlier.length : frame.length === earlier.length;
  return (
    fits && frame.transferTag === earlier.transferTag && frame.sequence > earlier.sequence && !earlier.last
  );
}

/** Whether `suspect` is best read as a frame from between the other two, with a header that is wrong. */
function isMisread(before: ReceivedFrame, suspect: ReceivedFrame, after: ReceivedFrame): boolean {
  const leavesRoom = canFollow(before, after) && after.sequence > before.sequence + 1;
  return leavesRoom && !(canFollow(before, suspect) && canFollow(suspect, after));
}

/**
 * Decides which frames continue the data, and reports every gap in it. Anything that could be another
 * transfer is taken as one, so that two transfers are never spliced in silence.
 */
export class Reassembler {
  /** How many transfers have begun. */
  transfers = 0;
  private current: Transfer | undefined;
  /** A failed frame's header has passed only a 12-bit check, so it waits for the next frame's verdict. */
  private suspect: ReceivedFrame | undefined;
  private gaps = 0;

  constructor(private readonly onGap: (gap: Gap) => void) {}

  /** Whether the frame's payload comes next in the output. */
  accept(frame: ReceivedFrame): boolean {
    const { suspect, current } = this;
    this.suspect = undefined;
    if (suspect && !(current && isMisread(current.latest, suspect, frame))) this.place(suspect);
    if (this.current && repeats(this.current.latest, frame)) return false;
    if (!frame.ok) {
      this.suspect = frame;
      return false;
    }
    const transfer = this.place(frame);
    if (frame.sequence > transfer.next) this.reportUpTo(transfer, frame.sequence - 1);
    transfer.next = frame.sequence + 1;
    return true;
  }

  /** Ends the input. If no gap has been reported by then, everything that was heard has been delivered. */
  end({ unreadableHeaders, unsupportedFrames }: ReceiverCounts): void {
    if (this.suspect) this.place(this.suspect);
    if (this.current) this.close(this.current);
    const everything = { firstSequence: 0, lastSequence: null, byteCount: null };
    if (!this.current) this.onGap({ transfer: 0, ...everything, byteOffset: 0 });
    else if (this.gaps === 0 && unreadableHeaders + unsupportedFrames > 0) {
      this.onGap({ transfer: null, ...everything, byteOffset: null });
    }
  }

  private place(frame: ReceivedFrame): Transfer {
    if (!this.current || !canFollow(this.current.latest, frame)) {
      if (this.current) this.close(this.current);
      this.transfers++;
      this.current = { next: 0, latest: frame };
    }
    this.current.latest = frame;
    if (!frame.last) this.current.frameBytes = frame.length;
    return this.current;
  }

  private close(transfer: Transfer): void {
    const { ok, last, sequence } = transfer.latest;
    if (!(ok && last)) this.reportUpTo(transfer, last ? sequence : null);
  }

  private reportUpTo({ next, frameBytes, latest }: Transfer, lastSequence: number | null): void {
    const bytesIn = (frames: number): number | null => {
      if (frames === 0) return 0;
      return frameBytes === undefined ? null : frames * frameBytes;
    };
    let byteCount: number | null = null;
    if (lastSequence !== null) {
      const before = bytesIn(lastSequence - next);
      const final = lastSequence === latest.sequence ? latest.length : bytesIn(1);
      if (before !== null && final !== null) byteCount = before + final;
    }
    this.gaps++;
    this.onGap({
      transfer: this.transfers - 1,
      firstSequence: next,
      lastSequence,
      byteOffset: bytesIn(next),
      byteCount,
    });
  }
}

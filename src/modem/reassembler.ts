import type { ReceivedFrame } from './receiver/received-frame.js';

/** A run of frames that did not arrive. */
export interface Gap {
  /** Which transfer of the input, from 0. */
  transfer: number;
  firstSequence: number;
  /** Null when the end of the transfer was never seen, so the run has no known end. */
  lastSequence: number | null;
  /** Where the run starts in the sent data, and how long it is. Null when no header has shown the frame size. */
  byteOffset: number | null;
  byteCount: number | null;
}

export function describeGap({ transfer, firstSequence, lastSequence, byteOffset, byteCount }: Gap): string {
  const which = transfer > 0 ? ` of transfer ${transfer + 1}` : '';
  if (lastSequence === null) {
    if (firstSequence === 0) return `missing every frame${which}`;
    const bytes = byteOffset === null ? '' : ` (from byte ${byteOffset})`;
    return `missing frame ${firstSequence} and any after it${which}${bytes}: the end of the transfer never came`;
  }
  const frames =
    lastSequence > firstSequence ? `frames ${firstSequence} to ${lastSequence}` : `frame ${firstSequence}`;
  const known = byteOffset !== null && byteCount !== null && byteCount > 0;
  return `missing ${frames}${which}${known ? ` (bytes ${byteOffset} to ${byteOffset + byteCount - 1})` : ''}`;
}

interface Transfer {
  tag: number;
  /** The first sequence number that is neither delivered nor reported missing. */
  next: number;
  delivered?: ReceivedFrame;
  /** The payload of every frame but the last. */
  frameBytes?: number;
  /** The last frame, if its header was read. */
  last?: ReceivedFrame;
}

function repeats(frame: ReceivedFrame, { tag, delivered }: Transfer): boolean {
  if (!delivered || frame.transfer !== tag || frame.sequence !== delivered.sequence) return false;
  // A whole transfer in one frame, heard again, is the same message sent again.
  if (frame.sequence === 0 && delivered.last) return false;
  if (frame.length !== delivered.length || frame.last !== delivered.last) return false;
  return !frame.ok || frame.payload.every((byte, i) => byte === delivered.payload[i]);
}

/**
 * Decides which frames continue the data, and reports every gap in it. Anything that could be another
 * transfer is taken as one, so that two transfers are never spliced in silence.
 */
export class Reassembler {
  private current: Transfer | undefined;
  /** How many transfers have begun. */
  transfers = 0;

  constructor(private readonly onGap: (gap: Gap) => void) {}

  /** Whether the frame's payload comes next in the output. */
  accept(frame: ReceivedFrame): boolean {
    if (this.current && repeats(frame, this.current)) return false;
    const transfer = this.transferOf(frame);
    if (frame.last) transfer.last = frame;
    else transfer.frameBytes = frame.length;
    if (!frame.ok) return false;
    if (frame.sequence > transfer.next) this.report(transfer, frame.sequence - 1);
    transfer.next = frame.sequence + 1;
    transfer.delivered = frame;
    return true;
  }

  /** Ends the input. If it held no frame at all, that is a gap too. */
  end(): void {
    if (this.current) this.close(this.current);
    else this.onGap({ transfer: 0, firstSequence: 0, lastSequence: null, byteOffset: 0, byteCount: null });
  }

  private close(transfer: Transfer): void {
    if (!transfer.delivered?.last) this.report(transfer, transfer.last?.sequence ?? null);
  }

  private transferOf(frame: ReceivedFrame): Transfer {
    const { current } = this;
    const end = current?.last?.sequence ?? Number.POSITIVE_INFINITY;
    if (current?.tag === frame.transfer && frame.sequence >= current.next && frame.sequence <= end)
      return current;
    if (current) this.close(current);
    this.transfers++;
    this.current = { tag: frame.transfer, next: 0 };
    return this.current;
  }

  private report({ next, frameBytes, last }: Transfer, lastSequence: number | null): void {
    const bytesIn = (frames: number): number | null => {
      if (frames === 0) return 0;
      return frameBytes === undefined ? null : frames * frameBytes;
    };
    let byteCount: number | null = null;
    if (lastSequence !== null) {
      const before = bytesIn(lastSequence - next);
      const final = lastSequence === last?.sequence ? last.length : bytesIn(1);
      if (before !== null && final !== null) byteCount = before + final;
    }
    this.onGap({
      transfer: this.transfers - 1,
      firstSequence: next,
      lastSequence,
      byteOffset: bytesIn(next),
      byteCount,
    });
  }
}

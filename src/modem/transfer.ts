import { crc32 } from './body.js';
import type { Gap } from './gap.js';
import type { ReceivedFrame } from './receiver/received-frame.js';

/** A repeat is known for one if it comes within this many frames. */
export const REMEMBERED_FRAMES = 16_384;

/** What became of one transfer. Transfers count from 0. */
export interface TransferSummary {
  transfer: number;
  tag: number;
  /** Where its data lies in the output. */
  outputOffset: number;
  bytes: number;
  frames: number;
  /** Whether all of its data lies there. */
  whole: boolean;
  /**
   * `restart`: it began when the one before had broken off. `alternating`: the one before went on meanwhile.
   * `rest`: it is the rest of the transfer `of`, which had been given up.
   */
  kind: 'separate' | 'restart' | 'alternating' | 'rest';
  of: number | null;
  /** An earlier transfer with the same data, in all frames that could be compared. */
  sameAs: number | null;
  /** Good frames that came again, and were dropped. */
  repeatedFrames: number;
  /** Times that the sender began again with the same data, and got further. */
  restarts: number;
}

/** The CRC-32 of a transfer's latest good frames. */
class Fingerprints {
  private readonly slots: number[] = [];

  constructor(readonly transfer: number) {}

  add({ sequence, payload }: ReceivedFrame): void {
    this.slots[sequence % REMEMBERED_FRAMES] = lapOf(sequence) * 2 ** 32 + crc32(payload);
  }

  /** Undefined for a frame that was lost, or is forgotten. */
  at(sequence: number): number | undefined {
    const slot = this.slots[sequence % REMEMBERED_FRAMES];
    return Math.floor(slot / 2 ** 32) === lapOf(sequence) ? slot % 2 ** 32 : undefined;
  }
}

function lapOf(sequence: number): number {
  return Math.floor(sequence / REMEMBERED_FRAMES);
}

/** The frames of one transfer, in order, and the gaps between them. */
export class Transfer {
  readonly summary: TransferSummary;
  /** What has not gone to the output yet. */
  readonly waiting: (ReceivedFrame | Gap)[] = [];
  /** Its frames from 0 on, heard again: repeats, or the start of another transfer. Only a later frame tells. */
  again: ReceivedFrame[] = [];
  /** The first sequence number that is neither delivered nor reported missing. */
  next = 0;
  /** The payload of every frame but the last. */
  frameBytes: number | undefined;
  isClosed = false;
  /** How many frames of any transfer had come before its latest. */
  heardAt: number;
  private readonly prints: Fingerprints;
  /** Those of the previous transfer with this tag, until a frame differs from them. */
  private earlier: Fingerprints | undefined;

  /** @param latest its latest frame, good or not */
  constructor(
    number: number,
    public latest: ReceivedFrame,
    readonly begunAt: number,
    namesake: Transfer | undefined,
  ) {
    this.heardAt = begunAt;
    this.prints = new Fingerprints(number);
    this.earlier = namesake?.prints;
    this.summary = {
      transfer: number,
      tag: latest.transferTag,
      outputOffset: 0,
      bytes: 0,
      frames: 0,
      whole: false,
      kind: 'separate',
      of: null,
      sameAs: null,
      repeatedFrames: 0,
      restarts: 0,
    };
  }

  /** Whether it has this very frame already. Of a failed frame only the header can be compared. */
  has({ sequence, last, length, ok, payload }: ReceivedFrame): boolean {
    const print = this.prints.at(sequence);
    const isLast = this.latest.last && sequence === this.latest.sequence;
    if (print === undefined || last !== isLast) return false;
    return length === (isLast ? this.latest.length : this.frameBytes) && (!ok || print === crc32(payload));
  }

  add(frame: ReceivedFrame): void {
    const { summary } = this;
    this.latest = frame;
    if (!frame.last) this.frameBytes = frame.length;
    if (!frame.ok) return;
    if (frame.sequence > this.next) this.loseUpTo(frame.sequence - 1);
    this.next = frame.sequence + 1;
    this.waiting.push(frame);
    this.prints.add(frame);
    this.compare(frame.sequence);
    summary.frames++;
    summary.bytes += frame.length;
    summary.whole = frame.last && summary.frames === this.next;
    if (frame.last) this.close();
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.earlier = undefined;
    const { ok, last, sequence } = this.latest;
    if (!(ok && last)) this.loseUpTo(last ? sequence : null);
  }

  private compare(sequence: number): void {
    const print = this.earlier?.at(sequence);
    if (print === undefined) return;
    if (print !== this.prints.at(sequence)) this.earlier = undefined;
    this.summary.sameAs = this.earlier?.transfer ?? null;
  }

  private loseUpTo(lastSequence: number | null): void {
    const { next, frameBytes, latest } = this;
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
    const { transfer } = this.summary;
    this.waiting.push({ transfer, firstSequence: next, lastSequence, byteOffset: bytesIn(next), byteCount });
  }
}

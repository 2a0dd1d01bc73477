// docs/transfers.md gives the rules.
import type { Gap } from './gap.js';
import { OutputQueue } from './output-queue.js';
import type { ReceivedFrame, ReceiverCounts } from './receiver/received-frame.js';
import { canFollow, isMisread, repeats, resumes } from './succession.js';
import { REMEMBERED_FRAMES, Transfer, type TransferSummary } from './transfer.js';

const LISTED_TRANSFERS = 10_000;
/** Of payload, in all frames that are held back. */
const MOST_HELD_BYTES = 16 * 2 ** 20;

/**
 * Decides which frames continue the data, and reports every gap in it. Anything that could be another
 * transfer is taken as one, so that two transfers are never spliced in silence.
 */
export class Reassembler {
  /** How many transfers have begun. */
  transfers = 0;
  /** Good frames that came again, and were dropped. */
  repeatedFrames = 0;
  /** Of the first 10,000 transfers. They are final after `end`. */
  readonly summaries: TransferSummary[] = [];
  private readonly queue: OutputQueue;
  /** The latest transfer with each tag. */
  private readonly byTag = new Map<number, Transfer>();
  private latest: ReceivedFrame | undefined;
  /** A failed frame's header has passed only a 12-bit check, so it waits for the next frame's verdict. */
  private suspect: ReceivedFrame | undefined;
  private delivered: ReceivedFrame | undefined;
  private heard = 0;

  /**
   * @param onData takes every frame of the output, in order, from `accept` and `end`. With it frames can be held
   *   back, to join a restart to its first attempt and to part transfers that alternate. Without it, each of those
   *   ends a transfer with a gap.
   * @param samplesPerChip of the input, to tell how many frames could have been lost between two that were held
   */
  constructor(
    private readonly onGap: (gap: Gap) => void,
    private readonly onData?: (frame: ReceivedFrame) => void,
    private readonly samplesPerChip = 2,
  ) {
    this.queue = new OutputQueue(onGap, (frame) => {
      this.delivered = frame;
      onData?.(frame);
    });
  }

  get hasHeard(): boolean {
    return this.heard > 0 || this.suspect !== undefined;
  }

  /** Whether a transfer has begun and is not over. */
  get isWaiting(): boolean {
    return this.queue.transfers.length > 0;
  }

  /** Whether the frame's payload comes next in the output. */
  accept(frame: ReceivedFrame): boolean {
    if (frame.packet) return false;
    const { suspect, latest } = this;
    this.suspect = frame.ok ? undefined : frame;
    this.delivered = undefined;
    if (suspect && !(latest && isMisread(latest, suspect, frame))) this.take(suspect);
    if (frame.ok) this.take(frame);
    return this.delivered === frame;
  }

  /** Ends the input. If no gap has been reported by then, everything that was heard has been delivered. */
  end({ unreadableHeaders = 0, unsupportedFrames = 0 }: Partial<ReceiverCounts> = {}): void {
    const { queue } = this;
    if (this.suspect) this.take(this.suspect);
    for (const transfer of queue.transfers) transfer.close();
    this.advance();
    const everything = { firstSequence: 0, lastSequence: null, byteCount: null };
    if (this.transfers === 0) this.onGap({ transfer: 0, ...everything, byteOffset: 0 });
    else if (queue.gaps === 0 && unreadableHeaders + unsupportedFrames > 0) {
      this.onGap({ transfer: null, ...everything, byteOffset: null });
    }
  }

  private take(frame: ReceivedFrame): void {
    const known = this.byTag.get(frame.transferTag);
    this.latest = frame;
    this.heard++;
    if (!known || !this.setAside(known, frame)) this.place(frame);
    this.advance();
  }

  /** Whether the frame has been here before. If so it is dropped, or held as part of a possible restart. */
  private setAside(known: Transfer, frame: ReceivedFrame): boolean {
    const previous = known.again.at(-1);
    if (repeats(previous ?? known.latest, frame)) this.drop(known, [frame]);
    else if (!known.has(frame)) return false;
    else if (frame.sequence === 0) {
      if (known.isClosed || !this.mayHold()) return false;
      this.drop(known, known.again);
      known.again = [frame];
    } else if (previous && frame.sequence >= previous.sequence) {
      if (!this.mayHold()) return false;
      if (!previous.ok && frame.sequence === previous.sequence) known.again.pop();
      known.again.push(frame);
    } else if (frame.ok || !known.isClosed) this.drop(known, [frame]);
    else return false;
    if (!known.isClosed) known.heardAt = this.heard;
    return true;
  }

  private place(frame: ReceivedFrame): void {
    const known = this.byTag.get(frame.transferTag);
    const transfer = (known && !known.isClosed && this.sequelIn(known, frame)) || this.begin(frame);
    transfer.heardAt = this.heard;
    transfer.add(frame);
  }

  /** The transfer that the frame goes on with: `known`, or a new one made of the frames that it held. */
  private sequelIn(known: Transfer, frame: ReceivedFrame): Transfer | undefined {
    const again = known.again.splice(0);
    if (again.length > 0 && resumes(known.latest, known.next, again, frame, this.samplesPerChip)) {
      if (again.length === known.next) known.summary.restarts++;
      this.drop(known, again);
      return known;
    }
    if (again.length > 0 && canFollow(again[again.length - 1], frame)) {
      const transfer = this.begin(again[0]);
      for (const held of again) transfer.add(held);
      return transfer;
    }
    this.drop(known, again);
    return canFollow(known.latest, frame) ? known : undefined;
  }

  private begin(frame: ReceivedFrame): Transfer {
    const known = this.byTag.get(frame.transferTag);
    const transfer = new Transfer(this.transfers++, frame, this.heard, known);
    if (known && frame.sequence > 0 && frame.sequence === known.next && canFollow(known.latest, frame)) {
      transfer.next = known.next;
      transfer.summary.kind = 'rest';
      transfer.summary.of = known.summary.of ?? known.summary.transfer;
    }
    // Frames of two transfers with one tag could not be told apart.
    known?.close();
    this.byTag.set(frame.transferTag, transfer);
    this.queue.add(transfer);
    if (this.summaries.length < LISTED_TRANSFERS) this.summaries.push(transfer.summary);
    return transfer;
  }

  private drop({ summary }: Transfer, frames: readonly ReceivedFrame[]): void {
    const count = frames.filter(({ ok }) => ok).length;
    summary.repeatedFrames += count;
    this.repeatedFrames += count;
  }

  private advance(): void {
    const open = this.queue.transfers.filter(({ again }) => again.length > 0);
    this.queue.advance(this.heard, () => this.mayHold());
    for (const transfer of open) if (transfer.isClosed) this.drop(transfer, transfer.again.splice(0));
  }

  private mayHold(): boolean {
    let [frames, bytes] = [0, 0];
    for (const transfer of this.queue.transfers) {
      const held = transfer.waiting.length + transfer.again.length;
      frames += held;
      bytes += held * (transfer.frameBytes ?? 0);
    }
    return this.onData !== undefined && frames <= REMEMBERED_FRAMES && bytes < MOST_HELD_BYTES;
  }
}

import { InputError } from '../errors.js';
import { crc32 } from './body.js';
import type { FrameContents } from './frame.js';
import { TRANSFER_IDS } from './header.js';

/** Cuts one transfer into frames. A full frame waits for the next byte or the end, to learn if it is the last. */
export class Framer {
  /** Whether the last frame has been taken. */
  finished = false;
  private queue = new Uint8Array(0);
  private head = 0;
  private tail = 0;
  private sequence = 0;
  private transfer = 0;
  private ended = false;

  constructor(private readonly frameBytes: number) {}

  write(bytes: Uint8Array): void {
    if (!(bytes instanceof Uint8Array)) throw new InputError('data must be a Uint8Array');
    if (this.ended) throw new InputError('cannot write after the end of the transfer');
    if (this.tail + bytes.length > this.queue.length) {
      const queued = this.queue.subarray(this.head, this.tail);
      this.queue = new Uint8Array(2 * queued.length + bytes.length);
      this.queue.set(queued);
      this.head = 0;
      this.tail = queued.length;
    }
    this.queue.set(bytes, this.tail);
    this.tail += bytes.length;
  }

  end(): void {
    this.ended = true;
  }

  next(): FrameContents | undefined {
    const last = this.tail - this.head <= this.frameBytes;
    if (this.finished || (last && !this.ended)) return undefined;
    this.finished = last;
    const payload = this.queue.slice(this.head, last ? this.tail : this.head + this.frameBytes);
    this.head += payload.length;
    // Taken from the data, not from chance, so that the same file always gives the same samples.
    if (this.sequence === 0) this.transfer = crc32(payload) % TRANSFER_IDS;
    return { transfer: this.transfer, sequence: this.sequence++, last, payload };
  }
}

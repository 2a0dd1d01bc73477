import { InputError } from '../errors.js';
import { crc32, type FrameContents } from './frame.js';
import { TRANSFER_IDS } from './header.js';

/** Cuts one transfer into frames. A full frame waits for the next byte or the end, to learn if it is the last. */
export class Framer {
  private readonly queue: Uint8Array[] = [];
  private queuedBytes = 0;
  private sequence = 0;
  private transfer = 0;
  private ended = false;
  private finished = false;

  constructor(private readonly frameBytes: number) {}

  write(bytes: Uint8Array): void {
    if (!(bytes instanceof Uint8Array)) throw new InputError('data must be a Uint8Array');
    if (this.ended) throw new InputError('cannot write after the end of the transfer');
    if (bytes.length > 0) this.queue.push(new Uint8Array(bytes));
    this.queuedBytes += bytes.length;
  }

  end(): void {
    this.ended = true;
  }

  next(): FrameContents | undefined {
    const last = this.queuedBytes <= this.frameBytes;
    if (this.finished || (last && !this.ended)) return undefined;
    this.finished = last;
    const payload = this.take(Math.min(this.frameBytes, this.queuedBytes));
    // Taken from the data, not from chance, so that the same file always gives the same samples.
    if (this.sequence === 0) this.transfer = crc32(payload) % TRANSFER_IDS;
    return { transfer: this.transfer, sequence: this.sequence++, last, payload };
  }

  private take(count: number): Uint8Array {
    const bytes = new Uint8Array(count);
    for (let filled = 0; filled < count; ) {
      const part = this.queue[0].subarray(0, count - filled);
      bytes.set(part, filled);
      filled += part.length;
      if (part.length === this.queue[0].length) this.queue.shift();
      else this.queue[0] = this.queue[0].subarray(part.length);
    }
    this.queuedBytes -= count;
    return bytes;
  }
}

import { fstatSync, open, read, readSync, type Stats } from 'node:fs';
import { Socket } from 'node:net';
import { addAbortSignal, type Readable } from 'node:stream';
import { promisify } from 'node:util';
import { InputError, quote } from '../errors.js';
import { causeOf } from './system-error.js';
import { TurnTaker } from './turn-taker.js';

const PAGE_BYTES = 1 << 16;
const CHUNK_BYTES = 1 << 18;
const STDIN = 0;

/** A part of a file, in bytes. */
export interface Extent {
  start: number;
  size: number;
}

/** A large array starts 16 bytes into a page, and AMD's processors take four times as long to read a file into that. */
function alignedChunk(): Uint8Array {
  const pages = CHUNK_BYTES / PAGE_BYTES;
  return new Uint8Array(new WebAssembly.Memory({ initial: pages, maximum: pages }).buffer);
}

/** A file, a pipe or standard input. It stays open until the command ends. */
export class Input {
  /** Unknown for a pipe. */
  readonly size: number | undefined;

  private constructor(
    /** As messages name it. */
    readonly label: string,
    readonly stats: Stats,
    private readonly descriptor: number,
  ) {
    this.size = stats.isFile() ? stats.size : undefined;
  }

  /** `-` is standard input. */
  static async open(path: string): Promise<Input> {
    const label = path === '-' ? 'standard input' : quote(path);
    try {
      const descriptor = path === '-' ? STDIN : await promisify(open)(path, 'r');
      const stats = fstatSync(descriptor);
      if (stats.isDirectory()) throw new Error('it is a folder');
      return new Input(label, stats, descriptor);
    } catch (error) {
      throw new InputError(`cannot read ${label}: ${causeOf(error)}`);
    }
  }

  /** Reads to the end, or until `stop`. A chunk may be overwritten by the next. */
  async *chunks(stop?: AbortSignal, extent?: Extent): AsyncGenerator<Uint8Array> {
    try {
      const stream = this.asStream();
      if (stream) yield* stop ? addAbortSignal(stop, stream) : stream;
      else yield* this.fileChunks(stop, extent);
    } catch (error) {
      if (!stop?.aborted) throw new InputError(`cannot read ${this.label}: ${causeOf(error)}`);
    }
  }

  /** Shorter than `size` where the file ends first. */
  async readExtent(extent: Extent): Promise<Buffer> {
    const parts: Buffer[] = [];
    for await (const chunk of this.chunks(undefined, extent)) parts.push(Buffer.from(chunk));
    return Buffer.concat(parts);
  }

  /** A plain read of an idle pipe could not be interrupted. */
  private asStream(): Readable | undefined {
    if (this.stats.isFile()) return undefined;
    if (this.descriptor === STDIN) return process.stdin;
    return this.stats.isFIFO()
      ? new Socket({ fd: this.descriptor, readable: true, writable: false })
      : undefined;
  }

  private async *fileChunks(stop?: AbortSignal, extent?: Extent): AsyncGenerator<Uint8Array> {
    const size = extent?.size ?? Number.POSITIVE_INFINITY;
    const isLong = Math.min(size, this.size ?? 0) > CHUNK_BYTES;
    const buffer = isLong ? alignedChunk() : new Uint8Array(Math.min(CHUNK_BYTES, size));
    const turns = new TurnTaker();
    for (let done = 0; done < size && !stop?.aborted; ) {
      const length = Math.min(buffer.length, size - done);
      const position = extent ? extent.start + done : null;
      // A device may keep a read waiting. A file does not, and the trip to another thread costs more than the read.
      const bytesRead = this.stats.isFile()
        ? readSync(this.descriptor, buffer, 0, length, position)
        : (await promisify(read)(this.descriptor, buffer, 0, length, position)).bytesRead;
      if (bytesRead === 0) return;
      done += bytesRead;
      yield buffer.subarray(0, bytesRead);
      await turns.giveWay();
    }
  }
}

import { closeSync, fstatSync, open, read, readSync, type Stats } from 'node:fs';
import { Socket } from 'node:net';
import { promisify } from 'node:util';
import { InputError, quote } from '../errors.js';
import { MAX_METADATA_BYTES, METADATA_LIMIT } from './limits.js';
import { Pipe } from './pipe.js';
import { causeOf } from './system-error.js';
import { TurnTaker } from './turn-taker.js';

const PAGE_BYTES = 1 << 16;
const CHUNK_BYTES = 1 << 18;
const STDIN = 0;
const STDOUT = 1;

/** A part of a file, in bytes. The size may be infinite. */
export interface Extent {
  start: number;
  size: number;
}

/** A large array starts 16 bytes into a page, and AMD's processors take four times as long to read a file into that. */
function alignedChunk(): Uint8Array {
  const pages = CHUNK_BYTES / PAGE_BYTES;
  return new Uint8Array(new WebAssembly.Memory({ initial: pages, maximum: pages }).buffer);
}

export function isSameFile(a: Stats, b: Stats): boolean {
  return a.dev === b.dev && a.ino === b.ino;
}

async function* within(chunks: AsyncIterable<Uint8Array>, { start, size }: Extent) {
  let at = 0;
  for await (const chunk of chunks) {
    if (at + chunk.length > start) yield chunk.subarray(Math.max(0, start - at), start + size - at);
    at += chunk.length;
    if (at >= start + size) return;
  }
}

/** A file, a pipe or standard input. */
export class Input {
  /** Unknown for a pipe. */
  readonly size: number | undefined;
  /** A plain read of an idle pipe could not be interrupted. */
  readonly isPipe: boolean;
  private startedPipe: Pipe | undefined;
  private closed = false;

  private constructor(
    /** As messages name it. */
    readonly label: string,
    readonly stats: Stats,
    private readonly descriptor: number,
  ) {
    this.size = stats.isFile() ? stats.size : undefined;
    this.isPipe = stats.isFIFO() || (descriptor === STDIN && !stats.isFile());
  }

  /** `-` is standard input. */
  static async open(path: string): Promise<Input> {
    const label = path === '-' ? 'standard input' : quote(path);
    let input: Input;
    try {
      const descriptor = path === '-' ? STDIN : await promisify(open)(path, 'r');
      const stats = fstatSync(descriptor);
      if (stats.isDirectory()) throw new Error('it is a folder');
      input = new Input(label, stats, descriptor);
    } catch (error) {
      throw new InputError(`cannot read ${label}: ${causeOf(error)}`);
    }
    // Checked here, because any command may print, whether or not it names an output.
    if (input.stats.isFile() && isSameFile(input.stats, fstatSync(STDOUT))) {
      throw new InputError(`standard output is also the input, ${label}; redirect it elsewhere`);
    }
    return input;
  }

  /** Reads to the end, or until `stop`. A chunk may be overwritten by the next. */
  async *chunks(stop?: AbortSignal, extent?: Extent): AsyncGenerator<Uint8Array> {
    try {
      if (!this.isPipe) yield* this.fileChunks(stop, extent);
      else yield* extent ? within(this.pipe.chunks(stop), extent) : this.pipe.chunks(stop);
    } catch (error) {
      if (!stop?.aborted) throw this.failure(error);
    }
  }

  /** Undefined if there is more than `mostBytes`. */
  async readAll(mostBytes: number): Promise<Buffer | undefined> {
    const parts: Buffer[] = [];
    let length = 0;
    for await (const chunk of this.chunks()) {
      length += chunk.length;
      if (Math.max(length, this.size ?? 0) > mostBytes) return undefined;
      parts.push(Buffer.from(chunk));
    }
    return Buffer.concat(parts);
  }

  /** Shorter than `size` where the input ends first. A pipe keeps all up to there, to give it again. */
  async readExtent({ start, size }: Extent): Promise<Buffer> {
    try {
      if (this.isPipe) {
        if (start + size > MAX_METADATA_BYTES) throw new Error(`its header is larger than ${METADATA_LIMIT}`);
        return Buffer.from((await this.pipe.peek(start + size)).subarray(start, start + size));
      }
      const bytes = Buffer.alloc(Math.max(0, Math.min(size, (this.size ?? 0) - start)));
      return bytes.length > 0
        ? bytes.subarray(0, readSync(this.descriptor, bytes, 0, bytes.length, start))
        : bytes;
    } catch (error) {
      throw this.failure(error);
    }
  }

  /** Needed only where a pipe that is not read to its end would keep the command alive. */
  close(): void {
    if (this.startedPipe) this.startedPipe.close();
    else if (!this.closed && this.descriptor !== STDIN) closeSync(this.descriptor);
    this.closed = true;
  }

  private get pipe(): Pipe {
    const { descriptor: fd } = this;
    this.startedPipe ??= new Pipe(
      fd === STDIN ? process.stdin : new Socket({ fd, readable: true, writable: false }),
    );
    return this.startedPipe;
  }

  private failure(error: unknown): InputError {
    return new InputError(`cannot read ${this.label}: ${causeOf(error)}`);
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

import { closeSync, mkdtempSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeAll, writeFailure } from '../output.js';

const PIECE_BYTES = 1 << 16;

function openNameless(parent: string): number {
  const folder = mkdtempSync(join(parent, '.bentwave-'));
  try {
    return openSync(join(folder, 'spool'), 'w+');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Text that waits on disk, in a file that has no name and so cannot be left behind. */
export class Spool {
  size = 0;
  private descriptor: number | undefined;

  /** The file goes into `folder`, if it can: the system's temporary one may be memory. */
  constructor(
    private readonly folder: string,
    private readonly label: string,
  ) {}

  /** Adds all of the text, or none. */
  add(text: string): void {
    const bytes = Buffer.from(text);
    try {
      this.descriptor ??= this.open();
      writeAll(this.descriptor, bytes, this.size);
    } catch (error) {
      throw writeFailure(this.label, error);
    }
    this.size += bytes.length;
  }

  /** A piece is overwritten by the next. */
  *pieces(): Generator<{ bytes: Uint8Array; position: number }> {
    const buffer = new Uint8Array(PIECE_BYTES);
    for (let position = 0; this.descriptor !== undefined && position < this.size; position += PIECE_BYTES) {
      const length = readSync(
        this.descriptor,
        buffer,
        0,
        Math.min(PIECE_BYTES, this.size - position),
        position,
      );
      yield { bytes: buffer.subarray(0, length), position };
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private open(): number {
    try {
      return openNameless(this.folder);
    } catch {
      return openNameless(tmpdir());
    }
  }
}

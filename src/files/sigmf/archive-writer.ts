// A .sigmf archive that is a whole tar file at every moment.
//
// The metadata stands first, so that an archive cut short still opens, and has room for the first annotations.
// If more come, the full metadata is added after the samples under the same name: in tar, the later one counts.
import { basename, dirname } from 'node:path';
import { Header } from 'tar/header';
import { Output } from '../output.js';
import { wholeSampleBytes } from '../raw-writer.js';
import type { FrameMark, RecordingWriter, StoredSignal } from '../recording.js';
import { ENDINGS } from './folder.js';
import { METADATA_TAIL, MetadataText } from './metadata-text.js';
import { Spool } from './spool.js';
import { BLOCK_BYTES, padded } from './tar.js';

const METADATA_ROOM = 1 << 15;
const DATA_START = 2 * BLOCK_BYTES + METADATA_ROOM;
const END_BYTES = 2 * BLOCK_BYTES;

function headerFor(path: string, size: number): Buffer {
  const block = Buffer.alloc(BLOCK_BYTES);
  new Header({ path, size, type: 'File', mode: 0o644, mtime: new Date(0) }).encode(block);
  return block;
}

class ArchiveWriter implements RecordingWriter {
  private readonly stem: string;
  private readonly text: MetadataText;
  /** The metadata before the samples, without its tail. */
  private first: string;
  /** The full metadata, once that has outgrown its room. */
  private readonly full: Spool;

  constructor(
    private readonly output: Output,
    path: string,
    private readonly info: StoredSignal,
  ) {
    const stem = basename(path).slice(0, -ENDINGS.archive.length);
    const name = /^\w[\w.-]{0,39}$/.test(stem) ? stem : 'recording';
    this.stem = `${name}/${name}`;
    this.text = new MetadataText(info);
    this.first = this.text.head;
    this.full = new Spool(dirname(path), `the annotations of ${output.label}`);
  }

  async begin(): Promise<void> {
    const { output, stem } = this;
    const metadata = Buffer.from((this.first + METADATA_TAIL).padEnd(METADATA_ROOM));
    const dataHeader = headerFor(stem + ENDINGS.data, 0);
    await output.write(
      Buffer.concat([headerFor(stem + ENDINGS.metadata, METADATA_ROOM), metadata, dataHeader]),
    );
    this.stateSize(0);
  }

  /** The room is stated first: samples beyond the stated size would read as a damaged header. */
  async write(bytes: Uint8Array): Promise<void> {
    this.stateSize(this.output.bytesWritten - DATA_START + bytes.length);
    await this.output.write(bytes);
  }

  annotate(marks: readonly FrameMark[]): void {
    const { output, full } = this;
    for (const mark of marks) {
      const line = this.text.annotation(mark, this.first === this.text.head);
      if (full.size === 0 && this.first.length + line.length + METADATA_TAIL.length <= METADATA_ROOM) {
        output.patch(line + METADATA_TAIL, BLOCK_BYTES + this.first.length);
        this.first += line;
      } else {
        full.add(full.size === 0 ? this.first + line : line);
      }
    }
  }

  async close(): Promise<void> {
    const { output, full } = this;
    const size = wholeSampleBytes(output, this.info.format, DATA_START);
    try {
      output.resize(DATA_START + size);
      this.stateSize(size);
      if (full.size > 0) this.addFullMetadata(DATA_START + padded(size));
    } finally {
      full.close();
      await output.close();
    }
  }

  /** The zeros that pad the samples and end the archive are a hole, which needs no room on a full disk. */
  private stateSize(size: number): void {
    this.output.resize(DATA_START + padded(size) + END_BYTES);
    this.output.patch(headerFor(this.stem + ENDINGS.data, size), DATA_START - BLOCK_BYTES);
  }

  /** Its header comes last. Until then the zeros in that place end the archive. */
  private addFullMetadata(at: number): void {
    const { output, full } = this;
    const start = at + BLOCK_BYTES;
    const size = full.size + METADATA_TAIL.length;
    try {
      for (const { bytes, position } of full.pieces()) output.patch(bytes, start + position);
      output.patch(METADATA_TAIL, start + full.size);
      output.resize(start + padded(size) + END_BYTES);
      output.patch(headerFor(this.stem + ENDINGS.metadata, size), at);
    } catch (error) {
      output.resize(at);
      output.resize(at + END_BYTES);
      throw error;
    }
  }
}

export async function createArchive(path: string, info: StoredSignal): Promise<RecordingWriter> {
  const writer = new ArchiveWriter(await Output.open(path), path, info);
  await writer.begin();
  return writer;
}

// The chunks of a RIFF file, as recorders really write them.
import { InputError } from '../../errors.js';
import type { Extent, Input } from '../input.js';
import { MAX_WAV_CHUNKS } from '../limits.js';
import type { Warn } from '../recording.js';

const FIRST_CHUNK = 12;
const CHUNK_HEAD_BYTES = 8;
/** All that is read of a chunk that describes the samples. */
const DESCRIPTION_BYTES = 1 << 16;
/** A writer that cannot go back states a size of 0, or one near 2³¹ or 2³². */
const STREAMED_FROM = 0x7fff0000;
const FAMILIAR = /^(fmt |data|fact|auxi|ds64|LIST|JUNK|bext|id3 |ID3|TAG)/;

interface WavChunks {
  bigEndian: boolean;
  format?: Buffer;
  auxi?: Buffer;
  /** What follows the type of our own LIST chunk. */
  own?: Buffer;
  data?: Extent;
}

export const OWN_LIST_TYPE = 'bntw';

class ChunkWalker {
  readonly found: WavChunks;
  /** From RF64's `ds64`. */
  private longDataSize: number | undefined;

  constructor(
    private readonly file: Input,
    bigEndian: boolean,
    private readonly warn: Warn,
  ) {
    this.found = { bigEndian };
  }

  async walk(): Promise<void> {
    const { file, found } = this;
    for (let at = FIRST_CHUNK, count = 0; at < (file.size ?? Number.POSITIVE_INFINITY); count++) {
      const head = await this.headAt(at);
      if (!head || (found.data && count >= MAX_WAV_CHUNKS)) return;
      if (count >= MAX_WAV_CHUNKS) {
        throw new InputError(`${file.label} has no samples within the limit of ${MAX_WAV_CHUNKS} WAV chunks`);
      }
      const chunk = { start: at + CHUNK_HEAD_BYTES, size: head.size };
      if (head.id === 'data' && !found.data) {
        chunk.size = await this.sizeOfData(chunk);
        found.data = chunk;
        if (file.isPipe) return;
      } else {
        await this.keep(head.id, chunk);
      }
      at = await this.after(chunk);
    }
  }

  private async headAt(start: number): Promise<{ id: string; size: number } | undefined> {
    const bytes = await this.file.readExtent({ start, size: CHUNK_HEAD_BYTES });
    if (bytes.length < CHUNK_HEAD_BYTES) return undefined;
    const size = this.found.bigEndian ? bytes.readUInt32BE(4) : bytes.readUInt32LE(4);
    return { id: bytes.toString('latin1', 0, 4), size };
  }

  /** A chunk of odd size is followed by a byte of padding, which some writers forget. */
  private async after({ start, size }: Extent): Promise<number> {
    const end = start + size;
    return size % 2 === 1 && !FAMILIAR.test((await this.headAt(end))?.id ?? '') ? end + 1 : end;
  }

  private async keep(id: string, { start, size }: Extent): Promise<void> {
    if (!['fmt ', 'auxi', 'ds64', 'LIST'].includes(id)) return;
    const { found } = this;
    const bytes = await this.file.readExtent({ start, size: Math.min(size, DESCRIPTION_BYTES) });
    if (id === 'fmt ') found.format ??= bytes;
    if (id === 'auxi') found.auxi ??= bytes;
    if (id === 'ds64' && bytes.length >= 16) this.longDataSize = Number(bytes.readBigUInt64LE(8));
    if (id === 'LIST' && bytes.toString('latin1', 0, 4) === OWN_LIST_TYPE) found.own ??= bytes.subarray(4);
  }

  private async sizeOfData({ start, size: stated }: Extent): Promise<number> {
    const { file, longDataSize, warn } = this;
    const size = stated === 0xffffffff ? (longDataSize ?? stated) : stated;
    const mayBeStreamed = size === 0 || (size === stated && size >= STREAMED_FROM) || size >= 2 ** 62;
    if (file.size === undefined) return mayBeStreamed ? Number.POSITIVE_INFINITY : size;
    const held = file.size - start;
    if (size > held && !mayBeStreamed)
      warn(`${file.label} is shorter than its header says: it was cut short.`);
    if (size >= held) return held;
    if (await this.isChunkOrEnd(await this.after({ start, size }), file.size)) return size;
    // The writer was killed before it could state the size, or let it wrap at 4 GiB.
    if (!mayBeStreamed) warn(`${file.label} is longer than its header says, and is read to its end.`);
    return held;
  }

  private async isChunkOrEnd(at: number, end: number): Promise<boolean> {
    const head = await this.headAt(at);
    if (!head || FAMILIAR.test(head.id)) return true;
    return /^(?!RIFF)[ -~]{4}$/.test(head.id) && at + CHUNK_HEAD_BYTES + head.size <= end;
  }
}

/** On a pipe, only those before the samples. */
export async function readChunks(file: Input, warn: Warn): Promise<WavChunks> {
  const form = (await file.readExtent({ start: 0, size: 4 })).toString('latin1');
  const walker = new ChunkWalker(file, form === 'RIFX', warn);
  await walker.walk();
  return walker.found;
}

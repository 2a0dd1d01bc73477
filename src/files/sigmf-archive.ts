// A .sigmf archive is a tar file. Its members are read in place, so no name in it ever becomes a path.
import { basename } from 'node:path';
import { Header } from 'tar/header';
import { Pax } from 'tar/pax';
import { InputError } from '../errors.js';
import type { Extent, Input } from './input.js';
import { Output } from './output.js';
import type { RecordingWriter } from './recording.js';

const BLOCK_BYTES = 512;
const MAX_PAX_BYTES = 65536;

function padded(size: number): number {
  return Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;
}

async function* membersOf(archive: Input): AsyncGenerator<Extent & { name: string }> {
  let overrides: { path?: string; size?: number } = {};
  for (let at = 0; at + BLOCK_BYTES <= (archive.size ?? 0); ) {
    const block = await archive.readExtent({ start: at, size: BLOCK_BYTES });
    if (block.every((byte) => byte === 0)) return;
    const header = parseHeader(block);
    const size = overrides.size ?? header?.size ?? 0;
    if (!header || !Number.isSafeInteger(size) || size < 0) {
      throw new InputError(
        `${archive.label} is not an uncompressed tar archive, or is damaged at byte ${at}`,
      );
    }
    const start = at + BLOCK_BYTES;
    if (header.type === 'File' || header.type === 'OldFile')
      yield { name: overrides.path ?? header.path ?? '', start, size };
    overrides = {};
    if (header.type === 'ExtendedHeader' || header.type === 'NextFileHasLongPath') {
      const text = (await archive.readExtent({ start, size: Math.min(size, MAX_PAX_BYTES) })).toString();
      overrides = header.type === 'ExtendedHeader' ? Pax.parse(text) : { path: text.split('\0')[0] };
    }
    at = start + padded(size);
  }
}

function parseHeader(block: Buffer): Header | undefined {
  try {
    const header = new Header(block);
    return header.cksumValid ? header : undefined;
  } catch {
    return undefined;
  }
}

export async function findRecording(archive: Input): Promise<{ metadata: Extent; data: Extent }> {
  const find = { meta: [] as Extent[], data: [] as Extent[] };
  for await (const member of membersOf(archive)) {
    const name = basename(String(member.name)).toLowerCase();
    // macOS adds a `._NAME` beside each file that it archives.
    if (name.startsWith('._')) continue;
    if (name.endsWith('.sigmf-meta')) find.meta.push(member);
    if (name.endsWith('.sigmf-data')) find.data.push(member);
    if (find.meta.length > 1 || find.data.length > 1) {
      throw new InputError(`${archive.label} holds several recordings; unpack it with tar and name one`);
    }
  }
  if (find.meta.length === 0 || find.data.length === 0) {
    throw new InputError(
      `${archive.label} is no SigMF archive: it needs a .sigmf-meta and a .sigmf-data file`,
    );
  }
  return { metadata: find.meta[0], data: find.data[0] };
}

function headerFor(path: string, size: number): Buffer {
  const block = Buffer.alloc(BLOCK_BYTES);
  new Header({ path, size, type: 'File', mode: 0o644, mtime: new Date(0) }).encode(block);
  return block;
}

/** The largest size that a plain tar header holds. */
const OPEN_ENDED_SIZE = 8 ** 11 - 1;

/** The metadata goes first and the samples claim to run on until `close`, so an archive cut short still opens. */
export async function createArchive(path: string, metadata: string): Promise<RecordingWriter> {
  const stem = basename(path).slice(0, -'.sigmf'.length);
  const name = /^\w[\w.-]{0,39}$/.test(stem) ? stem : 'recording';
  const dataPath = `${name}/${name}.sigmf-data`;
  const text = Buffer.from(metadata);
  const head = Buffer.concat(
    [headerFor(`${name}/${name}.sigmf-meta`, text.length), text],
    BLOCK_BYTES + padded(text.length),
  );
  const output = await Output.open(path);
  await output.write(Buffer.concat([head, headerFor(dataPath, OPEN_ENDED_SIZE)]));
  let size = 0;
  return {
    async write(bytes) {
      await output.write(bytes);
      size += bytes.length;
    },
    async close() {
      await output.write(headerFor(dataPath, size), head.length);
      await output.write(Buffer.alloc(padded(size) - size + 2 * BLOCK_BYTES));
      await output.close();
    },
  };
}

// The members of a tar file. They are read in place, so no name in it ever becomes a path on disk.
import { posix } from 'node:path';
import { Header } from 'tar/header';
import { Pax } from 'tar/pax';
import { InputError } from '../../errors.js';
import type { Extent, Input } from '../input.js';
import { MAX_ENTRIES, MAX_METADATA_BYTES, METADATA_LIMIT } from '../limits.js';
import type { Warn } from '../recording.js';

export const BLOCK_BYTES = 512;
/** All that is read of a header that describes the next member. */
const MAX_PREFACE_BYTES = 65536;
const FILE_TYPES = ['File', 'OldFile', 'ContiguousFile'];
const PREFACE_TYPES = [
  'ExtendedHeader',
  'OldExtendedHeader',
  'NextFileHasLongPath',
  'NextFileHasLongLinkpath',
];

/** A file's bytes, the path that a link leads to, or a file stored without its holes. */
export type Member = { extent: Extent } | { target: string } | { sparse: true };

interface Preface {
  path?: string;
  linkpath?: string;
  size?: number;
  sparse?: boolean;
}

export function padded(size: number): number {
  return Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;
}

function parseHeader(block: Buffer): Header | undefined {
  try {
    const header = new Header(block);
    return header.cksumValid ? header : undefined;
  } catch {
    return undefined;
  }
}

function parsePreface(type: string, text: string): Preface {
  if (type === 'NextFileHasLongPath') return { path: text.split('\0')[0] };
  if (type === 'NextFileHasLongLinkpath') return { linkpath: text.split('\0')[0] };
  const { path, linkpath, size } = Pax.parse(text);
  const [, sparseName] = / GNU\.sparse\.name=(.*)/.exec(text) ?? [];
  return { path: sparseName ?? path, linkpath, size, sparse: text.includes(' GNU.sparse.') };
}

function memberOf(header: Header, preface: Preface, path: string, extent: Extent): Member | undefined {
  if (preface.sparse || header.type === 'SparseFile') return { sparse: true };
  if (FILE_TYPES.includes(header.type)) return { extent };
  const target = String(preface.linkpath ?? header.linkpath ?? '');
  if (header.type === 'Link') return { target: posix.join('.', target) };
  if (header.type !== 'SymbolicLink') return undefined;
  return { target: posix.isAbsolute(target) ? target : posix.join(posix.dirname(path), target) };
}

/** By path. As when it is unpacked, a later member replaces an earlier one, unless the later is cut short. */
export async function readMembers(archive: Input, warn: Warn): Promise<Map<string, Member>> {
  const { label, size: end = 0 } = archive;
  const members = new Map<string, Member>();
  let preface: Preface = {};
  let nameBytes = 0;
  for (let at = 0, count = 0; at === 0 || at + BLOCK_BYTES <= end; ) {
    const block = await archive.readExtent({ start: at, size: BLOCK_BYTES });
    if (block.every((byte) => byte === 0)) break;
    const header = parseHeader(block);
    const isPreface = PREFACE_TYPES.includes(header?.type ?? '');
    const size = (isPreface ? undefined : preface.size) ?? header?.size ?? 0;
    if (!header || !Number.isSafeInteger(size) || size < 0) {
      if (at === 0) throw new InputError(`${label} is not an uncompressed tar archive`);
      warn(`${label} is damaged at byte ${at}. What follows is not read.`);
      break;
    }
    const start = at + BLOCK_BYTES;
    const isCut = start + size > end;
    if (isPreface) {
      const bytes = await archive.readExtent({ start, size: Math.min(size, MAX_PREFACE_BYTES) });
      preface = { ...preface, ...parsePreface(header.type, bytes.toString()) };
      nameBytes += BLOCK_BYTES / 8 + bytes.length;
    } else {
      const path = posix.join('.', String(preface.path ?? header.path ?? ''));
      const member = memberOf(header, preface, path, { start, size });
      if (member && !(isCut && members.has(path))) members.set(path, member);
      preface = {};
      count++;
    }
    if (count > MAX_ENTRIES)
      throw new InputError(`${label} has more members than the limit of ${MAX_ENTRIES}`);
    if (nameBytes > MAX_METADATA_BYTES) throw new InputError(`the names in ${label} pass ${METADATA_LIMIT}`);
    if (isCut) warn(`${label} ends inside one of its files: it was cut short.`);
    at = start + padded(size);
  }
  return members;
}

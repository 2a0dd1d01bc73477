// A SigMF recording goes by its metadata, its dataset, their stem, or the archive or collection that holds it.
import { statSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import type { ReadRequest, Recording } from '../recording.js';
import { diskFolder, ENDINGS, type Folder, findName, stemOf } from './folder.js';
import { fieldOf, readSigmfJson } from './json.js';
import { openLoneDataset, openRecording, otherHalf, placeOf } from './reader.js';

export function namesSigmf(path: string): boolean {
  return Object.values(ENDINGS).some((ending) => stemOf(path, ending) !== undefined);
}

/** Metadata beside a file of any other name, which claims it as its non-conforming dataset. */
async function metadataClaiming(folder: Folder, name: string): Promise<string | undefined> {
  for (const candidate of [basename(name, extname(name)), name].map((stem) =>
    findName(folder, stem, ENDINGS.metadata),
  )) {
    if (!candidate) continue;
    try {
      const part = await folder.openInside(candidate);
      const json = await readSigmfJson(part, 'metadata', () => {}).finally(() => part.file.close());
      if (fieldOf(fieldOf(json, 'global'), 'core:dataset') === name) return candidate;
    } catch {
      // Nobody asked for that file, so it must not keep this one from being read.
    }
  }
  return undefined;
}

function isThere(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The metadata, archive or collection that `path` stands for, if it stands for one. */
async function leadingName(folder: Folder, path: string): Promise<string | undefined> {
  const name = basename(path);
  if (stemOf(name, ENDINGS.data) !== undefined) return otherHalf(folder, name, ENDINGS.metadata);
  if (namesSigmf(name)) return name;
  if (isThere(path)) return metadataClaiming(folder, name);
  const endings = [ENDINGS.metadata, ENDINGS.archive, ENDINGS.collection];
  return endings.map((ending) => findName(folder, name, ending)).find(Boolean);
}

/** Undefined if `path` names no SigMF. */
export async function openSigmf(path: string, request: ReadRequest): Promise<Recording | undefined> {
  const folder = diskFolder(dirname(path));
  const name = await leadingName(folder, path);
  if (name === undefined) return undefined;
  if (!folder.has(name) && isThere(path))
    return openLoneDataset(await folder.open(basename(path)), path, request);
  if (stemOf(name, ENDINGS.archive) !== undefined) {
    const { file } = await folder.open(name);
    return (await import('./archive-reader.js')).openArchive(file, request);
  }
  if (stemOf(name, ENDINGS.collection) !== undefined) {
    return (await import('./collection.js')).openCollection(folder, name, request);
  }
  return openRecording(await placeOf(folder, name), request);
}

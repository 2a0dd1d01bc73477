// A .sigmf archive: recordings in any folders, and perhaps a collection at the top.
import { posix } from 'node:path';
import { InputError, quote } from '../../errors.js';
import type { Input } from '../input.js';
import type { ReadRequest, Recording, Warn } from '../recording.js';
import { checkStreamHash, chooseStream, readStreams, type Stream } from './collection.js';
import { ENDINGS, type Folder, leadsOutside, type Part, stemOf } from './folder.js';
import { openLoneDataset, openRecording, placeOf } from './reader.js';
import { type Member, readMembers } from './tar.js';

/** Links in a row; more are taken for a loop. */
const MAX_LINKS = 16;

class Archive {
  constructor(
    private readonly file: Input,
    private readonly members: ReadonlyMap<string, Member>,
  ) {}

  /** macOS adds a `._NAME` beside each file that it archives. */
  pathsEnding(ending: string): string[] {
    const paths = [...this.members.keys()];
    return paths.filter(
      (path) => stemOf(path, ending) !== undefined && !posix.basename(path).startsWith('._'),
    );
  }

  async open(path: string): Promise<Part> {
    const label = `${quote(path)} of ${this.file.label}`;
    let member = this.members.get(path);
    for (let links = 0; member && 'target' in member && links < MAX_LINKS; links++) {
      if (/^(\/|\.\.(\/|$))/.test(member.target)) throw leadsOutside(label);
      member = this.members.get(member.target);
    }
    if (member && 'extent' in member) return { label, file: this.file, extent: member.extent };
    if (member && 'sparse' in member) throw new InputError(`${label} is stored sparse; unpack it with tar`);
    throw new InputError(`cannot read ${label}: the archive holds no such file`);
  }

  folder(path: string): Folder {
    const open = (name: string): Promise<Part> => this.open(posix.join(path, name));
    return {
      open,
      openInside: open,
      has: (name) => this.members.has(posix.join(path, name)),
      names: () =>
        [...this.members.keys()]
          .filter((name) => posix.dirname(name) === path)
          .map((name) => posix.basename(name)),
    };
  }
}

/** Those of the collection come first, in its order. */
async function streamsOf(archive: Archive, stems: readonly string[], warn: Warn): Promise<Stream[]> {
  const collection = archive.pathsEnding(ENDINGS.collection).find((path) => !path.includes('/'));
  const listed = collection ? await readStreams(await archive.open(collection), warn) : [];
  const ranks = new Map(listed.map(({ name }, rank) => [name, rank]));
  return stems
    .map((name) => ({ name, rank: ranks.get(name) ?? ranks.get(posix.basename(name)) ?? listed.length }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ name, rank }) => ({ name, hash: listed.at(rank)?.hash }));
}

export async function openArchive(file: Input, request: ReadRequest): Promise<Recording> {
  if (file.size === undefined) {
    throw new InputError(`${file.label} is a pipe, and a SigMF archive must be a file; save it first`);
  }
  const archive = new Archive(file, await readMembers(file, request.warn));
  const paths = archive.pathsEnding(ENDINGS.metadata);
  const datasets = archive.pathsEnding(ENDINGS.data);
  if (paths.length === 0 && datasets.length === 1) {
    return openLoneDataset(await archive.open(datasets[0]), datasets[0], request);
  }
  const stems = paths.map((path) => path.slice(0, -ENDINGS.metadata.length));
  const stream = chooseStream(await streamsOf(archive, stems, request.warn), file.label, request);
  const path = paths[stems.indexOf(stream.name)];
  const place = await placeOf(archive.folder(posix.dirname(path)), posix.basename(path));
  // One of each belong together, even if one was renamed.
  if (paths.length === 1 && datasets.length === 1) {
    place.dataName = posix.relative(`/${posix.dirname(path)}`, `/${datasets[0]}`);
  }
  const recording = await openRecording(place, request);
  await checkStreamHash(stream, place.metadata, request.warn);
  return { ...recording, wasChosen: true };
}

// Several recordings under one name: a SigMF collection, and the choice of one.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { InputError, quote } from '../../errors.js';
import { A_LIST, AN_OBJECT, parseFields } from '../own-fields.js';
import type { ReadRequest, Recording, Warn } from '../recording.js';
import { checkPlainName, ENDINGS, type Folder, findName, type Part, stemOf } from './folder.js';
import { checkEntries, fieldOf, readSigmfJson } from './json.js';
import { openRecording, placeOf } from './reader.js';

const LISTED_NAMES = 8;

export interface Stream {
  /** Of a recording, without an ending. */
  name: string;
  /** Of its metadata. */
  hash?: string;
}

const streamSchema = z.union(
  [
    z.object({ name: z.string(), hash: z.string().optional() }),
    z.tuple([z.string(), z.string().optional()]).transform(([name, hash]) => ({ name, hash })),
  ],
  { error: 'a name and a hash, as an object or a list' },
);
const collectionSchema = z.object(
  { collection: z.object({ 'core:streams': z.array(streamSchema, A_LIST).default([]) }, AN_OBJECT) },
  AN_OBJECT,
);

export async function readStreams(part: Part, warn: Warn): Promise<Stream[]> {
  const json = await readSigmfJson(part, 'collection', warn);
  checkEntries(fieldOf(fieldOf(json, 'collection'), 'core:streams'), 'core:streams', part.label);
  const { collection } = parseFields(collectionSchema, json, 'the SigMF collection', part.label);
  return collection['core:streams'].map(({ name, hash }) => ({
    name: stemOf(name, ENDINGS.metadata) ?? name,
    hash,
  }));
}

/** The one that was asked for, by its whole name or the last part of it, or else the first. */
export function chooseStream(
  streams: readonly Stream[],
  label: string,
  { recording, warn }: ReadRequest,
): Stream {
  if (streams.length === 0) throw new InputError(`${label} holds no SigMF recording`);
  const names = streams.slice(0, LISTED_NAMES).map(({ name }) => quote(name));
  const list = names.join(', ') + (streams.length > LISTED_NAMES ? ', …' : '');
  if (recording === undefined) {
    if (streams.length > 1) {
      warn(
        `${label} holds ${streams.length} recordings, and the first is read. Add #recording=NAME to its name for another: ${list}.`,
      );
    }
    return streams[0];
  }
  const whole = streams.find(({ name }) => name === recording);
  const matches = whole ? [whole] : streams.filter(({ name }) => name.endsWith(`/${recording}`));
  if (matches.length === 1) return matches[0];
  const count = matches.length === 0 ? 'no recording' : 'several recordings';
  throw new InputError(`${label} holds ${count} named ${quote(recording)}; it has ${list}`);
}

/** Only a warning, since editing the metadata is what usually breaks it. */
export async function checkStreamHash(
  { hash }: Stream,
  { file, extent, label }: Part,
  warn: Warn,
): Promise<void> {
  if (!hash) return;
  const actual = createHash('sha512');
  for await (const chunk of file.chunks(undefined, extent ?? { start: 0, size: file.size ?? 0 }))
    actual.update(chunk);
  if (actual.digest('hex') !== hash.toLowerCase())
    warn(`${label} has changed since its collection was made.`);
}

export async function openCollection(folder: Folder, name: string, request: ReadRequest): Promise<Recording> {
  const { file, label } = await folder.open(name);
  const stream = chooseStream(await readStreams({ file, label }, request.warn), label, request);
  checkPlainName(stream.name, 'a stream', label);
  const metadataName = findName(folder, stream.name, ENDINGS.metadata) ?? stream.name + ENDINGS.metadata;
  const place = await placeOf(folder, metadataName, true);
  const recording = await openRecording(place, request);
  await checkStreamHash(stream, place.metadata, request.warn);
  return { ...recording, wasChosen: true, files: [file, ...recording.files] };
}

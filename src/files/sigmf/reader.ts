// Opens one recording in a folder, on disk or in an archive.
import { InputError } from '../../errors.js';
import type { ReadRequest, Recording } from '../recording.js';
import { checkPlainName, ENDINGS, type Folder, findName, type Part } from './folder.js';
import { type Metadata, readMetadata, runsOf } from './metadata.js';

export interface RecordingPlace {
  folder: Folder;
  metadata: Part;
  /** What the dataset is called, unless the metadata says otherwise. */
  dataName: string;
  /** Whether a file named the recording, and not the user. */
  confined?: boolean;
}

/** The other half of a pair. Its ending is first looked for in the letter case of this half's. */
export function otherHalf(folder: Folder, name: string, ending: string): string {
  const stem = name.slice(0, -ending.length);
  const likeliest = /[A-Z]{4}$/.test(name) ? ending.toUpperCase() : ending;
  return findName(folder, stem, likeliest) ?? stem + likeliest;
}

export async function placeOf(folder: Folder, name: string, confined = false): Promise<RecordingPlace> {
  const metadata = await (confined ? folder.openInside(name) : folder.open(name));
  return { folder, metadata, dataName: otherHalf(folder, name, ENDINGS.data), confined };
}

function openDataset(place: RecordingPlace, { dataset, metadataOnly }: Metadata): Promise<Part> {
  const { folder, metadata, dataName, confined } = place;
  if (dataset !== undefined) checkPlainName(dataset, 'core:dataset', metadata.label);
  const name = dataset ?? dataName;
  if (metadataOnly && !folder.has(name)) {
    throw new InputError(`${metadata.label} has core:metadata_only: it comes without samples`);
  }
  return confined || dataset !== undefined ? folder.openInside(name) : folder.open(name);
}

export async function openRecording(place: RecordingPlace, request: ReadRequest): Promise<Recording> {
  const metadata = await readMetadata(place.metadata, request);
  const { info, channels, captures, trailingBytes, sha512 } = metadata;
  const { file, extent, label } = await openDataset(place, metadata);
  const size = extent?.size ?? file.size;
  if (size === undefined && trailingBytes > 0) {
    throw new InputError(`${label} is a pipe, whose core:trailing_bytes cannot be told from samples`);
  }
  if (captures.some(({ frequencyHz = info.frequencyHz }) => frequencyHz !== info.frequencyHz)) {
    request.warn(`The captures of ${place.metadata.label} differ in frequency. They are read as one signal.`);
  }
  const isAllSamples = trailingBytes === 0 && captures.every(({ headerBytes }) => headerBytes === 0);
  const runs = isAllSamples
    ? undefined
    : runsOf(metadata, (size ?? Number.POSITIVE_INFINITY) - trailingBytes);
  return { info, data: file, extent, runs, channels, sha512, files: [place.metadata.file, file] };
}

// Opens one recording in a folder, on disk or in an archive.

import { FORMAT_CHOICES } from '../../dsp/sample-layout.js';
import { InputError } from '../../errors.js';
import { tuningOfName } from '../names.js';
import type { ReadRequest, Recording } from '../recording.js';
import { checkPlainName, ENDINGS, type Folder, findName, type Part } from './folder.js';
import { type Metadata, readMetadata, runsOf } from './metadata.js';

interface RecordingPlace {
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
  const named = tuningOfName(metadata.dataset ?? place.dataName);
  const tuning = {
    sampleRateHz: info.sampleRateHz ?? named.sampleRateHz,
    frequencyHz: info.frequencyHz ?? named.frequencyHz,
  };
  const files = [place.metadata.file, file];
  return { info: { ...info, ...tuning }, data: file, extent, runs, channels, sha512, files };
}

/** A dataset whose metadata is missing, as when an archive that holds that last was cut short. */
export function openLoneDataset(
  { file, extent, label }: Part,
  name: string,
  request: ReadRequest,
): Recording {
  const { format } = request;
  if (!format) {
    file.close();
    throw new InputError(
      `${label} has no ${ENDINGS.metadata} beside it; to read it alone, add --format with one of ${FORMAT_CHOICES}`,
    );
  }
  request.warn(`${label} has no ${ENDINGS.metadata} beside it, and is read as ${format}.`);
  return { info: { ...tuningOfName(name), format }, data: file, extent, files: [file] };
}

// What a file is, where its name does not make it SigMF: first by its own first bytes, then by its name.
import { FORMAT_CHOICES, withParts } from '../dsp/sample-layout.js';
import { InputError } from '../errors.js';
import { fileKindOf } from '../measure/diagnosis/file-kind.js';
import type { FileAddress } from './address.js';
import type { Input } from './input.js';
import { formatOfName, namesWav, tuningOfName } from './names.js';
import type { ReadRequest, Recording } from './recording.js';

/** As far as the mark of a tar file. No frame is as short. */
const HEAD_BYTES = 263;
const WAV_HEAD = /^(RIFF|RIFX|RF64|BW64).{4}WAVE/s;
const TAR_HEAD = /^.{257}ustar[\0 ]/s;

interface RawRequest extends ReadRequest {
  /** Whether a sample is one value, whatever the name says. */
  real?: boolean;
}

export function rawRecording(data: Input, path: string, request: RawRequest): Recording {
  // A pipe has no name to go by, and cf32 is what `tx` writes to one.
  const isStream = path === '-' || data.size === undefined;
  const stated = request.format ?? formatOfName(path);
  const format = stated ?? (isStream ? 'cf32' : undefined);
  if (!format) {
    throw new InputError(
      `the name ${data.label} does not show its sample format; add --format with one of ${FORMAT_CHOICES}`,
    );
  }
  const info = { ...tuningOfName(path), format: request.real ? withParts(format, 'real') : format };
  return { info, formatIsAssumed: !stated, data, files: [data] };
}

export function compressed(label: string): InputError {
  return new InputError(`${label} is compressed, which is not supported; unpack it first`);
}

/** Undefined for raw samples. On a pipe it waits for the first bytes. */
export async function openByHeader(
  data: Input,
  { path, wav }: FileAddress,
  request: ReadRequest,
): Promise<Recording | undefined> {
  const head = await data.readExtent({ start: 0, size: HEAD_BYTES });
  const text = head.toString('latin1');
  if (WAV_HEAD.test(text)) return (await import('./wav/reader.js')).openWav(data, path, request);
  if (wav || (namesWav(path) && !request.format)) {
    const cause =
      head.length < 12 ? 'it ends before its header does' : 'it does not begin with RIFF and WAVE';
    throw new InputError(
      `${data.label} is no WAV file: ${cause}${wav ? '' : '; for raw samples, add --format'}`,
    );
  }
  if (TAR_HEAD.test(text)) return (await import('./sigmf/archive-reader.js')).openArchive(data, request);
  // Samples can begin with any few bytes, so these only count where nothing else names a format.
  const isUnnamed = !request.format && !formatOfName(path);
  if (isUnnamed && fileKindOf(head)?.kind === 'compressed') throw compressed(data.label);
  return undefined;
}

// What SigMF metadata says about how to read its dataset.
import { z } from 'zod';
import { bytesPerSample } from '../../dsp/sample-format.js';
import { formatNamed, type SampleFormat } from '../../dsp/sample-layout.js';
import { InputError, quote } from '../../errors.js';
import { wholeNumberFrom } from '../../options.js';
import type { Extent } from '../input.js';
import { MAX_CHANNELS } from '../limits.js';
import {
  A_LIST,
  AN_OBJECT,
  FREQUENCY_FIELD,
  infoOfOwnFields,
  OWN_FIELDS,
  parseFields,
  RATE_FIELD,
} from '../own-fields.js';
import type { ReadRequest, StoredSignal, Warn } from '../recording.js';
import type { Part } from './folder.js';
import { checkEntries, fieldOf, readSigmfJson } from './json.js';

/** The specification's grammar; its schema lets more through. A byte order after a single byte does no harm. */
const DATATYPE = /^[cr]((f32|f64|[iu]32|[iu]16)_[lb]e|[iu]8(_[lb]e)?)$/i;
const DATATYPES = 'c or r, then i8, u8, or one of f32, f64, i32, i16, u32, u16 with _le or _be';

const aCount = { error: 'a whole number from 0' };
// Indices go up to 2⁶³, beyond what zod takes for an integer.
const count = z.number(aCount).min(0).refine(Number.isInteger, aCount).nullish();
const aHash = { error: '128 hex digits' };

const globalSchema = z.object(
  {
    'core:datatype': z.string({ error: DATATYPES }),
    'core:sample_rate': RATE_FIELD,
    'core:num_channels': wholeNumberFrom(1, MAX_CHANNELS).nullish(),
    'core:dataset': z.string({ error: 'the name of a file' }).nullish(),
    'core:metadata_only': z.boolean({ error: 'true or false' }).nullish(),
    'core:offset': count,
    'core:trailing_bytes': count,
    // Some tools leave it empty where they have not computed it.
    'core:sha512': z
      .string(aHash)
      .regex(/^([0-9a-f]{128})?$/i, aHash)
      .nullish(),
    'core:extensions': z.unknown().optional(),
    ...OWN_FIELDS,
  },
  AN_OBJECT,
);
const captureSchema = z.object(
  { 'core:sample_start': count, 'core:header_bytes': count, 'core:frequency': FREQUENCY_FIELD },
  AN_OBJECT,
);
const metadataSchema = z.object(
  { global: globalSchema, captures: z.array(captureSchema, A_LIST).nullish() },
  AN_OBJECT,
);

interface Capture {
  /** Counted from the first sample of the dataset. */
  firstSample: number;
  headerBytes: number;
  frequencyHz: number | undefined;
}

export interface Metadata {
  info: StoredSignal;
  channels: number;
  captures: Capture[];
  trailingBytes: number;
  /** The name of a non-conforming dataset. */
  dataset: string | undefined;
  metadataOnly: boolean;
  sha512: string | undefined;
}

function formatOf(datatype: string, label: string, { format, warn }: ReadRequest): SampleFormat {
  const stated = DATATYPE.test(datatype) ? formatNamed(datatype) : undefined;
  if (format && format !== stated)
    warn(`reading as ${format}, though the metadata says ${stated ?? quote(datatype)}`);
  const chosen = format ?? stated;
  if (chosen) return chosen;
  throw new InputError(
    `in ${label}, core:datatype must be ${DATATYPES}, not ${quote(datatype)}; correct it, or add --format`,
  );
}

function capturesOf(list: z.output<typeof captureSchema>[], offset: number): Capture[] {
  // The specification calls indices absolute in one place, and relative to the dataset in another.
  const origin = list.every((capture) => (capture['core:sample_start'] ?? 0) >= offset) ? offset : 0;
  return list
    .map((capture) => ({
      firstSample: (capture['core:sample_start'] ?? 0) - origin,
      headerBytes: capture['core:header_bytes'] ?? 0,
      frequencyHz: capture['core:frequency'],
    }))
    .sort((a, b) => a.firstSample - b.firstSample);
}

function warnOfExtensions(extensions: unknown, label: string, warn: Warn): void {
  const isNeeded = (entry: unknown): boolean =>
    fieldOf(entry, 'optional') === false && fieldOf(entry, 'name') !== 'bentwave';
  const needed = Array.isArray(extensions) ? extensions.find(isNeeded) : undefined;
  if (needed) warn(`${label} requires the extension ${quote(fieldOf(needed, 'name'))}, which is ignored.`);
}

export async function readMetadata(part: Part, request: ReadRequest): Promise<Metadata> {
  const { label } = part;
  const json = await readSigmfJson(part, 'metadata', request.warn);
  checkEntries(fieldOf(json, 'captures'), 'captures', label);
  const { global, captures: list } = parseFields(metadataSchema, json, 'the SigMF metadata', label);
  const captures = capturesOf(list ?? [], global['core:offset'] ?? 0);
  warnOfExtensions(global['core:extensions'], label, request.warn);
  return {
    info: {
      ...infoOfOwnFields(global),
      format: formatOf(global['core:datatype'], label, request),
      sampleRateHz: global['core:sample_rate'] ?? undefined,
      frequencyHz: captures.at(0)?.frequencyHz,
    },
    channels: global['core:num_channels'] ?? 1,
    captures,
    trailingBytes: global['core:trailing_bytes'] ?? 0,
    dataset: global['core:dataset'] ?? undefined,
    metadataOnly: global['core:metadata_only'] ?? false,
    sha512: global['core:sha512']?.toLowerCase() || undefined,
  };
}

/** Where the samples lie among the headers of a dataset whose trailer begins at `end`. */
export function runsOf({ info, channels, captures }: Metadata, end: number): Extent[] {
  const sampleBytes = channels * bytesPerSample(info.format);
  const runs: Extent[] = [];
  let start = 0;
  let skipped = 0;
  for (const { firstSample, headerBytes } of captures.filter((capture) => capture.headerBytes > 0)) {
    const header = firstSample * sampleBytes + skipped;
    if (header >= end) break;
    runs.push({ start, size: header - start });
    skipped += headerBytes;
    start = header + headerBytes;
  }
  return [...runs, { start, size: end - start }].filter(({ size }) => size > 0);
}

import { z } from 'zod';
import { formatNamed, isReal, type SampleFormat, withParts } from '../../dsp/sample-layout.js';
import { InputError } from '../../errors.js';
import type { Input } from '../input.js';
import { tuningOfName } from '../names.js';
import {
  AN_OBJECT,
  FREQUENCY_FIELD,
  infoOfOwnFields,
  OWN_FIELDS,
  parseFields,
  RATE_FIELD,
} from '../own-fields.js';
import type { ReadRequest, Recording, SignalInfo, Warn } from '../recording.js';
import { decodeJson, decodeText } from '../text.js';
import { readChunks } from './chunks.js';
import { AUXI_FREQUENCY_AT, FORMAT_TAGS } from './header.js';
import { pipedSamples } from './piped-samples.js';

const ownSchema = z.object(
  { 'core:sample_rate': RATE_FIELD, 'core:frequency': FREQUENCY_FIELD, ...OWN_FIELDS },
  AN_OBJECT,
);

interface WavFormat {
  /** Of one channel. */
  format: SampleFormat;
  channels: number;
  sampleRateHz: number | undefined;
}

function parseFormat(chunk: Buffer, bigEndian: boolean, label: string): WavFormat {
  if (chunk.length < 16) throw new InputError(`the format chunk of ${label} is cut short`);
  const field = (at: number, size: number): number =>
    bigEndian ? chunk.readUIntBE(at, size) : chunk.readUIntLE(at, size);
  const isExtensible = field(0, 2) === FORMAT_TAGS.extensible && chunk.length >= 40;
  // Big-endian writers differ on whether the tag has two bytes here or four.
  const tag = isExtensible ? field(24, 2) || field(26, 2) : field(0, 2);
  const [channels, blockBytes, bits] = [field(2, 2), field(12, 2), field(14, 2)];
  if (tag !== FORMAT_TAGS.integer && tag !== FORMAT_TAGS.float) {
    throw new InputError(
      `${label} has WAV encoding ${tag}, and only PCM and floats are read; convert it with sox`,
    );
  }
  if (channels === 0) throw new InputError(`the format chunk of ${label} states 0 channels`);
  // Values of fewer bits stand at the top of their bytes. Some writers leave the size of a block wrong.
  const stated = blockBytes / channels;
  const width = Number.isInteger(stated) && 8 * stated >= bits && bits > 0 ? stated : Math.ceil(bits / 8);
  const kind = tag === FORMAT_TAGS.float ? 'f' : width === 1 ? 'u' : 's';
  const format = formatNamed(`r${kind}${8 * width}${bigEndian ? '_be' : ''}`);
  if (!format) {
    const values = `${8 * width}-bit ${kind === 'f' ? 'floats' : 'integers'}`;
    throw new InputError(
      `${label} holds ${values}; integers of 8 to 32 bits and floats of 32 or 64 are read`,
    );
  }
  return { format, channels, sampleRateHz: field(4, 4) || undefined };
}

/** SpectraVue, SDRuno and HDSDR store a structure, and SDR Console stores XML. */
function frequencyOfAuxi(chunk: Buffer): number | undefined {
  const text = decodeText(chunk);
  if (/^\s*<[?\w]/.test(text)) {
    const [, value] = /Cent(?:er|re)Freq(?:uency)?\s*(?:=\s*["']|>)\s*([\d.]+(?:e\+?\d+)?)/i.exec(text) ?? [];
    return FREQUENCY_FIELD.parse(Number(value)) || undefined;
  }
  return (chunk.length >= AUXI_FREQUENCY_AT + 4 && chunk.readUInt32LE(AUXI_FREQUENCY_AT)) || undefined;
}

function ownInfo(list: Buffer, headerRateHz: number | undefined, label: string, warn: Warn): SignalInfo {
  const what = "Bentwave's chunk";
  // The list holds one chunk, whose name and size come first.
  const fields = parseFields(ownSchema, decodeJson(list.subarray(8), `${what} in ${label}`), what, label);
  const sampleRateHz = fields['core:sample_rate'] ?? undefined;
  if (sampleRateHz && Math.round(sampleRateHz) === headerRateHz) {
    return { ...infoOfOwnFields(fields), sampleRateHz, frequencyHz: fields['core:frequency'] };
  }
  warn(`The rate of ${label} has changed since Bentwave wrote it, so the settings stored in it are ignored.`);
  return {};
}

export async function openWav(file: Input, path: string, request: ReadRequest): Promise<Recording> {
  const { label } = file;
  const { warn } = request;
  const chunks = await readChunks(file, warn);
  if (!chunks.format || !chunks.data) {
    const missing = chunks.format ? 'data chunk' : `format chunk${file.isPipe ? ' before its samples' : ''}`;
    throw new InputError(`${label} is a WAV file with no ${missing}: it is damaged, or was cut short`);
  }
  const { format: stated, channels, sampleRateHz } = parseFormat(chunks.format, chunks.bigEndian, label);
  const format = withParts(request.format ?? stated, 'real');
  if (format !== stated) warn(`reading ${label} as ${request.format}, though its header says ${stated}`);
  const own = chunks.own ? ownInfo(chunks.own, sampleRateHz, label, warn) : {};
  const named = tuningOfName(path);
  const info = {
    ...own,
    format,
    sampleRateHz: own.sampleRateHz ?? sampleRateHz ?? named.sampleRateHz,
    frequencyHz: own.frequencyHz ?? (chunks.auxi && frequencyOfAuxi(chunks.auxi)) ?? named.frequencyHz,
  };
  const pairsChannels = channels > 1 && !(request.format && isReal(request.format));
  const extent = chunks.data;
  const recording = { info, data: file, extent, channels, pairsChannels, files: [file] };
  return file.isPipe ? { ...recording, chunks: (stop) => pipedSamples(file, extent, warn, stop) } : recording;
}

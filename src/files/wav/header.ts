// All that Bentwave puts before the samples of a WAV file.
import { bytesPerSample } from '../../dsp/sample-format.js';
import { layoutOf, type SampleFormat } from '../../dsp/sample-layout.js';
import { InputError } from '../../errors.js';
import { ownFieldsOf } from '../own-fields.js';
import type { StoredSignal } from '../recording.js';
import { OWN_LIST_TYPE } from './chunks.js';

export const FORMAT_TAGS = { integer: 1, float: 3, extensible: 0xfffe };
/** After the times of start and stop. The sample rate follows it. */
export const AUXI_FREQUENCY_AT = 32;
const AUXI_BYTES = 164;
const DS64_BYTES = 28;
const LARGEST_SIZE = 0xffffffff;

export type WavSignal = StoredSignal & { sampleRateHz: number };

export function wavHolds(format: SampleFormat): boolean {
  const { kind, width, bigEndian } = layoutOf(format);
  return !bigEndian && (kind === 'unsigned') === (width === 1);
}

export function checkWavSignal({ format, sampleRateHz }: WavSignal): void {
  if (!wavHolds(format)) {
    throw new InputError(
      `WAV cannot hold ${format}; use cu8, cs16, cs24, cs32, cf32 or cf64, or their real forms`,
    );
  }
  const most = Math.floor(LARGEST_SIZE / bytesPerSample(format));
  if (Math.round(sampleRateHz) > most) {
    throw new InputError(
      `WAV holds at most ${most} ${format} samples a second, not ${sampleRateHz}; use SigMF`,
    );
  }
}

/** Each field is its size in bytes and its value. */
function packed(...fields: [size: 2 | 4 | 8, value: number][]): Buffer {
  const bytesOf = ([size, value]: [number, number]): Buffer => {
    const bytes = Buffer.alloc(8);
    bytes.writeBigUInt64LE(BigInt(value));
    return bytes.subarray(0, size);
  };
  return Buffer.concat(fields.map(bytesOf));
}

function chunkHead(id: string, size: number): Buffer {
  return Buffer.concat([Buffer.from(id), packed([4, size])]);
}

function chunk(id: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([chunkHead(id, body.length), body]);
}

/** The plain form, also for 24 and 32 bits: more programs read it than the extensible one. */
function formatChunk({ format, sampleRateHz }: WavSignal): Buffer {
  const { real, kind, width } = layoutOf(format);
  const rate = Math.round(sampleRateHz);
  const block = bytesPerSample(format);
  const tag = kind === 'float' ? FORMAT_TAGS.float : FORMAT_TAGS.integer;
  const fields = packed(
    [2, tag],
    [2, real ? 1 : 2],
    [4, rate],
    [4, rate * block],
    [2, block],
    [2, 8 * width],
  );
  return chunk('fmt ', fields, Buffer.alloc(kind === 'float' ? 2 : 0));
}

/** Where SDR programs look for the frequency. */
function auxiChunks({ frequencyHz = 0, sampleRateHz }: WavSignal): Buffer[] {
  if (frequencyHz <= 0 || frequencyHz > LARGEST_SIZE) return [];
  const body = Buffer.alloc(AUXI_BYTES);
  packed([4, Math.round(frequencyHz)], [4, Math.round(sampleRateHz)]).copy(body, AUXI_FREQUENCY_AT);
  return [chunk('auxi', body)];
}

/** A LIST, because readers pass over that without the warning that they give for a name they do not know. */
function ownChunk(info: WavSignal, bytesBefore: number): Buffer {
  const tuning = { 'core:sample_rate': info.sampleRateHz, 'core:frequency': info.frequencyHz };
  const json = JSON.stringify({ ...tuning, ...ownFieldsOf(info) });
  // Programs that take every header for 44 bytes long then still tell I from Q.
  const padding = ' '.repeat(-(bytesBefore + json.length) & 3);
  return chunk('LIST', Buffer.from(OWN_LIST_TYPE), chunk('json', Buffer.from(json + padding)));
}

/**
 * Gives the header for any number of bytes of samples, or for an unknown number. Its length is always the same,
 * since a JUNK chunk keeps the room that RF64 needs once the file passes 4 GiB.
 */
export function wavHeaders(info: WavSignal): (dataBytes: number | undefined) => Buffer {
  const format = formatChunk(info);
  const notes = [...auxiChunks(info), ownChunk(info, format.length)];
  const junk = chunk('JUNK', Buffer.alloc(DS64_BYTES));
  const needsFact = layoutOf(info.format).kind === 'float';
  const assemble = (form: string, riffSize: number, samples: number, dataSize: number, first: Buffer[]) => {
    const fact = needsFact ? [chunk('fact', packed([4, samples]))] : [];
    const start = [chunkHead(form, riffSize), Buffer.from('WAVE')];
    return Buffer.concat([...start, ...first, ...fact, ...notes, chunkHead('data', dataSize)]);
  };
  const streamed = assemble('RIFF', LARGEST_SIZE, LARGEST_SIZE, LARGEST_SIZE, [format, junk]);
  return (dataBytes) => {
    if (dataBytes === undefined) return streamed;
    const riffSize = streamed.length - 8 + dataBytes + (dataBytes % 2);
    const samples = dataBytes / bytesPerSample(info.format);
    if (riffSize < LARGEST_SIZE) return assemble('RIFF', riffSize, samples, dataBytes, [format, junk]);
    const sizes = chunk('ds64', packed([8, riffSize], [8, dataBytes], [8, samples], [4, 0]));
    return assemble('RF64', LARGEST_SIZE, LARGEST_SIZE, LARGEST_SIZE, [sizes, format]);
  };
}

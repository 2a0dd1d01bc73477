// The names of the sample formats, and what each says about the bytes.
import { z } from 'zod';

/** Complex and little-endian. Every other format is a real or big-endian form of one of these. */
export const SAMPLE_FORMATS = [
  'cf32',
  'cs16',
  'cs8',
  'cu8',
  'sc16q11',
  'cf64',
  'cs24',
  'cs32',
  'cu16',
  'cu32',
] as const;

type ByteType = 's8' | 'u8';
type WideType = 'f32' | 'f64' | 's16' | 's24' | 's32' | 'u16' | 'u32';
/** `c` is I then Q, and `r` is one real value. The bytes are little-endian, unless `_be` follows. */
export type SampleFormat = `${'c' | 'r'}${ByteType | WideType | `${WideType}_be`}` | 'sc16q11';

export const FORMAT_CHOICES = `${SAMPLE_FORMATS.join(', ')} (r in place of c is real; _be at the end is big-endian)`;

export interface SampleLayout {
  real: boolean;
  kind: 'float' | 'signed' | 'unsigned';
  /** The bytes of one value. */
  width: number;
  bigEndian: boolean;
  /** The value that stands for 0. */
  zero: number;
  /** How far from `zero` a value is limited. For an integer it stands for 1; a float has no limit. */
  fullScale: number;
}

const KINDS = { f: 'float', s: 'signed', u: 'unsigned' } as const;
const NAME = /^([cr])(?:([isu]8)(?:_[lb]e)?|(f32|f64|[is](?:16|24|32)|u16|u32)(?:_le|(_be))?)$/;

/** Takes any letter case, and SigMF's spelling too. */
export function formatNamed(name: string): SampleFormat | undefined {
  const lower = name.toLowerCase();
  if (lower === 'sc16q11') return lower;
  const [, parts, byte, wide, order = ''] = NAME.exec(lower) ?? [];
  return parts ? (`${parts}${(byte ?? wide).replace('i', 's')}${order}` as SampleFormat) : undefined;
}

export const sampleFormatSchema = z
  .string({ error: `one of ${FORMAT_CHOICES}` })
  .refine(formatNamed, { error: `one of ${FORMAT_CHOICES}` })
  .transform((name) => formatNamed(name) as SampleFormat);

export function layoutOf(format: SampleFormat): SampleLayout {
  // 12 bits at the bottom of 16, as a bladeRF takes and gives them.
  if (format === 'sc16q11') return { ...layoutOf('cs16'), fullScale: 2047 };
  const kind = KINDS[format[1] as keyof typeof KINDS];
  const bits = Number.parseInt(format.slice(2), 10);
  const half = 2 ** (bits - 1);
  const layout = { real: isReal(format), kind, width: bits / 8, bigEndian: format.endsWith('_be') };
  if (kind === 'float') return { ...layout, zero: 0, fullScale: Number.POSITIVE_INFINITY };
  // A dongle's converter has its middle between two codes.
  if (format === 'cu8') return { ...layout, zero: 127.5, fullScale: 127.5 };
  return { ...layout, zero: kind === 'unsigned' ? half : 0, fullScale: half - 1 };
}

export function isReal(format: SampleFormat): boolean {
  return format.startsWith('r');
}

/** The format with the same type of value, and one or two values a sample. */
export function withParts(format: SampleFormat, parts: 'real' | 'complex'): SampleFormat {
  if (format === 'sc16q11') return parts === 'real' ? 'rs16' : format;
  return `${parts[0]}${format.slice(1)}` as SampleFormat;
}

import { oneOf } from '../options.js';
import { Workspace } from './workspace.js';

export const SAMPLE_FORMATS = ['cf32', 'cs16', 'cs8', 'cu8', 'sc16q11'] as const;
export type SampleFormat = (typeof SAMPLE_FORMATS)[number];
export const sampleFormatSchema = oneOf(SAMPLE_FORMATS);

// Typed arrays use the host's byte order, and every host that has WebAssembly SIMD in Node is little-endian.
const INTEGER_LAYOUTS = {
  cs16: { width: 2, zero: 0, fullScale: 32767 },
  cs8: { width: 1, zero: 0, fullScale: 127 },
  cu8: { width: 1, zero: 127.5, fullScale: 127.5 },
  // 12 bits at the bottom of 16, as a bladeRF takes and gives them.
  sc16q11: { width: 2, zero: 0, fullScale: 2047 },
};

/** Values that are converted at a time. */
const PIECE_VALUES = 4096;

function createConverter() {
  const workspace = new Workspace();
  const { buffer, byteOffset, byteLength } = workspace.integers(PIECE_VALUES / 2);
  const integers = new Uint8Array(buffer, byteOffset, byteLength);
  return { kernels: workspace.kernels, floats: workspace.floats(PIECE_VALUES), integers };
}

let converter: ReturnType<typeof createConverter> | undefined;

export function bytesPerSample(format: SampleFormat): number {
  return format === 'cf32' ? 8 : 2 * INTEGER_LAYOUTS[format].width;
}

/** The value that stands for 1. */
export function fullScaleOf(format: SampleFormat): number {
  return format === 'cf32' ? 1 : INTEGER_LAYOUTS[format].fullScale;
}

/** Integers saturate at ±1. For cf32 the result shares the memory of `samples`. */
export function encodeSamples(samples: Float32Array, format: SampleFormat): Uint8Array {
  if (format === 'cf32') return new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
  converter ??= createConverter();
  const { kernels, floats, integers } = converter;
  const { width, zero, fullScale } = INTEGER_LAYOUTS[format];
  const bytes = new Uint8Array(width * samples.length);
  for (let at = 0; at < samples.length; at += PIECE_VALUES) {
    const count = Math.min(PIECE_VALUES, samples.length - at);
    floats.set(samples.subarray(at, at + count));
    kernels.floatsToIntegers(integers.byteOffset, floats.byteOffset, count, width, fullScale, zero);
    bytes.set(integers.subarray(0, width * count), width * at);
  }
  return bytes;
}

function decodeIntegers(bytes: Uint8Array, format: keyof typeof INTEGER_LAYOUTS): Float32Array {
  converter ??= createConverter();
  const { kernels, floats, integers } = converter;
  const { width, zero, fullScale } = INTEGER_LAYOUTS[format];
  const samples = new Float32Array(bytes.length / width);
  for (let at = 0; at < samples.length; at += PIECE_VALUES) {
    const count = Math.min(PIECE_VALUES, samples.length - at);
    integers.set(bytes.subarray(width * at, width * (at + count)));
    kernels.integersToFloats(floats.byteOffset, integers.byteOffset, count, width, fullScale, zero);
    samples.set(floats.subarray(0, count), at);
  }
  return samples;
}

/** Turns bytes into samples, wherever the blocks are cut. */
export class SampleDecoder {
  private partial = new Uint8Array(0);

  constructor(private readonly format: SampleFormat) {}

  /** How many bytes of an unfinished sample are waiting. */
  get strayBytes(): number {
    return this.partial.length;
  }

  /** For cf32 the result may share the memory of `bytes`. */
  push(bytes: Uint8Array): Float32Array {
    let aligned = bytes;
    if (this.partial.length > 0 || bytes.byteOffset % 4 !== 0) {
      aligned = new Uint8Array(this.partial.length + bytes.length);
      aligned.set(this.partial);
      aligned.set(bytes, this.partial.length);
    }
    const size = bytesPerSample(this.format);
    const count = Math.floor(aligned.length / size);
    this.partial = new Uint8Array(aligned.subarray(count * size));
    return this.format === 'cf32'
      ? new Float32Array(aligned.buffer as ArrayBuffer, aligned.byteOffset, 2 * count)
      : decodeIntegers(aligned.subarray(0, count * size), this.format);
  }
}

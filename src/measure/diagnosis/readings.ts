// The same bytes, read as other formats.
import { bytesPerSample, encodeSamples, SampleDecoder } from '../../dsp/sample-format.js';
import type { SampleFormat } from '../../dsp/sample-layout.js';
import { EXCERPT_SAMPLES, type Excerpt } from './input-watch.js';

/** A sample of any format begins at a multiple of this. */
export const ALIGNED_BYTES = 48;

/** The bytes that the source read, as far as its samples show them. */
export function bytesOf({ start, samples }: Excerpt, format: SampleFormat): Uint8Array {
  const surplus = (start * bytesPerSample(format)) % ALIGNED_BYTES;
  return encodeSamples(samples, format, true).subarray((ALIGNED_BYTES - surplus) % ALIGNED_BYTES);
}

export function readAs(bytes: Uint8Array, format: SampleFormat, samples = EXCERPT_SAMPLES): Float32Array {
  return new SampleDecoder(format).push(bytes.subarray(0, samples * bytesPerSample(format)));
}

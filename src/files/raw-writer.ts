import { bytesPerSample } from '../dsp/sample-format.js';
import type { SampleFormat } from '../dsp/sample-layout.js';
import type { Output } from './output.js';
import type { RecordingWriter } from './recording.js';

/** The bytes of whole samples that follow `start`. A full disk may have cut the last one. */
export function wholeSampleBytes(output: Output, format: SampleFormat, start = 0): number {
  const size = output.bytesWritten - start;
  return size - (size % bytesPerSample(format));
}

export function rawWriter(output: Output, format: SampleFormat): RecordingWriter {
  return {
    write: (bytes) => output.write(bytes),
    async close() {
      const size = wholeSampleBytes(output, format);
      if (size < output.bytesWritten) output.resize(size);
      await output.close();
    },
  };
}

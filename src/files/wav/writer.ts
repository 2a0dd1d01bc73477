import { Output } from '../output.js';
import { wholeSampleBytes } from '../raw-writer.js';
import type { RecordingWriter } from '../recording.js';
import { type WavSignal, wavHeaders } from './header.js';

/** The header's sizes follow every write, so other programs open the file even if this one is killed. */
export async function createWav(path: string, info: WavSignal): Promise<RecordingWriter> {
  const output = await Output.open(path);
  const headerFor = wavHeaders(info);
  const header = headerFor(output.canPatch ? 0 : undefined);
  await output.write(header);
  const stateSize = (): number => {
    const size = wholeSampleBytes(output, info.format, header.length);
    if (output.canPatch) output.patch(headerFor(size), 0);
    return size;
  };
  return {
    async write(bytes) {
      await output.write(bytes);
      stateSize();
    },
    async close() {
      const size = stateSize();
      output.resize(header.length + size);
      output.resize(header.length + size + (size % 2));
      await output.close();
    },
  };
}

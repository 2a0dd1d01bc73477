import { Output } from '../output.js';
import { rawWriter } from '../raw-writer.js';
import type { RecordingWriter, StoredSignal } from '../recording.js';
import { METADATA_TAIL, MetadataText } from './metadata-text.js';

/** The two files that `path` names by the ending of either, if it does. */
export function pairPaths(path: string): [metadata: string, data: string] | undefined {
  const [, stem, part] = /^(.*\.sigmf-)(meta|data)$/is.exec(path) ?? [];
  if (!stem) return undefined;
  const [metadata, data] = part === part.toUpperCase() ? ['META', 'DATA'] : ['meta', 'data'];
  return part.toLowerCase() === 'meta' ? [path, stem + data] : [stem + metadata, path];
}

/** The metadata is written first and is whole JSON after every write, so a recording that is cut short opens. */
export async function createPair(
  [metadataPath, dataPath]: string[],
  info: StoredSignal,
): Promise<RecordingWriter> {
  const text = new MetadataText(info);
  const metadata = await Output.open(metadataPath);
  // Before the metadata has its text, so that it never describes the samples of an older recording.
  const data = rawWriter(await Output.open(dataPath), info.format);
  await metadata.write(text.head + METADATA_TAIL);
  let tailAt = text.head.length;
  return {
    write: data.write,
    annotate(marks) {
      const lines = marks
        .map((mark, i) => text.annotation(mark, i === 0 && tailAt === text.head.length))
        .join('');
      try {
        metadata.patch(lines + METADATA_TAIL, tailAt);
      } catch (error) {
        // The old tail's room is still the file's own, even on a full disk.
        metadata.resize(tailAt + METADATA_TAIL.length);
        metadata.patch(METADATA_TAIL, tailAt);
        throw error;
      }
      tailAt += lines.length;
    },
    async close() {
      await data.close();
      await metadata.close();
    },
  };
}

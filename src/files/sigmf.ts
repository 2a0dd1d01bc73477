import { existsSync } from 'node:fs';
import type { SampleFormat } from '../dsp/sample-format.js';
import { Input } from './input.js';
import { Output } from './output.js';
import type { Recording, RecordingWriter, SignalInfo } from './recording.js';
import { formatMetadata, readMetadata } from './sigmf-metadata.js';

/** An archive, or a metadata file and its data file. */
export type SigmfPaths = [archive: string] | [metadata: string, data: string];

/** The files of the recording that `path` names by its ending, if it does. */
export function sigmfPaths(path: string): SigmfPaths | undefined {
  if (/\.sigmf$/i.test(path)) return [path];
  const [, stem, part] = /^(.*\.sigmf-)(meta|data)$/is.exec(path) ?? [];
  if (!stem) return undefined;
  return part === part.toUpperCase() ? [`${stem}META`, `${stem}DATA`] : [`${stem}meta`, `${stem}data`];
}

/** The same for reading, where a recording may also go by its stem. */
export function existingSigmfPaths(path: string): SigmfPaths | undefined {
  const byStem = existsSync(path)
    ? undefined
    : [`${path}.sigmf-meta`, `${path}.sigmf`].find((name) => existsSync(name));
  return sigmfPaths(byStem ?? path);
}

export async function openSigmf([first, second]: SigmfPaths): Promise<Recording> {
  const file = await Input.open(first);
  if (second === undefined) {
    const { metadata, data } = await (await import('./sigmf-archive.js')).findRecording(file);
    return { info: await readMetadata(file, metadata), data: file, extent: data, files: [file] };
  }
  const info = await readMetadata(file, { start: 0, size: file.size ?? 0 });
  const data = await Input.open(second);
  return { info, data, files: [file, data] };
}

/** The metadata is written first, so a recording that is cut short still opens. */
export async function createSigmf(
  [first, second]: SigmfPaths,
  info: SignalInfo & { format: SampleFormat },
): Promise<RecordingWriter> {
  const metadata = formatMetadata(info);
  if (second === undefined) return (await import('./sigmf-archive.js')).createArchive(first, metadata);
  const file = await Output.open(first);
  await file.write(metadata);
  await file.close();
  return Output.open(second);
}

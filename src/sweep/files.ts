import {
  closeSync,
  fsyncSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { InputError } from '../errors.js';
import { Input } from '../files/input.js';
import { decodeJson } from '../files/text.js';
import type { ShardFile } from '../measure/sweep/merge.js';
import { resultOf, type Sweep } from '../measure/sweep/result.js';
import { parseSweep } from '../measure/sweep/stored.js';

const MOST_BYTES = 1 << 28;
/** Where one printed result ends and the next begins. */
const SEAM = '\n{"version"';

async function contentsOf(input: Input): Promise<Buffer> {
  const contents = await input.readAll(MOST_BYTES);
  if (!contents) throw new InputError(`${input.label} is too large to be a sweep`);
  return contents;
}

function decodeSweep(bytes: Uint8Array, label: string): ShardFile {
  if (bytes.length === 0) throw new InputError(`${label} is empty; a sweep prints its result when it ends`);
  return { ...parseSweep(decodeJson(bytes, label), label), label };
}

export async function readSweep(path: string): Promise<ShardFile> {
  const input = await Input.open(path);
  return decodeSweep(await contentsOf(input), input.label);
}

/** Undefined for anything but a sweep. */
export function peekSweep(path: string): Sweep | undefined {
  try {
    return statSync(path).size > MOST_BYTES ? undefined : decodeSweep(readFileSync(path), path);
  } catch {
    return undefined;
  }
}

/** Takes several results in a row too, as GNU parallel prints them. */
export async function readSweeps(input: Input): Promise<ShardFile[]> {
  let rest = await contentsOf(input);
  const parts: Buffer[] = [];
  for (let seam = rest.indexOf(SEAM, 3); seam >= 0; seam = rest.indexOf(SEAM, 3)) {
    parts.push(rest.subarray(0, seam));
    rest = rest.subarray(seam);
  }
  if (parts.length === 0) return [decodeSweep(rest, input.label)];
  return [...parts, rest].map((part, i) => decodeSweep(part, `result ${i + 1} of ${input.label}`));
}

/** The file is whole at every moment, old or new, even if the process is killed or the power fails. */
export function writeSweep(path: string, sweep: Sweep): void {
  const text = `${JSON.stringify(resultOf(sweep))}\n`;
  const draft = `${path}.${Math.random().toString(36).slice(2, 10)}.tmp`;
  const descriptor = openSync(draft, 'wx');
  try {
    try {
      writeFileSync(descriptor, text);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

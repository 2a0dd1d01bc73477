// Reads the JSON of SigMF in bounded time and memory. Annotations are never needed, so any number may follow.
import { InputError } from '../../errors.js';
import { MAX_CONTAINERS, MAX_ENTRIES, MAX_METADATA_BYTES, METADATA_LIMIT } from '../limits.js';
import type { Warn } from '../recording.js';
import { decodeJson, decodeText } from '../text.js';
import type { Part } from './folder.js';

const ANNOTATIONS = '"annotations"';

/** Where the top-level annotations begin, if the text ends inside them. */
function startOfOpenAnnotations(text: string): number | undefined {
  let depth = 0;
  let lastName = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '{' || character === '[') depth++;
    else if (character === '}' || character === ']') depth--;
    else if (character === '"') {
      if (depth === 1) lastName = at;
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
    }
  }
  return depth > 1 && text.startsWith(ANNOTATIONS, lastName) ? lastName : undefined;
}

/** What stands before annotations that do not end, provided that nothing needed can stand after them. */
function headOf(bytes: Uint8Array): object | undefined {
  const text = decodeText(bytes);
  const end = startOfOpenAnnotations(text);
  if (end === undefined) return undefined;
  try {
    const head = JSON.parse(`${text.slice(0, end)}${ANNOTATIONS}:[]}`);
    return head.global && head.captures ? head : undefined;
  } catch {
    return undefined;
  }
}

/** Brackets inside strings count too, which matters only far beyond any real metadata. */
function checkContainers(bytes: Buffer, what: string): void {
  let count = 0;
  for (const opening of ['{', '[']) {
    for (let at = bytes.indexOf(opening); at >= 0; at = bytes.indexOf(opening, at + 1)) {
      if (++count > MAX_CONTAINERS) {
        throw new InputError(`${what} has more objects and lists than the limit of ${MAX_CONTAINERS}`);
      }
    }
  }
}

/** `kind` is what messages call it. */
export async function readSigmfJson(
  { file, extent, label }: Part,
  kind: string,
  warn: Warn,
): Promise<unknown> {
  const size = extent?.size ?? file.size;
  const what = `the SigMF ${kind} in ${label}`;
  const bytes = await file.readExtent({
    start: extent?.start ?? 0,
    size: Math.min(size ?? MAX_METADATA_BYTES, MAX_METADATA_BYTES),
  });
  checkContainers(bytes, what);
  if (bytes.length === MAX_METADATA_BYTES && size !== bytes.length) {
    const head = headOf(bytes);
    if (head) return head;
    throw new InputError(
      `${what} is larger than ${METADATA_LIMIT}, which only annotations at its end may pass`,
    );
  }
  try {
    return decodeJson(bytes, what);
  } catch (error) {
    const head = headOf(bytes);
    if (!head) throw error;
    warn(`The annotations in ${label} are cut short. The samples are read all the same.`);
    return head;
  }
}

/** Call it before a schema, which would spend time and memory on every entry. */
export function checkEntries(list: unknown, name: string, label: string): void {
  if (Array.isArray(list) && list.length > MAX_ENTRIES) {
    throw new InputError(`in ${label}, ${name} has more entries than the limit of ${MAX_ENTRIES}`);
  }
}

export function fieldOf(json: unknown, name: string): unknown {
  return (json as Record<string, unknown> | null | undefined)?.[name];
}

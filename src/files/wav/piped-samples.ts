// A pipe cannot be looked into ahead, so only what follows the stated size shows whether that size was true.
import type { Extent, Input } from '../input.js';
import type { Warn } from '../recording.js';

/** A byte of padding, a chunk's name, and its size. */
const LOOK_AHEAD_BYTES = 9;
/** Of less than 16 MiB, in either byte order; or a tag that has no size. */
const CHUNK_HEAD = /^.?((?!RIF[FX]|RF64)[A-Za-z][A-Za-z\d ]{3}(...\0|\0...)|ID3|TAG)/s;

export async function* pipedSamples(
  pipe: Input,
  { start, size }: Extent,
  warn: Warn,
  stop: AbortSignal,
): AsyncGenerator<Uint8Array> {
  let left = size;
  let after = Buffer.alloc(0);
  for await (const chunk of pipe.chunks(stop, { start, size: Number.POSITIVE_INFINITY })) {
    const stated = chunk.subarray(0, left);
    left -= stated.length;
    if (stated.length > 0) yield stated;
    if (left > 0) continue;
    after = Buffer.concat([after, chunk.subarray(stated.length)]);
    if (after.length < LOOK_AHEAD_BYTES) continue;
    if (CHUNK_HEAD.test(after.toString('latin1', 0, LOOK_AHEAD_BYTES))) return;
    warn(`${pipe.label} is longer than its header says, and is read to its end.`);
    left = Number.POSITIVE_INFINITY;
    yield after;
  }
  if (left > 0 && Number.isFinite(left) && !stop.aborted) {
    warn(`${pipe.label} is shorter than its header says: it was cut short.`);
  }
}

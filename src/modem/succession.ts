// What the headers of two frames say about their belonging to one transfer.
import { WORD_CHIPS } from '../codes/word-code.js';
import { wordsInFrame } from './frame.js';
import type { ReceivedFrame } from './receiver/received-frame.js';

/** A whole transfer in one frame, heard again, is no repeat: it is a message sent again. */
function hasSameHeader(a: ReceivedFrame, b: ReceivedFrame): boolean {
  const same =
    a.transferTag === b.transferTag &&
    a.sequence === b.sequence &&
    a.length === b.length &&
    a.last === b.last;
  return same && !(a.sequence === 0 && a.last);
}

export function repeats(earlier: ReceivedFrame, frame: ReceivedFrame): boolean {
  if (!earlier.ok || !hasSameHeader(earlier, frame)) return false;
  return !frame.ok || frame.payload.every((byte, i) => byte === earlier.payload[i]);
}

/** Whether one transfer can hold both, in this order. A frame that failed may be sent again. */
export function canFollow(earlier: ReceivedFrame, frame: ReceivedFrame): boolean {
  if (hasSameHeader(earlier, frame)) return !earlier.ok;
  const fits = frame.last ? frame.length <= earlier.length : frame.length === earlier.length;
  return (
    fits && frame.transferTag === earlier.transferTag && frame.sequence > earlier.sequence && !earlier.last
  );
}

/** Whether `suspect` is best read as a frame from between the other two, with a header that is wrong. */
export function isMisread(before: ReceivedFrame, suspect: ReceivedFrame, after: ReceivedFrame): boolean {
  const leavesRoom = canFollow(before, after) && after.sequence > before.sequence + 1;
  return leavesRoom && !(canFollow(before, suspect) && canFollow(suspect, after));
}

/**
 * Whether `frame` goes on with a transfer whose frames from 0 on have just come again, as `again`.
 * Where that second sending had losses, or the time to have had some, nothing shows that it carries the same data,
 * so it does not.
 *
 * @param latest the transfer's latest frame before them
 * @param next the first frame that the transfer lacks
 */
export function resumes(
  latest: ReceivedFrame,
  next: number,
  again: readonly ReceivedFrame[],
  frame: ReceivedFrame,
  samplesPerChip: number,
): boolean {
  if (!again.every(({ ok, sequence }, place) => ok && sequence === place)) return false;
  if (again.length >= next) return canFollow(latest.last ? latest : again[next - 1], frame);
  const last = again[again.length - 1];
  const framesLater = (frame.sample - last.sample) / (wordsInFrame(last) * WORD_CHIPS * samplesPerChip);
  return frame.sequence === next && canFollow(latest, frame) && framesLater < next - last.sequence - 0.5;
}

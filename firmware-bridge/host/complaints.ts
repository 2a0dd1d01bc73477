// What in a board's packets ends a session. Each complaint continues a sentence that begins with the link's name.
import { type Fields, PROTOCOL, STATE } from '../protocol.js';
import type { ChipQueue } from './chip-queue.js';
import type { SessionPlan } from './handshake.js';
import type { Packet } from './packets.js';

/** A gap is filled with silence. A board skips its buffer and what a stalled link missed, which is far less. */
const LONGEST_GAP = { bytes: 1 << 22, seconds: 30 };
const FAULTY = 'its firmware is at fault';

export function complaintAboutStatus(
  status: Fields<'status'>,
  id: number,
  chips: ChipQueue,
): string | undefined {
  const { session, state } = status;
  if (session === 0) return 'was reset while it was in use, and lost what it held; check its power supply';
  if (session !== id) return 'was taken over by another program';
  if (state !== STATE.running) {
    return `fell silent because it heard nothing from this program for ${PROTOCOL.quietMs / 1000} s: the program was held up, or the line to the board is broken`;
  }
  return chips.isPossible(status)
    ? undefined
    : `reports chips that it was not sent, or counts backwards: ${FAULTY}`;
}

export function complaintAboutSamples(
  { firstByte, tail }: Packet<'samples'>,
  gapBytes: number,
  { sampleRateHz, channels }: SessionPlan,
): string | undefined {
  if (firstByte % channels !== 0 || tail.length % channels !== 0) return `sent half of a sample: ${FAULTY}`;
  const longest = LONGEST_GAP.bytes + LONGEST_GAP.seconds * sampleRateHz * channels;
  return gapBytes > longest ? `skipped more samples than it can have taken: ${FAULTY}` : undefined;
}

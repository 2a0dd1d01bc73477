import type { CodeName } from '../../codes/registry.js';
import type { OuterName } from '../outer.js';

/** A frame whose header could be read. */
export interface ReceivedFrame {
  /** The input sample at which its burst starts. */
  sample: number;
  /** Its place in its transfer, from 0. */
  sequence: number;
  /** A tag from 0 to 63 that the frames of one transfer share. */
  transferTag: number;
  /** Whether it ends its transfer. */
  last: boolean;
  /** Whether it is a packet of a user on a shared channel. Its payload is then coded, and no part of a plain transfer. */
  packet: boolean;
  /** Whether it passed its CRC-32. */
  ok: boolean;
  code: CodeName;
  /** `'none'`, `'rs:N'` for Reed-Solomon with N parity words a block, `'qc:N,K'` or `'leb:…'`. */
  outer: OuterName;
  /** Empty unless `ok`. */
  payload: Uint8Array;
  /** The payload's length as the header gives it. */
  length: number;
  /** Chips of header and body that arrived with the wrong sign. Only exact when `ok`. */
  correctedChips: number;
  /** Estimated, with all of the frame's energy counted. Null for a frame with no payload. */
  ebn0Db: number | null;
  /** The carrier offset, in cycles a chip. */
  cfo: number;
  /** Of the received waveform at two samples a chip, noise included, after any DC spike or tone was taken out. */
  paprDb: number;
  /** Whether it came with I and Q swapped. With `'rect'` that cannot be seen. */
  swapped: boolean;
}

export interface ReceiverCounts {
  /** Clear preambles whose header failed its check: too weak, or sent with another key. */
  unreadableHeaders: number;
  /** Frames in a format version or a code that this release does not know. */
  unsupportedFrames: number;
  /** Good frames that came with I and Q swapped, and were put right. */
  swappedFrames: number;
}

// When the users of one channel send. They all work it out for themselves, so its rules must never change.
import { type Plan, planSequences } from '../codes/constant-weight/planner.js';
import { WORD_CHIPS } from '../codes/word-code.js';
import { InputError } from '../errors.js';
import { shapeOf } from '../modem/body.js';
import { wordsInFrame } from '../modem/frame.js';
import type { TransmitSettings } from '../modem/options.js';
import { WAVEFORMS } from '../modem/waveforms.js';
import { LEAST_PACKET_BYTES, messageBytesFor } from './packet.js';

/** A slot's silence makes room for clocks that are each this far off. */
export const CLOCK_PPM = 25;

/** What the users must agree on, beside the settings that decide a frame's length. */
export interface Sharing {
  users: number;
  active: number;
  alignment: 'none' | 'slot';
}

export interface Timetable {
  plan: Plan;
  /** Of one packet, with the waveform's guard chips. */
  burstChips: number;
  slotChips: number;
  /** The most data in one period of a user. */
  messageBytes: number;
  /** Without alignment, how far each clock may be off. With it the users share one, and this is null. */
  clockPpm: number | null;
}

type FrameSettings = Pick<TransmitSettings, 'code' | 'outer' | 'frameBytes' | 'waveform'>;

export function timetableFor(
  sharing: Sharing,
  { code, outer, frameBytes, waveform }: FrameSettings,
): Timetable {
  if (frameBytes < LEAST_PACKET_BYTES) {
    throw new InputError(
      `a user's packets need at least ${LEAST_PACKET_BYTES} bytes a frame, not ${frameBytes}`,
    );
  }
  const plan = planSequences(sharing);
  const { length } = plan.sequences;
  const words = wordsInFrame(shapeOf(code, outer, frameBytes));
  const burstChips = words * WORD_CHIPS + 2 * WAVEFORMS[waveform].guardChips;
  // A packet that fills 1 − g of its slot meets only two of another user's slots while their clocks slip by 2g.
  const driftMillionths = sharing.alignment === 'none' ? Math.min(500_000, length * CLOCK_PPM) : 0;
  const slotChips = WORD_CHIPS * Math.ceil((1e6 * (words + 1)) / (1e6 - driftMillionths));
  return {
    plan,
    burstChips,
    slotChips,
    messageBytes: messageBytesFor(frameBytes, plan.cleanPackets),
    clockPpm: sharing.alignment === 'none' ? Math.floor((1e6 * (1 - burstChips / slotChips)) / length) : null,
  };
}

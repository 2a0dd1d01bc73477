// What instruments may see inside the receiver. Nothing flows back. Arrays are only valid during the call.
import type { FrameForm } from '../form.js';
import type { ReceivedFrame } from './received-frame.js';

export interface FrameDetail {
  /** The frame at two samples a chip: what its `paprDb` was measured on. */
  samples: Float32Array;
  /** Ec/N0 as a ratio, estimated. */
  chipSnr: number;
  /** The body's words as the inner code decided them. There are fewer than were sent if the signal was lost on the way. */
  bodyWords: readonly bigint[];
  /** The form that the frame came in. */
  form: FrameForm;
  /** The last word read: its descrambled soft chips, and the chips of the word decided for them. */
  lastWord: { inPhase: Float32Array; quadrature: Float32Array; decided: Float32Array };
}

export interface ReceiverProbe {
  /** The descrambled soft chips of word `word` of a body. Its header may still prove false. */
  onWord?(word: number, inPhase: Float32Array): void;
  /** Follows the words of a frame whose header could be read. */
  onFrame(frame: ReceivedFrame, detail: FrameDetail): void;
}

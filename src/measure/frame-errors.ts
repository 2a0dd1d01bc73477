import { WORD_CHIPS } from '../codes/word-code.js';
import { Body } from '../modem/body.js';
import type { EncodedFrame } from '../modem/frame.js';
import type { FrameDetail } from '../modem/receiver/probe.js';
import type { ReceivedFrame } from '../modem/receiver/received-frame.js';

/** Of one frame's body. */
export interface FrameErrors {
  /** Before decoding: those that were read. An uncoded chip of level zero has no sign, and is left out. */
  chips: number;
  chipErrors: number;
  /** After the inner code, before the outer. Words that the receiver gave up on are wrong. */
  words: number;
  wordErrors: number;
  /** Payload bits after both. A failed frame has those of its uncorrected words, as if there were no CRC. */
  bits: number;
  bitErrors: number;
}

export function differingBits(a: Uint8Array, b: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < Math.min(a.length, b.length); i++) {
    for (let differing = a[i] ^ b[i]; differing > 0; differing &= differing - 1) count++;
  }
  return count;
}

/** Keeps the soft chips of the body being read, to hold them against the sent frame once it is known which. */
export class FrameRecord {
  private readonly words: Float32Array[] = [];
  private readonly sentChips = new Float32Array(WORD_CHIPS);

  /** For a probe's `onWord`. */
  addWord(word: number, inPhase: Float32Array): void {
    this.words[word] ??= new Float32Array(WORD_CHIPS);
    this.words[word].set(inPhase);
  }

  /** For a probe's `onFrame`. `sent` has the shape of `frame`. */
  compare(sent: EncodedFrame, frame: ReceivedFrame, { bodyWords }: FrameDetail): FrameErrors {
    const { sentChips } = this;
    const { payload } = sent.contents;
    let chips = 0;
    let chipErrors = 0;
    for (let word = 0; word < bodyWords.length; word++) {
      const soft = this.words[word];
      sent.writeWord(sent.form.bodyStart + word, sentChips);
      for (let chip = 0; chip < WORD_CHIPS; chip++) {
        chips += Number(sentChips[chip] !== 0);
        chipErrors += Number(sentChips[chip] * soft[chip] < 0);
      }
    }
    // The payload is whitened, so a zero for each unread word is a guess that gets half of its bits right.
    const guessed = sent.bodyWords.map((_, word) => bodyWords[word] ?? 0n);
    return {
      chips,
      chipErrors,
      words: sent.bodyWords.length,
      wordErrors: sent.bodyWords.filter((index, word) => index !== bodyWords[word]).length,
      bits: 8 * payload.length,
      bitErrors: differingBits(payload, frame.ok ? frame.payload : new Body(frame).bytesOf(guessed)),
    };
  }
}

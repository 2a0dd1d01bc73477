import { codeNamed } from '../../codes/registry.js';
import { WORD_CHIPS } from '../../codes/word-code.js';
import { bodyKey, type Keys } from '../../modem/key-schedule.js';
import type { ReceiverProbe } from '../../modem/receiver/probe.js';
import type { ReceivedFrame } from '../../modem/receiver/received-frame.js';

const JUDGED_WORDS = 4;
/** Of the fit that the preamble promises. A word under another key reaches 7/8 at most, and seldom. */
const GOOD_FIT = 0.85;

/** Keeps the first words of the first body that a receiver reads. */
export class BodyWatch implements ReceiverProbe {
  private readonly words: Float32Array[] = [];
  private isDone = false;

  // The receiver calls it apart from its object.
  readonly onWord = (word: number, inPhase: Float32Array): void => {
    if (!this.isDone && word < JUDGED_WORDS) this.words[word] = inPhase.slice();
  };

  onFrame(): void {
    this.isDone = true;
  }

  /** Whether they are words of the frame's code under these keys. Then it was not a key that spoiled the frame. */
  beginsWell({ code: name, sequence }: ReceivedFrame, keys: Keys, chipSnr: number): boolean {
    const code = codeNamed(name);
    const key = bodyKey(keys, sequence);
    const chips = new Float32Array(WORD_CHIPS);
    let fit = 0;
    for (const word of this.words) {
      code.spread(code.decodeBounded?.(word, key) ?? code.decode(word, key), key, chips);
      const score = word.reduce((sum, value, chip) => sum + value * chips[chip], 0);
      fit += score / Math.hypot(...word) / Math.sqrt(WORD_CHIPS) / this.words.length || 0;
    }
    return fit > GOOD_FIT * Math.sqrt((2 * chipSnr) / (1 + 2 * chipSnr));
  }
}

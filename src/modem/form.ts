import { type CodeName, codeNamed } from '../codes/registry.js';
import { bitsPerWord, WORD_CHIPS } from '../codes/word-code.js';
import { PERIOD_CHIPS, PLAIN_PERIODS, SYNC_SIGNS } from './preamble.js';

/** What stands before a frame's body. The preamble's length tells the receiver which form it has. */
export interface FrameForm {
  readonly plainPeriods: number;
  readonly syncSigns: Int8Array;
  readonly preambleWords: number;
  readonly headerCode: CodeName;
  readonly headerWords: number;
  /** The number of the body's first word. */
  readonly bodyStart: number;
}

function formWith(
  plainPeriods: number,
  syncSigns: Int8Array,
  headerCode: CodeName,
  headerWords: number,
): FrameForm {
  const preambleWords = ((plainPeriods + syncSigns.length) * PERIOD_CHIPS) / WORD_CHIPS;
  return {
    plainPeriods,
    syncSigns,
    preambleWords,
    headerCode,
    headerWords,
    bodyStart: preambleWords + headerWords,
  };
}

export const LONG_FORM = formWith(PLAIN_PERIODS, SYNC_SIGNS, 'bent-128', 7);
export const SHORT_FORM = formWith(24, new Int8Array(0), 'kerdock-120', 4);

/**
 * The form that Bentwave sends. The more bits a word has, the more energy, and the fewer words find and describe
 * a frame. In the middle codes a short header fails nearly as soon as the body, so it pays only in a short frame.
 * `uncoded` keeps the form of the code that it is held against.
 */
export function formOf({ code: name, length }: { code: CodeName; length: number }): FrameForm {
  const code = codeNamed(name);
  const leastBits = length <= 256 ? 15 : 20;
  return code.constantAmplitude && bitsPerWord(code) >= leastBits ? SHORT_FORM : LONG_FORM;
}

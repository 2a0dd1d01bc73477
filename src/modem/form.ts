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
export const FORMS = [LONG_FORM, SHORT_FORM];

/** A word with this many bits needs twice the energy of a `bent-128` word, so fewer of them find and describe a frame. */
const SHORT_FORM_BITS = 20;

/** The form that Bentwave sends. `uncoded` gains nothing worth having, and keeps the form of the code it is held against. */
export function formOf(name: CodeName): FrameForm {
  const code = codeNamed(name);
  return code.constantAmplitude && bitsPerWord(code) >= SHORT_FORM_BITS ? SHORT_FORM : LONG_FORM;
}

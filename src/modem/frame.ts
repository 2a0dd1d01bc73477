// docs/frame-format.md specifies what this file builds.
import { codeNamed, idOfCode } from '../codes/registry.js';
import type { WordCode } from '../codes/word-code.js';
import { Body, checkSeed, type FrameShape, shapeOf } from './body.js';
import { type FrameForm, formOf } from './form.js';
import { encodeHeader, FORMAT_VERSION, PACKET_MARK, sequenceField } from './header.js';
import { bodyKey, type Keys } from './key-schedule.js';
import { idOfOuter, type OuterChoice } from './outer.js';
import { coverOf, PILOT } from './scrambler.js';

export interface FrameContents {
  transfer: number;
  sequence: number;
  last: boolean;
  payload: Uint8Array;
  packet?: boolean;
}

export interface FrameCodes {
  code: FrameShape['code'];
  outer?: OuterChoice;
}

/** Preamble, header and body, as Bentwave sends them. */
export function wordsInFrame(shape: FrameShape): number {
  return formOf(shape).bodyStart + new Body(shape).words;
}

/** A frame as chips. Words are spread when asked for, because a long frame has millions of chips. */
export class EncodedFrame {
  readonly shape: FrameShape;
  readonly form: FrameForm;
  readonly words: number;
  readonly headerWords: readonly bigint[];
  readonly bodyWords: readonly bigint[];
  private readonly code: WordCode;
  private readonly headerKey: number;
  private readonly bodyKey: number;

  constructor(
    readonly contents: FrameContents,
    { code, outer }: FrameCodes,
    keys: Keys,
  ) {
    const { payload, transfer, last } = contents;
    const sequence = sequenceField(contents.sequence);
    this.shape = shapeOf(code, outer, payload.length);
    this.form = formOf(this.shape);
    this.code = codeNamed(code);
    this.headerKey = keys.key;
    this.bodyKey = bodyKey(keys, sequence);
    this.headerWords = encodeHeader(this.form, {
      version: contents.packet ? PACKET_MARK : FORMAT_VERSION,
      code: idOfCode(code),
      outer: idOfOuter(this.shape.outer),
      length: payload.length,
      transfer,
      sequence,
      last: last ? 1 : 0,
    });
    this.bodyWords = new Body(this.shape).encode(payload, checkSeed(this.bodyKey, this.headerWords));
    this.words = this.form.bodyStart + this.bodyWords.length;
  }

  /** Writes the 256 chips of one word, without its cover. */
  writeWord(word: number, chips: Float32Array): void {
    const { preambleWords, headerCode, bodyStart } = this.form;
    if (word >= bodyStart) this.code.spread(this.bodyWords[word - bodyStart], this.bodyKey, chips);
    else if (word < preambleWords) chips.set(PILOT);
    else codeNamed(headerCode).spread(this.headerWords[word - preambleWords], this.headerKey, chips);
  }

  coverOf(word: number): Float32Array {
    return coverOf(word, this.form.preambleWords);
  }
}

import { InputError, quote } from '../errors.js';
import { parseOptions, parseValue } from '../options.js';
import { DEFAULT_KEY, keySchema } from './bent/square.js';
import { type CodeName, codeNamed, codeNameSchema } from './registry.js';
import { bitsPerWord, type Decision, WORD_CHIPS } from './word-code.js';

export interface CodeOptions {
  /** The 16 signs that choose the bent square, the first in the top bit, 1 for −1. Default 0x8080. */
  key?: number;
}

/** One code under one key, a word at a time. */
export interface Code {
  readonly name: CodeName;
  readonly words: bigint;
  /** log₂ of `words`. */
  readonly bits: number;
  /** The least Hamming distance between two codewords. */
  readonly distance: number;
  /** The 256 signs of a word, and the 256 unscrambled chips that spreading makes of them. */
  encode(index: number | bigint): { codeword: Int8Array; chips: Float32Array };
  /** The exact maximum-likelihood word for 256 soft chips of any scale. */
  decode(softChips: ArrayLike<number>): Decision;
}

function checkIndex(index: number | bigint, words: bigint): bigint {
  if ((typeof index === 'bigint' || Number.isSafeInteger(index)) && index >= 0 && index < words) {
    return BigInt(index);
  }
  if (Number.isInteger(index) && index > 0 && index < words) {
    throw new InputError(
      `a word index above 2⁵³ must be a bigint, since the number ${index} may have been rounded`,
    );
  }
  throw new InputError(`a word index must be a whole number from 0 to ${words - 1n}, not ${quote(index)}`);
}

/** A power of two near the largest chip: dividing by it is exact, and brings any scale into float32's range. */
function scaleOf(softChips: ArrayLike<number>): number {
  if (softChips?.length !== WORD_CHIPS) {
    throw new InputError(`a word has ${WORD_CHIPS} soft chips, not ${quote(softChips?.length)}`);
  }
  let peak = 0;
  for (let i = 0; i < WORD_CHIPS; i++) {
    if (!Number.isFinite(softChips[i])) {
      throw new InputError(`chip ${i} must be a finite number, not ${quote(softChips[i])}`);
    }
    peak = Math.max(peak, Math.abs(softChips[i]));
  }
  return peak === 0 ? 1 : 2 ** Math.min(1023, Math.floor(Math.log2(peak)));
}

/** The index that `Code.decode` gives, without the margin, for which a large code must search far more widely. */
export function decodeIndex(name: CodeName, softChips: ArrayLike<number>, key = DEFAULT_KEY): bigint {
  const scale = scaleOf(softChips);
  return codeNamed(name).decode(
    new Float32Array(WORD_CHIPS).map((_, i) => softChips[i] / scale),
    key,
  );
}

export function createCode(name: CodeName, options: CodeOptions = {}): Code {
  const code = codeNamed(parseValue('the code', codeNameSchema, name));
  const { key } = parseOptions({ key: keySchema.default(DEFAULT_KEY) }, options);
  const scaled = new Float32Array(WORD_CHIPS);
  return {
    name,
    words: code.words,
    bits: bitsPerWord(code),
    distance: code.distance,
    encode(index) {
      const checked = checkIndex(index, code.words);
      const chips = new Float32Array(WORD_CHIPS);
      code.spread(checked, key, chips);
      return { codeword: code.codeword(checked, key), chips };
    },
    decode(softChips) {
      const scale = scaleOf(softChips);
      for (let i = 0; i < WORD_CHIPS; i++) scaled[i] = softChips[i] / scale;
      const { index, score, margin } = code.decide(scaled, key);
      return { index, score: score * scale, margin: margin * scale };
    },
  };
}

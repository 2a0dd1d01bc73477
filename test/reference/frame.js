// docs/frame-format.md, "Layout" and "Preamble": from a header and a payload to chips, and back.

import { range, split, sum, toBits, toSign } from './bits.js';
import { blockSizes, bodyCrc, bodyToWords, wordsToBody } from './body.js';
import { CHIPS_PER_WORD, decodeWord, encodeWord } from './codes.js';
import { CODES, HEADER_CODE, HEADER_WORDS, headerToWords, wordsToHeader } from './header.js';
import { frameKey } from './key-schedule.js';
import { scramble } from './scrambler.js';

const PREAMBLE_PERIOD = toBits(0xb626528f, 32).map(toSign);
const PERIOD_SIGNS = [...range(32).fill(1), ...toBits(0xca, 8).map(toSign)];
export const PREAMBLE = PERIOD_SIGNS.flatMap((sign) => PREAMBLE_PERIOD.map((chip) => sign * chip));

export const CHIPS_BEFORE_BODY = PREAMBLE.length + HEADER_WORDS * CHIPS_PER_WORD;

/** The body is in `link.code` whatever the header says, so that a header can name a reserved code. */
export function buildFrame(link, header, payload) {
  const key = frameKey(link, header.sequence);
  const headerWords = headerToWords(header);
  const crc = bodyCrc(key, headerWords, payload);
  const bodyWords = bodyToWords(link.code, payload, crc);
  const scrambled = scramble([
    ...headerWords.flatMap((index) => encodeWord(HEADER_CODE, link.key, index)),
    ...bodyWords.flatMap((index) => encodeWord(link.code, key, index)),
  ]);
  return { headerWords, crc, bodyWords, chips: [...PREAMBLE, ...scrambled] };
}

const descrambledWords = (frameChips) => split(scramble(frameChips.slice(PREAMBLE.length)), CHIPS_PER_WORD);

export function readHeader(link, frameChips) {
  const words = descrambledWords(frameChips).slice(0, HEADER_WORDS);
  return wordsToHeader(words.map((chips) => decodeWord(HEADER_CODE, link.key, chips)));
}

export const isSupported = ({ version, code, outer }) => version === 1 && code < CODES.length && outer === 0;

export function frameChipCount(header) {
  return CHIPS_BEFORE_BODY + CHIPS_PER_WORD * sum(blockSizes(CODES[header.code], header.length));
}

export function readBody(link, header, frameChips) {
  const code = CODES[header.code];
  const key = frameKey(link, header.sequence);
  const words = descrambledWords(frameChips).slice(HEADER_WORDS);
  const indices = words.map((chips) => decodeWord(code, key, chips));
  const { payload, crc } = wordsToBody(code, indices, header.length);
  return { payload, ok: crc === bodyCrc(key, headerToWords(header), payload) };
}

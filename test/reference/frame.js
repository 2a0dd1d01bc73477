// docs/frame-format.md, "Layout" and "Preamble": from a header and a payload to chips, and back.

import { range, split, toBits, toSign } from './bits.js';
import { bodyCrc, bodyToWords, bodyWordCount, wordsToPayload } from './body.js';
import { CHIPS_PER_WORD, decodeWord, encodeWord } from './codes.js';
import { CODES, headerToWords, wordsToHeader } from './header.js';
import { frameKey } from './key-schedule.js';
import { scramble } from './scrambler.js';

const PREAMBLE_PERIOD = toBits(0xb626528f, 32).map(toSign);
const preambleOf = (signs) => signs.flatMap((sign) => PREAMBLE_PERIOD.map((chip) => sign * chip));

export const LONG = {
  preamble: preambleOf([...range(32).fill(1), ...toBits(0xca, 8).map(toSign)]),
  headerCode: 'bent-128',
  headerWords: 7,
};
export const SHORT = { preamble: preambleOf(range(24).fill(1)), headerCode: 'kerdock-120', headerWords: 4 };

export function formSent(code, length) {
  if (['bent-112', 'kerdock-120'].includes(code)) return length <= 256 ? SHORT : LONG;
  return ['bent-128', 'bent-120', 'uncoded'].includes(code) ? LONG : SHORT;
}

export const chipsBeforeBody = (form) => form.preamble.length + form.headerWords * CHIPS_PER_WORD;

/** The body is as `link` says whatever the header says, so that a header can name a reserved code. */
export function buildFrame(link, header, payload) {
  const form = link.form ?? formSent(link.code, payload.length);
  const key = frameKey(link, header.sequence);
  const headerWords = headerToWords(form, header);
  const crc = bodyCrc(key, headerWords, payload);
  const bodyWords = bodyToWords(link.code, link.parity, payload, crc);
  const scrambled = scramble([
    ...headerWords.flatMap((index) => encodeWord(form.headerCode, link.key, index)),
    ...bodyWords.flatMap((index) => encodeWord(link.code, key, index)),
  ]);
  return { headerWords, crc, bodyWords, chips: [...form.preamble, ...scrambled] };
}

const descrambledWords = (form, frameChips) =>
  split(scramble(frameChips.slice(form.preamble.length)), CHIPS_PER_WORD);

export function readHeader(link, form, frameChips) {
  const words = descrambledWords(form, frameChips).slice(0, form.headerWords);
  const indices = words.map((chips) => decodeWord(form.headerCode, link.key, chips));
  return wordsToHeader(form, indices);
}

export const isSupported = ({ version, code, outer }) => version === 1 && code < CODES.length && outer <= 128;

export function frameChipCount(form, { code, outer, length }) {
  return chipsBeforeBody(form) + CHIPS_PER_WORD * bodyWordCount(CODES[code], outer, length);
}

/** Corrects nothing: a frame is good when its payload gives all its words again, check and parity included. */
export function readBody(link, form, header, frameChips) {
  const code = CODES[header.code];
  const key = frameKey(link, header.sequence);
  const words = descrambledWords(form, frameChips).slice(form.headerWords);
  const indices = words.map((chips) => decodeWord(code, key, chips));
  const payload = wordsToPayload(code, header.outer, indices, header.length);
  const crc = bodyCrc(key, headerToWords(form, header), payload);
  return { payload, ok: bodyToWords(code, header.outer, payload, crc).join() === indices.join() };
}

// docs/frame-format.md, "Header".

import { split, toBigInt, toBits, toNumber } from './bits.js';
import { crc12 } from './crc.js';

export const HEADER_CODE = 'bent-128';
export const HEADER_WORDS = 7;

/** In the order of the header's code field. */
export const CODES = ['uncoded', 'bent-128', 'bent-120', 'bent-112', 'bent-96', 'bent-64'];

const FIELD_WIDTHS = Object.entries({
  version: 3,
  code: 4,
  outer: 8,
  length: 13,
  transfer: 6,
  sequence: 16,
  last: 1,
});

export function headerToWords(header) {
  const bits = FIELD_WIDTHS.flatMap(([field, width]) => toBits(header[field], width));
  return split([...bits, ...toBits(crc12(bits), 12)], 9).map(toBigInt);
}

export function wordsToHeader(words) {
  const bits = words.flatMap((word) => toBits(word, 9));
  if (crc12(bits.slice(0, 51)) !== toNumber(bits.slice(51))) throw new Error('The header fails its check');
  return Object.fromEntries(FIELD_WIDTHS.map(([field, width]) => [field, toNumber(bits.splice(0, width))]));
}

// docs/frame-format.md, "Header".

import { range, toBigInt, toBits, toNumber } from './bits.js';
import { wordCount } from './codes.js';
import { crc12 } from './crc.js';

/** In the order of the header's code field. */
export const CODES = [
  'uncoded',
  'bent-128',
  'bent-120',
  'bent-112',
  'bent-96',
  'bent-64',
  'kerdock-120',
  'dg-112',
  'dg-96',
  'mm-16',
];

const FIELD_WIDTHS = Object.entries({
  version: 3,
  code: 4,
  outer: 8,
  length: 13,
  transfer: 6,
  sequence: 16,
  last: 1,
});

export function headerToWords({ headerCode, headerWords }, header) {
  const bits = FIELD_WIDTHS.flatMap(([field, width]) => toBits(header[field], width));
  const [number, base] = [toBigInt([...bits, ...toBits(crc12(bits), 12)]), wordCount(headerCode)];
  return range(headerWords).map((digit) => (number / base ** BigInt(headerWords - 1 - digit)) % base);
}

export function wordsToHeader({ headerCode }, words) {
  const bits = toBits(
    words.reduce((total, digit) => total * wordCount(headerCode) + digit),
    63,
  );
  if (crc12(bits.slice(0, 51)) !== toNumber(bits.slice(51))) throw new Error('The header fails its check');
  return Object.fromEntries(FIELD_WIDTHS.map(([field, width]) => [field, toNumber(bits.splice(0, width))]));
}

import { codeNamed } from '../codes/registry.js';
import type { WordCode } from '../codes/word-code.js';

export const FORMAT_VERSION = 1;
export const HEADER_WORDS = 7;
export const NO_OUTER_CODE = 0;

/** The fields in the order sent, with their widths. `version` and the check keep their places in every version. */
const FIELD_BITS = { version: 3, code: 4, outer: 8, length: 13, transfer: 6, sequence: 16, last: 1 };
const FIELDS = Object.entries(FIELD_BITS) as [keyof Header, number][];
const DATA_BITS = 51n;
const CHECK_BITS = 12n;
const WORD_BITS = 9n;

export type Header = Record<keyof typeof FIELD_BITS, number>;

export const MAX_PAYLOAD_BYTES = 2 ** FIELD_BITS.length - 1;
export const TRANSFER_IDS = 2 ** FIELD_BITS.transfer;
/** The field wraps to 1, so that 0 always means the start of a transfer. */
const SEQUENCE_CYCLE = 2 ** FIELD_BITS.sequence - 1;

/** The code with the most energy a bit, so that the header outlasts any body. */
export function headerCode(): WordCode {
  return codeNamed('bent-128');
}

/** CRC-12 with the polynomial 0x80f, from all ones. It catches every error within a single word. */
function checkOf(data: bigint): bigint {
  const value = Number(data);
  let register = 0xfff;
  for (let weight = 2 ** Number(DATA_BITS - 1n); weight >= 1; weight /= 2) {
    const feedback = (register >> 11) ^ (Math.floor(value / weight) & 1);
    register = ((register << 1) ^ (feedback ? 0x80f : 0)) & 0xfff;
  }
  return BigInt(register);
}

export function encodeHeader(header: Header): bigint[] {
  const data = FIELDS.reduce((bits, [name, width]) => (bits << BigInt(width)) | BigInt(header[name]), 0n);
  const bits = (data << CHECK_BITS) | checkOf(data);
  return Array.from({ length: HEADER_WORDS }, (_, word) =>
    BigInt.asUintN(Number(WORD_BITS), bits >> (WORD_BITS * BigInt(HEADER_WORDS - 1 - word))),
  );
}

/** Undefined when the check fails. */
export function decodeHeader(words: readonly bigint[]): Header | undefined {
  const bits = words.reduce((joined, word) => (joined << WORD_BITS) | word, 0n);
  let data = bits >> CHECK_BITS;
  if (checkOf(data) !== BigInt.asUintN(Number(CHECK_BITS), bits)) return undefined;
  const header: Partial<Header> = {};
  for (const [name, width] of FIELDS.toReversed()) {
    header[name] = Number(BigInt.asUintN(width, data));
    data >>= BigInt(width);
  }
  return header as Header;
}

export function sequenceField(sequence: number): number {
  return sequence === 0 ? 0 : 1 + ((sequence - 1) % SEQUENCE_CYCLE);
}

/** The sequence number nearest to `recent` that has this field. */
export function unwrapSequence(field: number, recent: number): number {
  if (field === 0) return 0;
  return field + SEQUENCE_CYCLE * Math.max(0, Math.round((recent - field) / SEQUENCE_CYCLE));
}

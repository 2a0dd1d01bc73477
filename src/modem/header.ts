import { codeNamed } from '../codes/registry.js';
import type { FrameForm } from './form.js';

export const FORMAT_VERSION = 1;
/** In the version's place, it marks one user's packet, whose payload has a version of its own. */
export const PACKET_MARK = 0;

/** The fields in the order sent, with their widths. `version` and the check keep their places in every version. */
const FIELD_BITS = { version: 3, code: 4, outer: 8, length: 13, transfer: 6, sequence: 16, last: 1 };
const FIELDS = Object.entries(FIELD_BITS) as [keyof Header, number][];
const DATA_BITS = 51n;
const CHECK_BITS = 12n;

export type Header = Record<keyof typeof FIELD_BITS, number>;

export const MAX_PAYLOAD_BYTES = 2 ** FIELD_BITS.length - 1;
export const TRANSFER_IDS = 2 ** FIELD_BITS.transfer;
/** The field wraps to 1, so that 0 always means the start of a transfer. */
const SEQUENCE_CYCLE = 2 ** FIELD_BITS.sequence - 1;

/** CRC-12 with the polynomial 0x80f, from all ones. It catches every error within one `bent-128` word. */
function checkOf(data: bigint): bigint {
  const value = Number(data);
  let register = 0xfff;
  for (let weight = 2 ** Number(DATA_BITS - 1n); weight >= 1; weight /= 2) {
    const feedback = (register >> 11) ^ (Math.floor(value / weight) & 1);
    register = ((register << 1) ^ (feedback ? 0x80f : 0)) & 0xfff;
  }
  return BigInt(register);
}

/** The header's bits are one number, and the words are its digits. */
export function encodeHeader({ headerCode, headerWords }: FrameForm, header: Header): bigint[] {
  const data = FIELDS.reduce((bits, [name, width]) => (bits << BigInt(width)) | BigInt(header[name]), 0n);
  const base = codeNamed(headerCode).words;
  const words = new Array<bigint>(headerWords);
  for (let word = headerWords - 1, bits = (data << CHECK_BITS) | checkOf(data); word >= 0; word--) {
    words[word] = bits % base;
    bits /= base;
  }
  return words;
}

/** Undefined when the check fails. */
export function decodeHeader({ headerCode }: FrameForm, words: readonly bigint[]): Header | undefined {
  const base = codeNamed(headerCode).words;
  const bits = words.reduce((joined, word) => joined * base + word, 0n);
  let data = bits >> CHECK_BITS;
  if (data >> DATA_BITS > 0n || checkOf(data) !== BigInt.asUintN(Number(CHECK_BITS), bits)) return undefined;
  const header: Partial<Header> = {};
  for (const [name, width] of FIELDS.toReversed()) {
    header[name] = Number(BigInt.asUintN(width, data));
    data >>= BigInt(width);
  }
  return header as Header;
}

/** Whether a header of a known version can begin with this word. */
export function canBegin({ headerCode, headerWords }: FrameForm, word: bigint): boolean {
  const weight = codeNamed(headerCode).words ** BigInt(headerWords - 1);
  const versionOf = (bits: bigint): bigint => bits >> (DATA_BITS + CHECK_BITS - BigInt(FIELD_BITS.version));
  return versionOf(word * weight) <= FORMAT_VERSION;
}

export function isKnownVersion({ version }: Header): boolean {
  return version === FORMAT_VERSION || version === PACKET_MARK;
}

export function sequenceField(sequence: number): number {
  return sequence === 0 ? 0 : 1 + ((sequence - 1) % SEQUENCE_CYCLE);
}

/** The sequence number nearest to `recent` that has this field. */
export function unwrapSequence(field: number, recent: number): number {
  if (field === 0) return 0;
  return field + SEQUENCE_CYCLE * Math.max(0, Math.round((recent - field) / SEQUENCE_CYCLE));
}

import { expect, test } from 'vitest';
import { CODE_NAMES, codeNamed } from '../../src/codes/registry.js';
import { crc32 } from '../../src/modem/body.js';
import { LONG_FORM, SHORT_FORM } from '../../src/modem/form.js';
import { decodeHeader, encodeHeader, sequenceField, unwrapSequence } from '../../src/modem/header.js';
import { bodyKey } from '../../src/modem/key-schedule.js';
import { Packer } from '../../src/modem/packing.js';
import { bytesOf, range } from '../support/signals.js';

const HEADER = { version: 1, code: 13, outer: 200, length: 8191, transfer: 33, sequence: 65_535, last: 1 };

test('the CRC-32 has the standard check value', () => {
  expect(crc32(Buffer.from('123456789'))).toBe(0xcbf43926);
});

test.each([
  ['long', LONG_FORM],
  ['short', SHORT_FORM],
])('a %s header returns its fields', (_, form) => {
  for (const header of [HEADER, { ...HEADER, version: 7, code: 15, outer: 255, transfer: 63 }]) {
    expect(decodeHeader(form, encodeHeader(form, header))).toEqual(header);
  }
});

test('no single wrong word passes the check of a long header', () => {
  const words = encodeHeader(LONG_FORM, HEADER);
  const damaged = range(7).flatMap((word) =>
    range(511).map((error) => words.with(word, words[word] ^ BigInt(error + 1))),
  );
  expect(damaged.filter((candidate) => decodeHeader(LONG_FORM, candidate))).toEqual([]);
});

test('sequence numbers survive the wrap of their field, which is 0 only at the start', () => {
  expect([0, 1, 65_535, 65_536, 131_070, 131_071].map(sequenceField)).toEqual([0, 1, 65_535, 1, 65_535, 1]);
  for (const recent of [0, 40_000, 65_534, 65_535, 10_000_000]) {
    for (const ahead of [0, 1, 2, 32_000])
      expect(unwrapSequence(sequenceField(recent + ahead), recent)).toBe(recent + ahead);
  }
  expect(unwrapSequence(60_000, 0)).toBe(60_000);
  expect(unwrapSequence(0, 70_000)).toBe(0);
});

test.each(CODE_NAMES)('%s packs any length, wasting under 1/8 bit a word', (name) => {
  const code = codeNamed(name);
  const packer = new Packer(code.words, 8);
  for (const length of [...range(300), 8195]) {
    for (const bytes of [bytesOf(length, length), new Uint8Array(length).fill(255)]) {
      const words = packer.pack(bytes, packer.wordsFor(8 * length));
      expect(words.every((word) => word >= 0n && word < code.words)).toBe(true);
      expect(words.length).toBeLessThan((8 * length) / (Math.log2(Number(code.words)) - 0.125) + 1.1);
      expect(Buffer.compare(packer.unpack(words, length), bytes)).toBe(0);
    }
  }
});

test('a key schedule changes the square from frame to frame', () => {
  const keys = range(100).map((sequence) => bodyKey({ key: 0x8080, keySchedule: 0 }, sequence));
  // Among 65,536 keys, a few may meet by chance.
  expect(new Set(keys).size).toBeGreaterThan(95);
  expect(bodyKey({ key: 0x8080 }, 5)).toBe(0x8080);
});

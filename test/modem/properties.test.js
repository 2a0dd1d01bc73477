import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeNamed } from '../../src/codes/registry.js';
import { Body } from '../../src/modem/body.js';
import {
  canBegin,
  decodeHeader,
  encodeHeader,
  sequenceField,
  unwrapSequence,
} from '../../src/modem/header.js';
import { Packer } from '../../src/modem/packing.js';
import { anyCode, anyForm, anyOuter, HEADER_FIELDS, wordsBelow } from '../support/arbitrary-frames.js';
import { check } from '../support/seeded-runs.js';
import { bytesOf, sameValues } from '../support/signals.js';

const anyHeader = fc.record(HEADER_FIELDS, { noNullPrototype: true });

test('any header comes back from its words', () => {
  check(300, anyForm, anyHeader, (form, header) => {
    const words = encodeHeader(form, header);
    expect(words.every((word) => word >= 0n && word < codeNamed(form.headerCode).words)).toBe(true);
    expect(decodeHeader(form, words)).toEqual(header);
    if (header.version === 1) expect(canBegin(form, words[0])).toBe(true);
  });
});

test('words that are read as a header are those of that header', () => {
  check(300, anyForm, anyHeader, fc.nat(), fc.nat(), (form, header, place, seed) => {
    const sent = encodeHeader(form, header);
    const [other] = wordsBelow(codeNamed(form.headerCode).words, 1, seed);
    const words = sent.with(place % sent.length, other);
    const read = decodeHeader(form, words);
    expect(read ? encodeHeader(form, read) : words).toEqual(words);
    // The check covers any error within one word of the long form.
    if (read && form.headerCode === 'bent-128') expect(read).toEqual(header);
  });
});

test('any sequence number comes back from its field and one near it', () => {
  check(300, fc.maxSafeNat(), fc.integer({ min: -32_000, max: 32_000 }), (large, step) => {
    const sequence = large % 2 ** 48;
    expect(unwrapSequence(sequenceField(sequence), Math.max(0, sequence + step))).toBe(sequence);
  });
});

test('any bytes come back from their digits, in any base', () => {
  const base = fc.integer({ min: 1, max: 256 }).chain((bits) => fc.bigInt(2n, 2n ** BigInt(bits)));
  check(
    200,
    base,
    fc.integer({ min: 1, max: 32 }),
    fc.uint8Array({ maxLength: 150, size: 'max' }),
    (radix, block, bytes) => {
      const packer = new Packer(radix, block);
      const digits = packer.pack(bytes, packer.wordsFor(8 * bytes.length));
      expect(digits.every((digit) => digit >= 0n && digit < radix)).toBe(true);
      expect(sameValues(packer.unpack(digits, bytes.length), bytes)).toBe(true);
    },
  );
});

const anyShape = fc.record({ code: anyCode, outer: anyOuter, length: fc.oneof(fc.nat(4), fc.nat(120)) });

test('any body gives its payload back through as many wrong words as half its parity', () => {
  check(40, anyShape, fc.nat(), fc.array(fc.nat(), { maxLength: 8 }), (shape, seed, places) => {
    const body = new Body(shape);
    const payload = bytesOf(shape.length, seed);
    const words = body.encode(payload, seed);
    expect(words).toHaveLength(body.words);
    const wrong = wordsBelow(
      codeNamed(shape.code).words,
      Math.floor(Number(shape.outer.slice(3)) / 2) || 0,
      seed,
    );
    for (const [i, place] of places.slice(0, wrong.length).entries()) words[place % words.length] = wrong[i];
    expect(body.correct(words, seed)).toEqual(payload);
  });
});

test('arbitrary words, too few or too many, give no payload', () => {
  check(40, anyShape, fc.nat(), fc.constantFrom(0, 0, 0, 1, -1, -1e6), (shape, seed, more) => {
    const body = new Body(shape);
    const words = wordsBelow(codeNamed(shape.code).words, Math.max(0, body.words + more), seed);
    expect(body.correct(words, seed)).toBeUndefined();
    expect(body.bytesOf(words)).toHaveLength(shape.length + 4);
  });
});

// Arbitrary headers, frames and air, for property tests.
import fc from 'fast-check';
import { CODE_NAMES, codeNamed } from '../../src/codes/registry.js';
import { Receiver } from '../../src/core.js';
import { Random } from '../../src/dsp/random.js';
import { blocksOf } from '../../src/dsp/samples.js';
import { LONG_FORM, SHORT_FORM } from '../../src/modem/form.js';
import { encodeHeader } from '../../src/modem/header.js';
import { Modulator } from '../../src/modem/modulator.js';
import { coverOf, PILOT } from '../../src/modem/scrambler.js';
import { silence } from './signals.js';

export const anyForm = fc.constantFrom(LONG_FORM, SHORT_FORM);
export const anyCode = fc.constantFrom(...CODE_NAMES);
export const anyOuter = fc.oneof(
  fc.constant('none'),
  fc.integer({ min: 1, max: 128 }).map((parity) => `rs:${parity}`),
);

export const HEADER_FIELDS = {
  version: fc.nat(7),
  code: fc.nat(15),
  outer: fc.nat(255),
  length: fc.oneof(fc.nat(8), fc.nat(8191)),
  transfer: fc.nat(63),
  sequence: fc.nat(65_535),
  last: fc.nat(1),
};

export function wordsBelow(base, count, seed) {
  const random = new Random(seed);
  return Array.from(
    { length: count },
    () => BigInt(`0x${Buffer.from(random.bytes(40)).toString('hex')}`) % base,
  );
}

/** A preamble, a header that passes its check, and then words of `code` that mean nothing. */
export function burstWithHeader(form, header, code, bodyWords, seed) {
  const headerWords = encodeHeader(form, header);
  const body = wordsBelow(codeNamed(code).words, bodyWords, seed);
  const frame = {
    words: form.bodyStart + bodyWords,
    coverOf: (word) => coverOf(word, form.preambleWords),
    writeWord(word, chips) {
      if (word < form.preambleWords) chips.set(PILOT);
      else if (word >= form.bodyStart) codeNamed(code).spread(body[word - form.bodyStart], 0x8080, chips);
      else codeNamed(form.headerCode).spread(headerWords[word - form.preambleWords], 0x8080, chips);
    },
  };
  const modulator = new Modulator('gmsk', 2, codeNamed(code).constantAmplitude);
  const samples = silence(modulator.burstSamples(frame));
  let first = 0;
  for (const block of blocksOf(samples)) {
    modulator.render(frame, first, block);
    first += block.length / 2;
  }
  return samples;
}

export function heardIn(blocks, link) {
  const receiver = new Receiver(link);
  const frames = [...blocks.flatMap((block) => receiver.push(block)), ...receiver.flush()];
  return { frames, counts: receiver.counts };
}

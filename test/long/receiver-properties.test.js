import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nameOfCode } from '../../src/codes/registry.js';
import { fitsFrame } from '../../src/modem/body.js';
import { nameOfOuter } from '../../src/modem/outer.js';
import { WAVEFORM_NAMES } from '../../src/modem/waveforms.js';
import { anyCode, anyForm, burstWithHeader, HEADER_FIELDS, heardIn } from '../support/arbitrary-frames.js';
import { check } from '../support/seeded-runs.js';
import { bytesOf, gaussian, join, silence, splitAtRandom, tone, transmit } from '../support/signals.js';

const PAYLOAD = bytesOf(5);

function expectSane({ frames, counts }) {
  for (const frame of frames) {
    const { sample, sequence, correctedChips, cfo, paprDb, ebn0Db } = frame;
    const figures = { sample, sequence, correctedChips, cfo, paprDb, ebn0Db: ebn0Db ?? 0 };
    for (const [name, value] of Object.entries(figures)) expect(Number.isFinite(value), name).toBe(true);
    expect(frame.payload).toEqual(frame.ok ? PAYLOAD : new Uint8Array(0));
  }
  for (const count of Object.values(counts)) expect(count).toBeGreaterThanOrEqual(0);
}

const anyLink = fc
  .record({
    waveform: fc.constantFrom(...WAVEFORM_NAMES),
    place: fc.constantFrom(
      {},
      {},
      { samplesPerChip: 2.4, offsetCyclesPerChip: -0.6 },
      { samplesPerChip: 3, real: true },
      { samplesPerChip: 6.5, offsetCyclesPerChip: 0.04 },
    ),
  })
  .map(({ waveform, place }) => ({ waveform, ...place }));

const anyPiece = fc.record({
  kind: fc.constantFrom('silence', 'noise', 'bits', 'tone', 'constant', 'frame', 'start', 'end', 'spiked'),
  share: fc.integer({ min: 0, max: 1000 }).map((thousandths) => thousandths / 1000),
  gain: fc.constantFrom(1, 1, 1, 1e-6, 1e5, 1e-42, 1e-20, 9e11, 1e30),
  value: fc.float(),
  seed: fc.nat(),
});

function samplesOf({ kind, share, gain, value, seed }, frame) {
  const count = Math.floor((share * frame.length) / 2);
  const makers = {
    silence: () => silence(count),
    noise: () => gaussian(2 * count, 1, seed),
    bits: () => new Float32Array(bytesOf(8 * count, seed).slice().buffer),
    tone: () => tone(count, (seed % 1000) / 1000),
    constant: () => silence(count).fill(value),
    frame: () => frame,
    start: () => frame.subarray(0, 2 * count),
    end: () => frame.subarray(2 * count),
    spiked: () => frame.with(count, value),
  };
  return makers[kind]().map((each) => gain * each);
}

test('any samples give only frames that were sent, the same in any blocks, and leave the receiver able', () => {
  check(60, anyLink, fc.array(anyPiece, { maxLength: 6 }), fc.nat(), (link, pieces, seed) => {
    const frame = transmit(PAYLOAD, link);
    const junk = join(...pieces.map((piece) => samplesOf(piece, frame)), silence(frame.length));
    const air = join(junk, frame);
    const heard = heardIn([air], link);
    expectSane(heard);
    expect(heard.frames.at(-1)).toMatchObject({ ok: true, sample: expect.closeTo(junk.length / 2, -1) });
    expect(heardIn(splitAtRandom(air, 20_000, seed, 2), link)).toEqual(heard);
  });
});

test('any header that passes its check, before any body, delivers nothing and hides no later frame', () => {
  const header = fc.record({
    ...HEADER_FIELDS,
    version: fc.oneof({ weight: 5, arbitrary: fc.constant(1) }, HEADER_FIELDS.version),
    code: fc.oneof({ weight: 5, arbitrary: fc.nat(9) }, HEADER_FIELDS.code),
    outer: fc.oneof(fc.nat(4), fc.nat(128), fc.integer({ min: 129, max: 172 }), HEADER_FIELDS.outer),
  });
  const frame = transmit(PAYLOAD);
  const body = fc.record({
    code: fc.option(anyCode, { freq: 2 }),
    words: fc.nat(40),
    noise: fc.constantFrom(0, 1),
  });
  check(60, anyForm, header, body, fc.nat(), (form, fields, { code, words, noise }, seed) => {
    const burst = burstWithHeader(form, fields, code ?? nameOfCode(fields.code) ?? 'bent-128', words, seed);
    const heard = heardIn([burst, gaussian(20_000, noise, seed), frame]);
    expectSane(heard);
    const shape = { code: nameOfCode(fields.code), outer: nameOfOuter(fields.outer), length: fields.length };
    const isKnown = Boolean(fields.version <= 1 && shape.code && shape.outer && fitsFrame(shape));
    expect(heard.frames.map(({ ok, length }) => [ok, length])).toEqual([
      ...(isKnown ? [[false, fields.length]] : []),
      [true, PAYLOAD.length],
    ]);
    expect(heard.counts.unsupportedFrames).toBe(isKnown ? 0 : 1);
  });
});

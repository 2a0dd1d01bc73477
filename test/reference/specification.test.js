// Holds the product against a second implementation, written from docs/frame-format.md and docs/codes.md alone.
// The other files in this folder must import nothing from the project.

import { beforeAll, describe, expect, test } from 'vitest';
import { Receiver, Transmitter } from '../../src/core.js';
import { range, toBigInt, toBit } from './bits.js';
import { wordCount } from './codes.js';
import { deinterleave, expJ, interleave, multiply, scale, ZERO } from './complex.js';
import { LONG, SHORT } from './frame.js';
import { CODES } from './header.js';
import { frameKey } from './key-schedule.js';
import { receive } from './receiver.js';
import { SEQUENCE } from './scrambler.js';
import { buildTransfer, transmit } from './transmitter.js';
import { frameSignal, modulate, sampleTimes, WAVEFORMS } from './waveform.js';

const FLOAT32_TOLERANCE = 1e-6;

// Unless the samples a chip are whole, the product rounds sample times to this grid.
const TIME_STEPS_PER_CHIP = 512;

// Half a step of that grid at the steepest slope, plus the jumps where the `rrc` pulse is cut off.
const ROUNDED_TIME_TOLERANCE = 5e-3;

const DEFAULT_LINK = {
  code: 'bent-128',
  parity: 0,
  waveform: 'gmsk',
  samplesPerChip: 2,
  key: 0x8080,
  frameBytes: 64,
};
const linkWith = (settings) => ({ ...DEFAULT_LINK, ...settings });

function seededBytes(length, seed) {
  let state = seed;
  return Uint8Array.from({ length }, () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state >>> 24;
  });
}

function productTransmit({ parity, ...link }, data, gapChips = 0) {
  const transmitter = new Transmitter({ ...link, outer: parity ? `rs:${parity}` : 'none', gapChips });
  transmitter.write(data);
  transmitter.end();
  return deinterleave(transmitter.read(new Float32Array(2 ** 21)));
}

function productReceive({ waveform, samplesPerChip, key, keySchedule }, signal) {
  const receiver = new Receiver({ waveform, samplesPerChip, key, keySchedule });
  const frames = [...receiver.push(interleave(signal)), ...receiver.flush()];
  return { frames, unsupportedFrames: receiver.counts.unsupportedFrames };
}

const DELAY_SAMPLES = 13;

function delayTurnAndAttenuate(signal) {
  const gain = scale(expJ(2.2), 0.3);
  return [...range(DELAY_SAMPLES).fill(ZERO), ...signal.map((sample) => multiply(sample, gain))];
}

function expectSameSignal(actual, expected, tolerance = FLOAT32_TOLERANCE) {
  expect(actual.length).toBe(expected.length);
  const isClose = ([i, q], n) => Math.hypot(i - expected[n][0], q - expected[n][1]) <= tolerance;
  const firstMismatch = actual.findIndex((sample, n) => !isClose(sample, n));
  expect(firstMismatch, `${actual[firstMismatch]} should be ${expected[firstMismatch]}`).toBe(-1);
}

function expectFrames(received, sent) {
  const fields = ({ ok, payload, code, transfer, transferTag = transfer, sequence, last }) => ({
    ok,
    payload: [...payload],
    code,
    transferTag,
    sequence,
    last,
  });
  const expected = sent.map(({ header, payload }) =>
    fields({ ...header, ok: true, payload, code: CODES[header.code], last: header.last === 1 }),
  );
  expect(received.map(fields)).toEqual(expected);
}

const hex = (bits) =>
  toBigInt(bits)
    .toString(16)
    .padStart(bits.length / 4, '0');

describe('the reference gives the numbers in the docs', () => {
  test('the worked example', () => {
    const [frame] = buildTransfer(DEFAULT_LINK, Uint8Array.of(0x48, 0x69));
    const firstHeaderWord = frame.chips.slice(LONG.preamble.length).slice(0, 256);
    expect(frame.header.transfer).toBe(14);
    expect(frame.headerWords.map(Number)).toEqual([68, 0, 1, 56, 0, 13, 41]);
    expect(frame.crc).toBe(0xa4dee41f);
    expect(frame.bodyWords.map(Number)).toEqual([494, 424, 310, 382, 261, 74]);
    expect(hex(firstHeaderWord.map(toBit))).toBe(
      'b00cd853cff5be220c457cc93986a6258e7b5f9fdda0d1206cb53c15b9b0a46c',
    );
  });

  test('the worked example in dg-112 with two parity words', () => {
    const [frame] = buildTransfer(linkWith({ code: 'dg-112', parity: 2 }), Uint8Array.of(0x48, 0x69));
    expect([frame.headerWords.join(' '), frame.crc.toString(16), frame.bodyWords.join(' ')]).toEqual([
      '6030 15121 35021 45119',
      'c3f54f14',
      '2830610 1332429 1590952 3169966 1723580',
    ]);
  });

  test('the length of a 64-byte frame', () => {
    expect(buildTransfer(DEFAULT_LINK, new Uint8Array(64))[0].chips.length).toBe(18_688);
  });

  test('the start of the scrambler', () => {
    expect(hex(SEQUENCE.slice(0, 48))).toBe('bf0382090c36');
  });

  test('the scheduled keys', () => {
    const keys = range(3).map((sequence) => frameKey({ key: 0x8080, keySchedule: 7 }, sequence));
    expect(keys).toEqual([0x926a, 0x2eea, 0xef89]);
  });

  test('the sizes of the codes', () => {
    expect(CODES.slice(1).map(wordCount).join(' ')).toBe(
      '512 7680 44032 1290240 10321920 65024 3549184 453607424 1371195958099968000',
    );
  });
});

const TRANSFERS = [
  { name: 'the worked example', data: Uint8Array.of(0x48, 0x69) },
  // Without parity, 24 bytes are a full group and a shorter one in every bent-square code.
  ...CODES.flatMap((code, seed) =>
    [0, 3].map((parity) => ({
      name: `${code} with ${parity} parity words`,
      settings: { code, parity, waveform: Object.keys(WAVEFORMS)[(seed + Math.sign(parity)) % 3] },
      data: seededBytes(24, seed),
    })),
  ),
  { name: 'an empty transfer', data: new Uint8Array(0) },
  { name: 'a body that fills its groups exactly', data: seededBytes(14, 10) },
  {
    name: 'two groups of uncoded',
    settings: { code: 'uncoded', frameBytes: 300 },
    data: seededBytes(300, 11),
  },
  {
    name: 'three samples a chip',
    settings: { waveform: 'rrc', samplesPerChip: 3 },
    data: seededBytes(4, 12),
  },
  { name: 'five samples a chip', settings: { samplesPerChip: 5 }, data: seededBytes(4, 13) },
  {
    name: 'three frames, the last one short',
    settings: { code: 'bent-120', frameBytes: 8 },
    data: seededBytes(19, 14),
  },
  { name: 'two full frames', settings: { waveform: 'rect', frameBytes: 8 }, data: seededBytes(16, 15) },
  { name: 'another key', settings: { code: 'bent-112', key: 0x1d6b }, data: seededBytes(24, 16) },
  {
    name: 'a key schedule',
    settings: { code: 'bent-96', key: 0x1d6b, keySchedule: 0xfedcba98, frameBytes: 8 },
    data: seededBytes(20, 17),
  },
  {
    name: 'a key schedule of seed 0 in uncoded',
    settings: { code: 'uncoded', keySchedule: 0, frameBytes: 8 },
    data: seededBytes(12, 18),
  },
  ...['kerdock-120', 'dg-112', 'mm-16'].map((code) => ({
    name: `${code} under another key`,
    settings: { code, key: 0x1d6b },
    data: seededBytes(4, 23),
  })),
  {
    name: 'a check without its last bit',
    settings: { code: 'dg-112', parity: 1 },
    data: seededBytes(64, 24),
  },
  {
    name: 'the long form of a middle code',
    settings: { code: 'kerdock-120', waveform: 'rect', frameBytes: 257 },
    data: seededBytes(257, 25),
  },
  {
    name: 'two Reed-Solomon blocks of unequal length',
    settings: { parity: 5, waveform: 'rect', frameBytes: 562 },
    data: seededBytes(562, 26),
  },
  {
    name: 'scrambler and whitener wrap',
    settings: { code: 'bent-64', waveform: 'rect', frameBytes: 4120 },
    data: seededBytes(4120, 19),
  },
];

describe.each(TRANSFERS)('$name', { timeout: 60_000 }, ({ settings, data }) => {
  const link = linkWith(settings);
  let sentFrames;
  let referenceSignal;
  let productSignal;

  beforeAll(() => {
    sentFrames = buildTransfer(link, data);
    referenceSignal = sentFrames.flatMap(({ chips }) => modulate(link, chips));
    productSignal = productTransmit(link, data);
  });

  test('both send the same samples', () => {
    expectSameSignal(productSignal, referenceSignal);
  });

  test('the reference reads the product', () => {
    const frames = receive(link, delayTurnAndAttenuate(productSignal));
    expectFrames(frames, sentFrames);
    expect(frames[0].start).toBe(DELAY_SAMPLES);
  });

  test('the product reads the reference', () => {
    const { frames } = productReceive(link, delayTurnAndAttenuate(referenceSignal));
    expectFrames(frames, sentFrames);
    expect(frames[0].sample).toBe(DELAY_SAMPLES);
  });
});

describe.each(Object.keys(WAVEFORMS))('%s at a fractional number of samples a chip', (waveform) => {
  const link = linkWith({ code: 'bent-96', waveform, samplesPerChip: 2.3417, frameBytes: 4 });
  const data = seededBytes(7, 20);
  const sentFrames = buildTransfer(link, data);

  test('the product sends the signal at the rounded sample times', () => {
    const roundTime = (t) => Math.round(t * TIME_STEPS_PER_CHIP) / TIME_STEPS_PER_CHIP;
    const expected = sentFrames.flatMap(({ chips }) =>
      sampleTimes(link, chips.length).map(roundTime).map(frameSignal(link, chips)),
    );
    expectSameSignal(productTransmit(link, data), expected);
  });

  // In `rect`, rounding can move a sample across the edge of a chip, so no tolerance holds.
  if (waveform !== 'rect') {
    test('that is close to the signal at the exact times', () => {
      expectSameSignal(productTransmit(link, data), transmit(link, data), ROUNDED_TIME_TOLERANCE);
    });
  }

  test('the reference reads the product', () => {
    expectFrames(receive(link, delayTurnAndAttenuate(productTransmit(link, data))), sentFrames);
  });

  test('the product reads the reference', () => {
    expectFrames(productReceive(link, delayTurnAndAttenuate(transmit(link, data))).frames, sentFrames);
  });
});

describe('silence between bursts', () => {
  const link = linkWith({ frameBytes: 2 });
  const data = seededBytes(3, 21);
  const sentFrames = buildTransfer(link, data);
  const gapChips = 9;

  test('is exact', () => {
    const [first, second] = sentFrames.map(({ chips }) => modulate(link, chips));
    const silence = range(gapChips * link.samplesPerChip).fill(ZERO);
    expectSameSignal(productTransmit(link, data, gapChips), [...first, ...silence, ...second, ...silence]);
  });

  test('does not hinder the reference', () => {
    expectFrames(receive(link, productTransmit(link, data, gapChips)), sentFrames);
  });
});

describe('headers that the reference chooses', () => {
  const data = seededBytes(4, 22);

  test('the product accepts any transfer tag', () => {
    const link = linkWith({ frameBytes: 2 });
    const ownTag = { transfer: buildTransfer(link, data)[0].header.transfer ^ 0b111111 };
    expectFrames(
      productReceive(link, transmit(link, data, ownTag)).frames,
      buildTransfer(link, data, ownTag),
    );
  });

  test.each([
    ['bent-128', SHORT],
    ['dg-112', LONG],
  ])('the product accepts %s in the form that it does not send', (code, form) => {
    const link = linkWith({ code, form });
    expectFrames(productReceive(link, transmit(link, data)).frames, buildTransfer(link, data));
  });

  test('the product schedules the key of the highest sequence field', () => {
    const link = linkWith({ keySchedule: 7 });
    const highest = { sequence: 65_535 };
    expectFrames(
      productReceive(link, transmit(link, data, highest)).frames,
      buildTransfer(link, data, highest),
    );
  });

  test.each([
    { version: 2 },
    { version: 7 },
    { code: 10 },
    { code: 15 },
    { outer: 148 },
    { outer: 173 },
    { outer: 255 },
  ])('the product counts %o as unsupported, and reads the frame after it', (unknownField) => {
    const signal = [...transmit(DEFAULT_LINK, data, unknownField), ...transmit(DEFAULT_LINK, data)];
    const { frames, unsupportedFrames } = productReceive(DEFAULT_LINK, signal);
    expect(unsupportedFrames).toBe(1);
    expectFrames(frames, buildTransfer(DEFAULT_LINK, data));
  });
});

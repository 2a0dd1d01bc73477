import { expect, test } from 'vitest';
import { Receiver } from '../../src/core.js';
import {
  bytesOf,
  gaussian,
  join,
  payloadOf,
  propagate,
  range,
  receive,
  silence,
  transmit,
} from '../support/signals.js';

const WORD_VALUES = 2 * 512;
const DATA = bytesOf(200);
const LINK = { outer: 'rs:20', frameBytes: 200 };
/** Es/N0 is 16 dB, so that a word is wrong only where the test spoils it. */
const PATH = { cfo: 0.06, clockPpm: 50, delayChips: 0.3, noisePower: 6.3 };

/** Puts `spoil(value)` in place of each value of `count` words, from word `first` of the frame. */
function spoiled(samples, first, count, spoil) {
  const [from, to] = [first, first + count].map((word) => 8 + word * WORD_VALUES);
  return samples.map((value, i) => (i >= from && i < to ? spoil(value, i - from) : value));
}

test.each(['bent-128', 'kerdock-120', 'bent-64'])(
  '%s fills a fade of nearly as many words as its parity',
  (code) => {
    const faded = spoiled(transmit(DATA, { ...LINK, code }), 30, 18, () => 0);
    expect(payloadOf(receive(propagate(faded, { ...PATH, noisePower: 3 })))).toEqual(DATA);
  },
);

test('a burst of interference is erased, not believed', () => {
  const burst = gaussian(18 * WORD_VALUES, 100, 5);
  const air = spoiled(propagate(transmit(DATA, LINK), PATH), 40, 18, (value, i) => value + burst[i]);
  expect(payloadOf(receive(air))).toEqual(DATA);
});

test('wrong words that look right are corrected up to half the parity, and never delivered beyond it', () => {
  const sent = transmit(DATA, { ...LINK, waveform: 'rect' });
  const outcomes = [10, 11, 19].map((wrong) => {
    const air = sent.map((value, i) =>
      range(wrong).includes(Math.floor(i / WORD_VALUES) / 3 - 5) ? -value : value,
    );
    return receive(air, { waveform: 'rect' }).map(({ ok, correctedChips }) => (ok ? correctedChips : 'lost'));
  });
  expect(outcomes).toEqual([[2560], ['lost'], ['lost']]);
});

test('a frame whose parity is cut off arrives, and so does the one that cut it', () => {
  const first = transmit(DATA, { ...LINK, gapChips: 0 });
  const air = join(first.subarray(0, first.length - 19 * WORD_VALUES), transmit(bytesOf(5)), silence(20_000));
  const frames = new Receiver().push(propagate(air, PATH));
  expect(frames.map(({ payload }) => payload)).toEqual([DATA, bytesOf(5)]);
});

test('a frame that follows a cut one is found, even where one of its words reads as the lost word', () => {
  const options = { waveform: 'rect', gapChips: 0 };
  const [first, second] = [transmit(DATA, { ...LINK, ...options }), transmit(bytesOf(99), options)];
  const cut = first.length - 15 * WORD_VALUES;
  const air = join(first.subarray(0, cut), second);
  air.set(first.subarray(-WORD_VALUES), first.length - WORD_VALUES);
  expect(receive(air, { waveform: 'rect' }).map(({ payload }) => payload)).toEqual([DATA, bytesOf(99)]);
});

test('a short frame inside a longer one is found too', () => {
  const air = transmit(DATA, LINK);
  air.set(transmit(bytesOf(8), { code: 'mm-16', gapChips: 0 }), 60 * WORD_VALUES + 346);
  expect(receive(propagate(air, { ...PATH, noisePower: 0.1 })).map(({ payload }) => payload)).toEqual([
    DATA,
    bytesOf(8),
  ]);
});

test('each frame names its outer code, and the default gives a longer frame more parity', () => {
  const outersOf = (options) =>
    receive(transmit(bytesOf(520), { frameBytes: 500, ...options })).map(({ outer }) => outer);
  const [long, short] = outersOf({}).map((name) => Number(name.slice('rs:'.length)));
  expect(long).toBeGreaterThan(short);
  expect(short).toBeGreaterThan(0);
  expect([{ outer: 'rs:7' }, { outer: 'none' }, { code: 'uncoded' }].map(outersOf)).toEqual([
    ['rs:7', 'rs:7'],
    ['none', 'none'],
    ['none', 'none'],
  ]);
});

test.each(['rs:0', 'rs:129', 'rs:', 'rs:1.5', 'rs:08'])('the outer code %s is refused', (outer) => {
  expect(() => transmit(DATA, { outer })).toThrow('outer must be rs or rs:N with N from 1 to 128');
});

test.each(['RS', 8, 'none:1', 'constructor'])('%s names no family of outer codes', (outer) => {
  expect(() => transmit(DATA, { outer })).toThrow(
    'outer must be none, rs, rs:N, qc:N,K, leb:N or leb:hamming',
  );
});

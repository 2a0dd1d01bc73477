import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { createCode, Receiver } from '../../src/core.js';
import { attachProbe } from '../../src/modem/receiver/receiver.js';
import { FrameLog } from '../../src/monitor/frame-log.js';
import { History } from '../../src/monitor/history.js';
import { Instruments } from '../../src/monitor/instruments.js';
import { SpectrumTap } from '../../src/monitor/spectrum-tap.js';
import { TABLES } from '../../src/monitor/tables.js';
import { receiverTap } from '../../src/monitor/taps.js';
import {
  bytesOf,
  frameOnAir,
  join,
  range,
  receive,
  silence,
  splitAtRandom,
  tone,
  transmit,
} from '../support/signals.js';

function watch(samples) {
  const instruments = new Instruments({ kind: 'rx', label: 'test', waveform: 'gmsk', samplesPerChip: 2 });
  const receiver = new Receiver();
  const tap = receiverTap(instruments);
  attachProbe(receiver, tap);
  tap.onSamples(samples);
  const frames = [...receiver.push(samples), ...receiver.flush()];
  instruments.tick();
  return { instruments, frames };
}

test('the tap changes nothing that the receiver gives', () => {
  const air = join(...range(3).map((seed) => frameOnAir(bytesOf(64, seed), { ebn0Db: 4, cfo: 0.03, seed })));
  expect(watch(air).frames).toEqual(receive(air));
});

test('the square is a word of the code, and marks just the chips that were turned over', () => {
  const air = transmit(bytesOf(8), { gapChips: 0 });
  // In gmsk, chip k of the last word is centred on samples 2k and 2k + 1 of the last 258 chips.
  const turned = [5, 100, 202];
  for (const chip of turned) {
    const first = air.length - 4 * (258 - chip);
    for (let at = first; at < first + 4; at++) air[at] *= -1;
  }
  const { view } = watch(air).instruments.word;
  expect(view).toMatchObject({ status: 'ok', code: 'bent-128', corrected: turned });
  expect(createCode('bent-128').decode(view.chips).score).toBe(256);
});

test('frames that fail or are never found count as lost, but not those before the first that was heard', () => {
  const air = transmit(bytesOf(8 * 16), { frameBytes: 16, outer: 'none' });
  const starts = receive(air).map(({ sample }) => 2 * sample);
  air
    .fill(0, 0, starts[2])
    .fill(0, starts[3], starts[4])
    .fill(0, starts[5] - 6000, starts[5]);
  const { instruments } = watch(air);
  expect(instruments.frames.newest(9).map(({ sequence, status }) => `${sequence} ${status}`)).toEqual([
    '2 ok',
    '4 failed',
    '5 ok',
    '6 ok',
    '7 ok',
  ]);
  expect(instruments.errors.totals.at(-1)).toMatchObject({ unit: 'frames', errors: 2, trials: 6 });
});

test('the start of a later transfer can be missed, and two senders that take turns miss nothing', () => {
  const framesOf = (seed) => {
    const air = transmit(bytesOf(4 * 16, seed), { frameBytes: 16 });
    return receive(air).map(({ sample }, i, all) =>
      air.subarray(2 * sample, all[i + 1] && 2 * all[i + 1].sample),
    );
  };
  const [first, second] = [1, 2].map(framesOf);
  const lossOf = (parts) => watch(join(...parts)).instruments.errors.totals.at(-1);
  expect(lossOf([...first, ...second.slice(3)])).toMatchObject({ errors: 3, trials: 8 });
  expect(lossOf(first.flatMap((frame, i) => [frame, second[i]]))).toMatchObject({ errors: 0, trials: 8 });
});

test('a signal without frames still gets a PAPR, and a spectrum that one NaN does not blank', () => {
  const second = tone(20_000, -0.25, 0.1);
  const twoTones = tone(20_000, 0.125, 0.1).map((value, i) => value + second[i]);
  twoTones[0] = Number.NaN;
  const { instruments } = watch(twoTones);
  expect(instruments.peakTrace.since(0)[0].inputPaprDb).toBeCloseTo(3.01, 1);
  const { latestDb } = instruments.spectra.get('input');
  // The window spreads a tone over two bins' worth of bandwidth.
  for (const bin of [128, 320]) expect(latestDb[bin]).toBeCloseTo(-23, 0);
  expect(latestDb[200]).toBeLessThan(-100);
});

test('the spectrum sees a short burst late in an update, however the blocks are cut', () => {
  const tap = new SpectrumTap();
  tap.add(silence(200_000));
  expect(Math.max(...tap.take())).toBe(-200);
  for (const block of splitAtRandom(join(silence(180_000), tone(10_000, 0.25), silence(10_000)), 900, 1, 2))
    tap.add(block);
  expect(tap.take()[384]).toBeCloseTo(-3 + 10 * Math.log10(1 / 24), 0);
  expect(tap.take()).toBeUndefined();
});

test('payloads stay text in a spreadsheet, and binary ones are given in hex', async () => {
  const payloads = ['=1+1', 'a,"b"\n\x1b[2J\u202e'].map((words) => Buffer.from(words));
  const { instruments } = watch(
    join(...[...payloads, Uint8Array.of(65, 255, 0)].map((bytes) => transmit(bytes))),
  );
  const lines = (await text(TABLES.frames(instruments))).trimEnd().split('\n');
  expect(lines.map((line) => line.split(',').slice(11).join())).toEqual([
    'text,hex',
    "'=1+1,3d312b31",
    '"a,""b""↵\\u{1b}[2J\\u{202e}",612c2262220a1b5b324ae280ae',
    ',41ff00',
  ]);
});

test('the log of frames keeps the newest, and a reading is not disturbed by later ones', () => {
  const log = new FrameLog(3);
  const payload = Buffer.from('éèé').subarray(1, 5);
  const add = (sequence) =>
    log.add({ seconds: 1, sequence, status: 'ok', code: 'bent-96', bytes: 4, payload });
  range(5).forEach(add);
  const reading = log.all();
  expect(reading.next().value).toMatchObject({
    sequence: 2,
    code: 'bent-96',
    cfo: undefined,
    text: '\ufffdè\ufffd',
  });
  [5, 6, 7].forEach(add);
  expect([...reading, ...log.newest(2)].map(({ sequence }) => sequence)).toEqual([3, 4, 6, 7]);
});

test('a history keeps only its newest entries', () => {
  const history = new History(3);
  for (const entry of range(7)) history.add(entry);
  expect([history.since(0), history.since(5), history.since(0, 1), history.since(7)]).toEqual([
    [4, 5, 6],
    [5, 6],
    [6],
    [],
  ]);
});

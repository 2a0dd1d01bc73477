import { truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { wavHeaders } from '../../src/files/wav/header.js';
import { openSource } from '../../src/radio/open.js';
import { scratchFolder } from '../support/command.js';
import {
  atScale,
  chunk,
  createSink,
  floats,
  formatChunk,
  joined,
  NEVER,
  readSamples,
  stored,
  u32,
  wav,
  withZeroQ,
  writeSamples,
} from '../support/files.js';
import { largestDifference } from '../support/signals.js';

const VALUES = [0.5, -0.25, 1, -1, 0, 0.75];
const DATA = chunk('data', floats(...VALUES));
const FORMAT = formatChunk();

function readWav(bytes, { name = 'air.wav', choice = '', ...settings } = {}) {
  const { path, write } = scratchFolder();
  write(name, bytes);
  return readSamples(path(name) + choice, settings);
}

test.each(['u8', 'i16_le', 'i24_le', 'i32_le', 'f32_le', 'f64_le'])(
  '%s is read in every form',
  async (type) => {
    const values = { tag: type[0] === 'f' ? 3 : 1, bits: Number.parseInt(type.slice(1), 10) };
    for (const extensible of [false, true]) {
      for (const [channels, expected] of [
        [1, withZeroQ(VALUES)],
        [2, VALUES],
      ]) {
        const read = await readWav(
          wav(formatChunk({ ...values, channels, extensible }), chunk('data', atScale(type, VALUES))),
        );
        expect(largestDifference(read.values, expected)).toBeLessThan(type === 'u8' ? 0.005 : 2e-5);
        expect([read.info.real, read.info.sampleRateHz, read.said]).toEqual([
          channels === 1 || undefined,
          48_000,
          '',
        ]);
      }
    }
  },
);

const ds64 = (size) => chunk('ds64', u32(0, 0, size, 0, 0, 0, 0));
const rf64 = (...chunks) => joined('RF64', u32(0xffffffff), 'WAVE', ...chunks);
const streamed = (size) => chunk('data', floats(...VALUES), size);
const TRAILER = chunk('LIST', 'INFOsome text');

test.each([
  ['chunks of odd size before and after', wav(chunk('JUNK', 'odd'), FORMAT, TRAILER, DATA, TRAILER)],
  ['an odd chunk with no padding', wav(FORMAT, joined('note', u32(3), 'odd'), DATA)],
  ['the format after the samples', wav(DATA, FORMAT)],
  ['RF64', rf64(ds64(24), FORMAT, streamed(0xffffffff), TRAILER)],
  ['RF64 that was never finished', rf64(ds64(0), FORMAT, streamed(0xffffffff))],
  ['a size of 0', wav(FORMAT, streamed(0))],
  ['a size of 0xFFFFFFFF', wav(FORMAT, streamed(0xffffffff))],
  [
    'big-endian RIFX',
    joined(
      'RIFX',
      u32(0),
      'WAVEfmt ',
      stored('u32_be', [16, 0x30002, 48_000, 384_000, 0x80020]),
      'data',
      stored('u32_be', [24]),
      stored('f32_be', VALUES),
    ),
  ],
])('%s gives the samples and nothing else', async (_form, bytes) => {
  expect(await readWav(bytes)).toMatchObject({ values: VALUES, totalSamples: 3, said: '' });
});

test('a file gives what it holds, whatever its header says', async () => {
  expect(await readWav(wav(FORMAT, DATA).subarray(0, -3))).toMatchObject({
    values: VALUES.slice(0, 4),
    said: expect.stringContaining('cut short'),
  });
  expect(await readWav(wav(FORMAT, streamed(8)))).toMatchObject({
    values: VALUES,
    said: expect.stringContaining('longer than its header says'),
  });
  expect((await readWav(wav(FORMAT, chunk('data', ''), TRAILER))).values).toEqual([]);
});

test('the header counts for more than the name', async () => {
  expect((await readWav(wav(FORMAT, DATA), { name: 'air.cu8' })).values).toEqual(VALUES);
  expect((await readWav(floats(...VALUES), { format: 'cf32' })).values).toEqual(VALUES);
});

const XML =
  '<?xml version="1.0"?><SDR-XML-Root><Definition RadioCenterFreq="5760000000" SampleRate="48000"/>';

test.each([
  ['a binary auxi', chunk('auxi', joined(Buffer.alloc(32, 7), u32(3_000_000_000), Buffer.alloc(128))), 3e9],
  ['an auxi of XML', chunk('auxi', XML), 5.76e9],
  ['an auxi of XML in UTF-16', chunk('auxi', Buffer.from(`${XML}\0`, 'utf16le')), 5.76e9],
  [
    'the name, where auxi has none',
    chunk('auxi', '<?xml version="1.0"?><other tool="and its own long text"/>'),
    7255e3,
  ],
])('the frequency comes from %s', async (_place, auxi, frequencyHz) => {
  for (const bytes of [wav(FORMAT, auxi, DATA), wav(FORMAT, DATA, auxi)]) {
    expect((await readWav(bytes, { name: 'HDSDR_7255kHz_RF.WAV' })).info.frequencyHz).toBe(frequencyHz);
  }
});

test('any channel can be the signal, and any two I and Q', async () => {
  const three = wav(formatChunk({ channels: 3 }), DATA);
  expect(await readWav(three)).toMatchObject({
    values: [0.5, -0.25, -1, 0],
    said: expect.stringContaining('#channel='),
  });
  expect(await readWav(three, { choice: '#channel=2' })).toMatchObject({
    values: [1, 0, 0.75, 0],
    info: { real: true },
  });
  expect((await readWav(three, { choice: '#channel=2+0' })).values).toEqual([1, 0.5, 0.75, -1]);
  expect((await readWav(wav(FORMAT, DATA), { real: true })).values).toEqual(withZeroQ([0.5, 1, 0]));
  await expect(readWav(three, { choice: '#channel=3' })).rejects.toThrow('channels 0 to 2, and no channel 3');
  await expect(readWav(three, { choice: '#recording=a' })).rejects.toThrow('needs a SigMF archive');
  await expect(readWav(three, { choice: '#channel=left' })).rejects.toThrow('#channel= must be a number');
});

test.each([
  ['does not begin with RIFF', floats(...VALUES)],
  ['ends before its header', 'RIFF'],
  ['no format chunk', wav(DATA)],
  ['no data chunk', wav(FORMAT)],
  ['0 channels', wav(formatChunk({ channels: 0 }), DATA)],
  ['WAV encoding 7', wav(formatChunk({ tag: 7, bits: 8 }), DATA)],
  ['16-bit floats', wav(formatChunk({ bits: 16 }), DATA)],
  ['limit of 1000 WAV chunks', wav(FORMAT, Buffer.alloc(8000), DATA)],
])('a refusal says: %s', async (cause, bytes) => {
  await expect(readWav(bytes)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(cause),
  });
});

test('our WAV is int16, states its sizes after every write, and reads back with all its settings', async () => {
  const { path, read } = scratchFolder();
  const settings = {
    sampleRateHz: 1e6 / 3,
    samplesPerChip: 7.5,
    waveform: 'rrc',
    frequencyHz: 5.8e9,
    offsetCyclesPerChip: -1.25,
  };
  const sink = await createSink(path('air.wav'), settings);
  await sink.write(Float32Array.from(VALUES), NEVER);
  const bytes = read('air.wav');
  await sink.close(NEVER);
  const start = wav(formatChunk({ tag: 1, bits: 16, rate: 333_333 }));
  expect(bytes.subarray(0, 36)).toEqual(joined('RIFF', u32(bytes.length - 8), start.subarray(8)));
  expect(bytes.subarray(-20)).toEqual(chunk('data', atScale('i16_le', VALUES)));
  expect(read('air.wav')).toEqual(bytes);
  expect((await readSamples(path('air.wav'))).info).toEqual({ format: 'cs16', ...settings });
});

test('a real signal is one channel, padded to an even size', async () => {
  const { path, read } = scratchFolder();
  const sink = await writeSamples(path('air.wav'), [1, 0, -1, 0, 0, 0], { format: 'cu8', real: true });
  expect(sink.said).toContain('states 48k');
  expect(read('air.wav').subarray(-12)).toEqual(chunk('data', Buffer.from([255, 1, 128])));
  expect(await readSamples(path('air.wav'))).toMatchObject({
    values: [1, 0, -1, 0, 0, 0],
    info: { format: 'ru8', real: true, samplesPerChip: 4, offsetCyclesPerChip: 1 },
  });
});

test('past 4 GiB the header becomes RF64, in the same room', async () => {
  const { path, write } = scratchFolder();
  const headerFor = wavHeaders({ format: 'cs16', sampleRateHz: 2e6 });
  const header = headerFor(5 * 2 ** 30);
  expect([headerFor(2 ** 32 - 1000).toString('latin1', 0, 4), headerFor(0).length]).toEqual([
    'RIFF',
    header.length,
  ]);
  expect(header.subarray(0, 48)).toEqual(
    rf64(chunk('ds64', u32(2 ** 30 + header.length - 8, 1, 2 ** 30, 1, 5 * 2 ** 28, 0, 0))),
  );
  write('big.wav', header);
  truncateSync(path('big.wav'), header.length + 5 * 2 ** 30);
  const source = await openSource(path('big.wav'), { settings: {}, warn: expect.unreachable });
  expect(source.totalSamples).toBe(5 * 2 ** 28);
  await source.close();
});

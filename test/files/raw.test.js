import { execFileSync } from 'node:child_process';
import { open } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { formatOfName, tuningOfName } from '../../src/files/names.js';
import { openSource } from '../../src/radio/open.js';
import { scratchFolder } from '../support/command.js';
import {
  atScale,
  chunk,
  floats,
  formatChunk,
  NEVER,
  readSamples,
  stored,
  wav,
  withZeroQ,
  writeSamples,
} from '../support/files.js';
import { largestDifference } from '../support/signals.js';

const VALUES = [0.5, -0.25, 1, -1, 0, 0.75];

test.each([
  [
    'cf32',
    'a.cf32 a.FC32 a.cfile a.Complex gqrx_20240102_030405_433920000_2400000_fc.raw GQRX_1_2_3_4_FC.RAW',
  ],
  ['cf64', 'a.CF64 a.fc64'],
  ['cs16', 'a.cs16 a.SC16 a.c16 a.complex32s a.ci16 a.ci16_le'],
  ['cs8', 'a.cs8 a.sc8 a.C8 a.complex16s a.ci8'],
  ['cu8', 'a.Cu8 a.uc8 a.COMPLEX16U'],
  ['rs16', 'a.rs16 a.ri16'],
  [undefined, 'a.raw a.bin a.iq a.s16 cu8 a.cu8/b a.cf16 a.constructor'],
])('%s is the format of %s', (format, names) => {
  for (const name of names.split(' ')) expect(formatOfName(name), name).toBe(format);
});

test.each([
  ['gqrx_20240102_030405_433920000_2400000_fc.raw', 433.92e6, 2.4e6],
  ['g001_433.92M_250k.cu8', 433.92e6, 250e3],
  ['G001_868.3m_1024K.CU8', 868.3e6, 1024e3],
  ['door_2.4Msps_1.2GHz.cs16', 1.2e9, 2.4e6],
  ['rtlsdr_868.625M_2M4_issue48.cu8', 868.625e6, 2.4e6],
  ['baseband_96500000Hz_12-30-00_01-02-2024.wav', 96.5e6, undefined],
  ['SDRSharp_20240102_030405Z_7100000Hz_IQ.wav', 7.1e6, undefined],
  ['HDSDR_20240102_030405Z_7255kHz_RF.wav', 7255e3, undefined],
  ['HackRF-20240102_030405-433_92MHz-2_5MSps-2MHz.complex16s', 433.92e6, 2.5e6],
  ['hackrf_2.4G_20M.cs16', 2.4e9, 20e6],
  ['run_5m_915M_250k.cu8', 915e6, 250e3],
  ['250k/take2_4keys_v1.2.3k_0k.cf32', undefined, undefined],
])('%s gives %s Hz and %s samples a second', (name, frequencyHz, sampleRateHz) => {
  expect(tuningOfName(name)).toEqual({ frequencyHz, sampleRateHz });
});

const TYPES = [
  'i8',
  'u8',
  ...['f32', 'f64', 'i16', 'i24', 'i32', 'u16', 'u32'].flatMap((type) => [`${type}_le`, `${type}_be`]),
];

test.each(TYPES)('%s is read and written, complex and real', async (type) => {
  const { path, read, write } = scratchFolder();
  const bytes = atScale(type, VALUES);
  for (const [parts, expected] of [
    ['c', VALUES],
    ['r', withZeroQ(VALUES)],
  ]) {
    write(`in.${parts}${type}`, bytes);
    const { values, info, totalSamples } = await readSamples(path(`in.${parts}${type}`));
    expect(largestDifference(values, expected)).toBeLessThan(type.endsWith('8') ? 0.008 : 2e-5);
    expect([totalSamples, info.real]).toEqual([expected.length / 2, parts === 'r' || undefined]);
    await writeSamples(path(`out.${parts}${type}`), expected);
    // cu8 alone has its middle at 127.5.
    if (parts + type !== 'cu8') expect(read(`out.${parts}${type}`)).toEqual(bytes);
  }
});

test.each([
  ['cs8', 'i8', [-128, 127]],
  ['cu8', 'u8', [0, 255]],
  ['cs16', 'i16_le', [-32_768, 32_767]],
  ['cs24', 'i24_le', [-(2 ** 23), 2 ** 23 - 1]],
  ['cu16', 'u16_le', [0, 65_535]],
])('a recording of %s keeps even the lowest code', async (format, type, codes) => {
  const { path, read, write } = scratchFolder();
  write(`in.${format}`, stored(type, codes));
  const { values } = await readSamples(path(`in.${format}`));
  await writeSamples(path(`out.${format}`), values, {}, { originalFormat: format });
  expect(read(`out.${format}`)).toEqual(stored(type, codes));
});

test('--real makes a sample one value, and says so where the name does not', async () => {
  const { path, read } = scratchFolder();
  const sink = await writeSamples(path('a.cf32'), withZeroQ(VALUES), { real: true });
  expect(sink).toMatchObject({
    info: { format: 'rf32', real: true },
    said: expect.stringContaining('--real'),
  });
  expect(read('a.cf32')).toEqual(floats(...VALUES));
  expect((await readSamples(path('a.cf32'), { real: true })).values).toEqual(withZeroQ(VALUES));
});

test("a name's rate is the one that is written and read", async () => {
  const name = scratchFolder().path('g001_433.92M_250k.cu8');
  expect((await writeSamples(name, VALUES, { chipRateHz: 50e3 })).info.samplesPerChip).toBe(5);
  expect((await readSamples(name)).info).toMatchObject({ sampleRateHz: 250e3, frequencyHz: 433.92e6 });
  const other = await writeSamples(name, VALUES, { sampleRateHz: 1e6 }, { force: true });
  expect(other.said).toContain('gives a rate of 250k, but its samples have 1M');
});

test('an unknown format is asked for, and a compressed file is named as such', async () => {
  const { path, write } = scratchFolder();
  write('a.bin', floats(...VALUES));
  write('b.bin', gzipSync(floats(...VALUES)));
  await expect(readSamples(path('a.bin'))).rejects.toThrow('add --format');
  await expect(readSamples(path('b.bin'))).rejects.toThrow('is compressed');
  expect(await readSamples(path('a.bin'), { format: 'cf32' })).toMatchObject({ values: VALUES, said: '' });
});

/** A named pipe, and the end of it that is written. */
function pipe() {
  const name = scratchFolder().path('pipe');
  execFileSync('mkfifo', [name]);
  return { name, writer: open(name, 'w') };
}

async function trickle(writer, bytes, step) {
  const file = await writer;
  for (let at = 0; at < bytes.length; at += step) await file.write(bytes.subarray(at, at + step));
  await file.close();
}

const LONG = Array.from({ length: 200 }, (_, i) => i / 256);

test('a pipe is cf32 and says so, wherever it splits its samples', async () => {
  const { name, writer } = pipe();
  const [read] = await Promise.all([readSamples(name), trickle(writer, floats(...LONG).subarray(0, -1), 7)]);
  expect(read.values).toEqual(LONG.slice(0, -2));
  expect(read.said).toMatch(/as cf32; --format names another\.\n.*ends inside a sample/);
});

test.each([0, 0x7ffff000, 0xffffffff, 800])(
  'WAV on a pipe is recognised, with a data size of %d',
  async (size) => {
    const { name, writer } = pipe();
    const bytes = wav(
      chunk('JUNK', Buffer.alloc(301)),
      formatChunk({ channels: 1 }),
      chunk('data', floats(...LONG), size),
    );
    const [read] = await Promise.all([readSamples(name), trickle(writer, bytes, 5)]);
    expect(read).toMatchObject({ values: withZeroQ(LONG), info: { real: true, sampleRateHz: 48_000 } });
  },
);

test.each([
  ['too small', 16, '', 'longer than its header says'],
  ['too large', 1600, '', 'shorter than its header says'],
  ['right, before another chunk', 800, chunk('cue ', 'some text'), ''],
])('WAV on a pipe gives what it holds, with a size that is %s', async (_name, size, trailer, remark) => {
  const { name, writer } = pipe();
  const bytes = wav(formatChunk(), chunk('data', floats(...LONG), size), trailer);
  // The reader may leave before the last chunk has been written.
  const [read] = await Promise.all([readSamples(name), trickle(writer, bytes, 5).catch(() => {})]);
  expect(read).toMatchObject({ values: LONG, said: remark && expect.stringContaining(remark) });
});

test('a silent pipe opens, and is described by a header that comes later', async () => {
  const { name, writer } = pipe();
  const source = await openSource(name, { settings: {}, warn() {} });
  expect(source.info).toEqual({ format: 'cf32' });
  await trickle(writer, wav(formatChunk({ tag: 1, bits: 16 }), chunk('data', Buffer.alloc(400))), 1000);
  await source.described(NEVER);
  expect(source.info).toMatchObject({ format: 'cs16', sampleRateHz: 48_000 });
  await source.close();
});

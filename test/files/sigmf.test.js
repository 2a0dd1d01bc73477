import { createHash } from 'node:crypto';
import { mkdirSync, symlinkSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/command.js';
import { atScale, floats, joined, metadata, readSamples, SAVED_FORMS, withZeroQ } from '../support/files.js';
import { largestDifference, range } from '../support/signals.js';

const VALUES = [0.5, -0.25, 1, -1, 0, 0.75, 0.125, -0.5];
const DATA = floats(...VALUES);
const sha512 = (bytes) => createHash('sha512').update(bytes).digest('hex');

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, contents] of Object.entries(files)) folder.write(name, contents);
  return { ...folder, open: (name = 'air', settings = {}) => readSamples(folder.path(name), settings) };
}

const pair = (text, data = DATA) => folderWith({ 'air.sigmf-meta': text, 'air.sigmf-data': data });

test.each([
  'i8',
  'u8',
  ...['f32', 'f64', 'i32', 'i16', 'u32', 'u16'].flatMap((type) => [`${type}_le`, `${type}_be`]),
])('the datatypes c%s and its real form', async (type) => {
  for (const [parts, expected] of [
    ['c', VALUES],
    ['r', withZeroQ(VALUES)],
  ]) {
    const { values, info } = await pair(
      metadata({ 'core:datatype': parts + type }),
      atScale(type, VALUES),
    ).open();
    expect(largestDifference(values, expected)).toBeLessThan(type.endsWith('8') ? 0.012 : 2e-5);
    expect([info.real, info.sampleRateHz]).toEqual([parts === 'r' || undefined, undefined]);
  }
});

test('a recording opens by either name or its stem, with endings in any letter case', async () => {
  const { open, path } = folderWith({
    'air.SigMF-Meta': metadata({ 'core:datatype': 'CF32_LE' }),
    'air.SIGMF-DATA': DATA,
  });
  mkdirSync(path('air'));
  for (const name of ['air.SigMF-Meta', 'air.SIGMF-DATA', 'air'])
    expect((await open(name)).values).toEqual(VALUES);
});

test.each(Object.entries(SAVED_FORMS))('metadata with %s reads the same', async (_form, save) => {
  const text = metadata({ 'core:sample_rate': 1e6, 'other:é': 1, 'core:dataset': 'é.dat' }, [
    { 'core:frequency': 915e6 },
  ]);
  expect(await folderWith({ 'air.sigmf-meta': save(text), 'é.dat': DATA }).open()).toMatchObject({
    values: VALUES,
    info: { sampleRateHz: 1e6, frequencyHz: 915e6 },
  });
});

test('one of several channels is read, and the choice is named', async () => {
  const { open } = pair(metadata({ 'core:num_channels': 2 }));
  expect(await open()).toMatchObject({
    values: [0.5, -0.25, 0, 0.75],
    totalSamples: 2,
    said: expect.stringContaining('channel 0 is read'),
  });
  expect(await open('air#channel=1')).toMatchObject({ values: [1, -1, 0.125, -0.5], said: '' });
  await expect(open('air#channel=0+1')).rejects.toThrow('has its own I and Q');
  const real = pair(metadata({ 'core:datatype': 'rf32_le', 'core:num_channels': 2 }));
  expect(await real.open('air#channel=0+1')).toMatchObject({ values: VALUES, info: { format: 'cf32' } });
});

test.each([
  ['from 0', 0, 0],
  ['from core:offset', 1000, 1000],
  ['from 0 despite core:offset', 1000, 0],
])('headers and a trailer are left out, with indices %s', async (_origin, offset, first) => {
  // Long enough for a run to span chunks.
  const values = range(80_000);
  const bytes = floats(...values);
  const data = joined(
    'head',
    bytes.subarray(0, 8),
    'odd',
    bytes.subarray(8, 300_000),
    '!',
    bytes.subarray(300_000),
    'trailer',
  );
  const captures = [
    [0, 4],
    [1, 3],
    [20, 0],
    [37_500, 1],
    [1e15, 9],
  ].map(([start, size]) => ({
    'core:sample_start': first + start,
    'core:header_bytes': size,
  }));
  const global = {
    'core:dataset': 'air.dat',
    'core:trailing_bytes': 7,
    'core:offset': offset,
    'core:sha512': sha512(data).toUpperCase(),
  };
  const read = await folderWith({ 'air.sigmf-meta': metadata(global, captures), 'air.dat': data }).open(
    'air.dat',
  );
  expect([largestDifference(read.values, values), read.totalSamples, read.said]).toEqual([0, 40_000, '']);
});

test('what may change the meaning of the samples is mentioned', async () => {
  const extensions = [{ name: 'vital', version: '1.0.0', optional: false }];
  const captures = [
    { 'core:sample_start': 0, 'core:frequency': 1e6 },
    { 'core:sample_start': 2, 'core:frequency': 2e6 },
  ];
  expect(await pair(metadata({ 'core:extensions': extensions }, captures)).open()).toMatchObject({
    values: VALUES,
    said: expect.stringMatching(/requires the extension 'vital'.*\n.*differ in frequency/),
  });
});

test.each([
  ['is not JSON', '{"global": '],
  ['the SigMF metadata must be an object', '[]'],
  ['core:datatype must be c or r', '{"global": {}}'],
  ["not 'cf32'; correct it, or add --format", metadata({ 'core:datatype': 'cf32' })],
  ["not 'ci16_lex'", metadata({ 'core:datatype': 'ci16_lex' })],
  ['core:sample_rate must be a number from 1 to 1000000000000, not 0', metadata({ 'core:sample_rate': 0 })],
  ['core:num_channels must be a whole number from 1 to 65535', metadata({ 'core:num_channels': 1e12 })],
  ['core:header_bytes must be a whole number from 0, not -1', metadata({}, [{ 'core:header_bytes': -1 }])],
  ['entry 0 of captures must be an object', metadata({}, [7])],
  ['more entries than the limit of 100000', metadata({}, range(100_001))],
  ['more objects and lists than the limit', '['.repeat(1_000_001)],
  ['it comes without samples', metadata({ 'core:metadata_only': true })],
  ["air.sigmf-data': no such file", metadata()],
])('a refusal says: %s', async (cause, text) => {
  await expect(folderWith({ 'air.sigmf-meta': text }).open()).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(cause),
  });
});

test('--format stands in for a datatype, and samples that are there count despite core:metadata_only', async () => {
  const { open } = pair(metadata({ 'core:datatype': 'cf32', 'core:metadata_only': true }));
  expect((await open('air', { format: 'cf32' })).values).toEqual(VALUES);
});

test('no name in a file leads out of its folder', async () => {
  const { path, write, open } = folderWith({
    secret: DATA,
    'secret.sigmf-meta': metadata(),
    'secret.sigmf-data': DATA,
  });
  mkdirSync(path('in'));
  write('in/plain', DATA);
  symlinkSync('../secret', path('in/outward'));
  symlinkSync('plain', path('in/inward'));
  symlinkSync('../secret.sigmf-meta', path('in/outward.sigmf-meta'));
  const dataset = (name) => {
    write('in/air.sigmf-meta', metadata({ 'core:dataset': name }));
    return open('in/air');
  };
  const stream = (name) => {
    write('in/all.sigmf-collection', JSON.stringify({ collection: { 'core:streams': [{ name }] } }));
    return open('in/all');
  };
  for (const attempt of [dataset, stream]) {
    for (const name of ['../secret', path('secret'), '..\\secret', '..', '', 'a\0b']) {
      await expect(attempt(name)).rejects.toThrow('must name a file in the same folder');
    }
    await expect(attempt('outward')).rejects.toThrow('leads outside its folder');
  }
  expect((await dataset('inward')).values).toEqual(VALUES);
});

test('a collection gives its first recording, or the one named', async () => {
  const streams = [{ name: 'left', hash: sha512(metadata()) }, ['right', sha512('another')]];
  const { open } = folderWith({
    'both.sigmf-collection': JSON.stringify({
      collection: { 'core:version': '1.2.5', 'core:streams': streams },
    }),
    'left.sigmf-meta': metadata(),
    'left.sigmf-data': DATA,
    'right.sigmf-meta': metadata(),
    'right.sigmf-data': floats(3, 4),
  });
  expect(await open('both')).toMatchObject({
    values: VALUES,
    said: expect.stringMatching(/#recording=NAME.*'left', 'right'\.$/),
  });
  expect(await open('both#recording=right')).toMatchObject({
    values: [3, 4],
    said: expect.stringContaining('has changed'),
  });
  await expect(open('both#recording=middle')).rejects.toThrow("no recording named 'middle'");
});

test('only annotations may pass the limit, or be cut short', async () => {
  const text = metadata({ 'core:description': '"annotations": [' }, [], [{ 'core:label': 'a } ] " b' }, {}]);
  const cut = text.slice(0, text.indexOf('b"'));
  expect(await pair(cut).open()).toMatchObject({
    values: VALUES,
    said: expect.stringContaining('cut short'),
  });
  // Holes, which take no disk space.
  const [annotated, other] = [pair(cut), pair(text)];
  for (const { path } of [annotated, other]) truncateSync(path('air.sigmf-meta'), 2 ** 40);
  expect((await annotated.open()).values).toEqual(VALUES);
  await expect(other.open()).rejects.toThrow('larger than the limit of 16 MiB');
});

test('a dataset alone is read once it is told the format', async () => {
  const { open } = folderWith({ 'air.sigmf-data': DATA });
  await expect(open('air.sigmf-data')).rejects.toThrow(/no \.sigmf-meta beside it.*add --format/);
  expect((await open('air.sigmf-data', { format: 'cf32' })).values).toEqual(VALUES);
});

test('a name gives what the metadata leaves out, and the metadata is found in any letter case', async () => {
  const name = 'g_915M_250k.cs16';
  const text = metadata({ 'core:dataset': name }, [{ 'core:sample_start': 0, 'core:frequency': 868e6 }]);
  const { info } = await folderWith({ [name]: DATA, 'g_915M_250k.SIGMF-META': text }).open(name);
  expect(info).toMatchObject({ format: 'cf32', sampleRateHz: 250e3, frequencyHz: 868e6 });
});

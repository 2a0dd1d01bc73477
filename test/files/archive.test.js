import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/command.js';
import { floats, joined, metadata, paxMember, readSamples, tar, tarMember } from '../support/files.js';
import { bytesOf } from '../support/signals.js';

const VALUES = [0.5, -0.25, 1, -1];
const DATA = floats(...VALUES);
const META = tarMember('a/a.sigmf-meta', metadata());
const SAMPLES = tarMember('a/a.sigmf-data', DATA);
const LONG = `é/${'long'.repeat(60)}`;
const link = (type, target) => tarMember('a/a.sigmf-data', '', { type, link: target });
const recording = (stem, data) =>
  joined(tarMember(`${stem}.sigmf-meta`, metadata()), tarMember(`${stem}.sigmf-data`, data));

async function readArchive(bytes, choice = '', name = 'air.sigmf') {
  const { path, write, folder } = scratchFolder();
  write(name, bytes);
  const read = await readSamples(path(name) + choice);
  expect(readdirSync(folder)).toEqual([name]);
  return read;
}

test.each([
  [
    'folders and other files',
    tar(tarMember('a/', '', { type: '5' }), SAMPLES, tarMember('README', 'text'), META),
  ],
  [
    "macOS's additions",
    tar(tarMember('a/._a.sigmf-meta', 'junk'), META, tarMember('./a/a.SIGMF-DATA', DATA)),
  ],
  ['a global header', tar(paxMember({ comment: 'hello' }, 'g'), META, SAMPLES)],
  [
    'long names and sizes in pax headers',
    tar(
      paxMember({ path: `${LONG}.sigmf-meta` }),
      META,
      paxMember({ path: `${LONG}.sigmf-data`, size: 16 }),
      tarMember('x', DATA, { size: 0 }),
    ),
  ],
  ['a member that was replaced', tar(tarMember('a/a.sigmf-meta', 'old'), SAMPLES, META)],
  ['a hard link', tar(tarMember('b/first', DATA), META, link('1', 'b/first'))],
  ['a symbolic link within it', tar(tarMember('b/first', DATA), META, link('2', '../b/first'))],
  ['names that point upward, which never become paths', tar(recording('../../a', DATA))],
  [
    'a non-conforming dataset',
    tar(
      tarMember('a/a.sigmf-meta', metadata({ 'core:dataset': 'x.dat', 'core:trailing_bytes': 3 })),
      tarMember('x.dat', 'wrong one'),
      tarMember('a/x.dat', joined(DATA, 'end')),
    ),
  ],
  ['no closing blocks', joined(META, SAMPLES)],
])('an archive with %s', async (_kind, bytes) => {
  expect(await readArchive(bytes)).toMatchObject({ values: VALUES, totalSamples: 2, said: '' });
});

test('an archive is known by its header under any name', async () => {
  expect((await readArchive(tar(META, SAMPLES), '', 'air.tar')).values).toEqual(VALUES);
});

test('an archive cut short gives what it holds', async () => {
  expect(await readArchive(joined(META, SAMPLES.subarray(0, 512 + 11)))).toMatchObject({
    values: VALUES.slice(0, 2),
    said: expect.stringContaining('cut short'),
  });
  expect((await readArchive(joined(META, SAMPLES, META.subarray(0, 520)))).values).toEqual(VALUES);
});

test('so does one that was cut before its metadata, once it is told the format', async () => {
  const { path, write } = scratchFolder();
  write('air.sigmf', SAMPLES.subarray(0, 512 + 8));
  await expect(readSamples(path('air.sigmf'))).rejects.toThrow(/no \.sigmf-meta beside it.*add --format/);
  expect((await readSamples(path('air.sigmf'), { format: 'cf32' })).values).toEqual(VALUES.slice(0, 2));
});

test("of several recordings, the one named is read, or else the collection's first", async () => {
  const several = [
    recording('x/one', floats(1, 1)),
    recording('y/one', floats(2, 2)),
    recording('y/two', floats(3, 3)),
  ];
  const collection = tarMember(
    'all.sigmf-collection',
    JSON.stringify({ collection: { 'core:streams': [{ name: 'two' }] } }),
  );
  expect(await readArchive(tar(...several))).toMatchObject({
    values: [1, 1],
    said: expect.stringContaining('holds 3 recordings'),
  });
  expect((await readArchive(tar(...several, collection))).values).toEqual([3, 3]);
  expect((await readArchive(tar(...several), '#recording=two')).values).toEqual([3, 3]);
  expect((await readArchive(tar(...several), '#recording=y/one#channel=0')).values).toEqual([2, 2]);
  await expect(readArchive(tar(...several), '#recording=one')).rejects.toThrow('several recordings named');
});

test.each([
  ['not an uncompressed tar archive', bytesOf(5000)],
  ['not an uncompressed tar archive', 'short'],
  ['holds no SigMF recording', tar(tarMember('notes.txt', 'text'))],
  ['holds no such file', tar(META)],
  ['holds no such file', tar(META, link('2', 'a.sigmf-data'))],
  ['leads outside its folder', tar(META, link('2', '../../air.sigmf'))],
  ['leads outside its folder', tar(META, link('2', '/air.sigmf'))],
  ['leads outside its folder', tar(META, link('1', '../air.sigmf'))],
  [
    'same folder',
    tar(tarMember('a/a.sigmf-meta', metadata({ 'core:dataset': '../x' })), tarMember('x', DATA)),
  ],
  ['stored sparse', tar(META, tarMember('a/a.sigmf-data', DATA, { type: 'S' }))],
])('a refusal says: %s', async (cause, bytes) => {
  await expect(readArchive(bytes)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(cause),
  });
});

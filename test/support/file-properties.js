// Whatever bytes a file holds, opening it gives its samples or a refusal, and costs no more than its size allows.
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Input } from '../../src/files/input.js';
import { scratchFolder } from './command.js';
import {
  chunk,
  floats,
  formatChunk,
  joined,
  metadata,
  paxMember,
  readSamples,
  stored,
  tar,
  tarMember,
  u32,
  wav,
} from './files.js';

const bytes = (maxLength) => fc.uint8Array({ maxLength, size: 'max' }).map((array) => Buffer.from(array));
const EDGES = [0, 1, 2, 3, 7, 255, 65_535, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 2, 2 ** 32 - 1];
const size = fc.oneof(fc.constantFrom(...EDGES), fc.nat(80));
const rarely = (odd, usual) => fc.oneof({ arbitrary: usual, weight: 6 }, { arbitrary: odd, weight: 1 });
const wild = fc.oneof(size, fc.constantFrom(-1, 0.5, 2 ** 63, 1e308), fc.jsonValue({ maxDepth: 2 }));

/** Whole, cut anywhere, or with a few words overwritten. */
function damaged(file) {
  const overwrites = rarely(fc.array(fc.tuple(fc.nat(), size), { maxLength: 3 }), fc.constant([]));
  return fc.tuple(file, overwrites, rarely(fc.nat(), fc.constant(undefined))).map(([whole, changes, cut]) => {
    const copy = Buffer.from(whole);
    for (const [at, word] of changes) u32(word).copy(copy, at % copy.length);
    return copy.subarray(0, cut && cut % copy.length);
  });
}

const anyFormat = fc
  .record({
    tag: rarely(fc.nat(65_535), fc.constantFrom(1, 1, 3)),
    channels: rarely(fc.nat(65_535), fc.nat(4)),
    rate: size,
    bits: rarely(fc.nat(65_535), fc.constantFrom(8, 12, 16, 24, 32, 32, 64)),
    extensible: fc.boolean(),
  })
  .map(formatChunk);
const chunkOf = (id, body) =>
  fc.tuple(id, body, rarely(size, fc.constant(undefined))).map((parts) => chunk(...parts));
const ownChunk = fc
  .dictionary(fc.constantFrom('core:sample_rate', 'core:frequency', 'bentwave:samples_per_chip'), wild)
  .map((fields) => chunk('LIST', joined('bntw', chunk('json', Buffer.from(JSON.stringify(fields))))));
const otherChunks = fc.array(
  rarely(ownChunk, chunkOf(fc.constantFrom('auxi', 'ds64', 'LIST', 'JUNK', 'fmt ', '\0\0\0\0'), bytes(50))),
  { maxLength: 2 },
);
const anyWav = fc
  .tuple(
    fc.constantFrom('RIFF', 'RIFF', 'RF64', 'RIFX'),
    otherChunks,
    anyFormat,
    chunkOf(fc.constant('data'), bytes(200)),
    otherChunks,
  )
  .map(([form, ...chunks]) => joined(form, wav(...chunks.flat()).subarray(4)));

const NAMES = [
  'air.sigmf-meta',
  'air.sigmf-data',
  'a/air.sigmf-data',
  'all.sigmf-collection',
  '..',
  '/',
  '',
  'x'.repeat(300),
];
const someOf = (fields) =>
  fc.record(Object.fromEntries(Object.entries(fields).map(([key, usual]) => [key, rarely(wild, usual)])), {
    requiredKeys: [],
  });
const anyMetadata = fc
  .tuple(
    someOf({
      'core:datatype': fc.constantFrom('cf32_le', 'cf64_be', 'ri16_be', 'cu32_le', 'cu8', 'ri8'),
      'core:sample_rate': fc.constant(1e6),
      'core:num_channels': rarely(size, fc.integer({ min: 1, max: 3 })),
      'core:offset': size,
      'core:trailing_bytes': size,
      'core:dataset': rarely(fc.constantFrom(...NAMES), fc.constant('air.sigmf-data')),
      'core:extensions': fc.array(fc.record({ name: wild, optional: fc.boolean() }), { maxLength: 2 }),
      'core:sha512': rarely(fc.constant('0'.repeat(128)), fc.constant(undefined)),
    }),
    fc.array(someOf({ 'core:sample_start': size, 'core:header_bytes': size, 'core:frequency': size }), {
      maxLength: 3,
    }),
    fc.array(wild, { maxLength: 2 }),
  )
  .map((parts) => Buffer.from(metadata(...parts)));

const name = fc.constantFrom(...NAMES);
const anyCollection = fc
  .array(fc.oneof(wild, fc.constantFrom({ name: 'air', hash: '0' }, ['air'])), { maxLength: 2 })
  .map((streams) => JSON.stringify({ collection: { 'core:streams': streams } }));
const memberOptions = fc.record(
  { type: fc.constantFrom(...'0125LKSxg7'), link: name, size },
  { requiredKeys: [] },
);
const otherMembers = fc.array(
  fc.oneof(
    fc.tuple(name, fc.oneof(bytes(40), anyCollection), memberOptions).map((parts) => tarMember(...parts)),
    fc
      .dictionary(
        fc.constantFrom('path', 'linkpath', 'size', 'mtime'),
        fc.oneof(name, size, fc.constantFrom(-512, 1e30)),
      )
      .map((fields) => paxMember(fields)),
  ),
  { maxLength: 2 },
);
const anyArchive = fc
  .tuple(otherMembers, rarely(anyMetadata, fc.constant(metadata())), bytes(200), otherMembers)
  .map(([before, text, data, after]) =>
    tar(...before, tarMember('air.sigmf-meta', text), tarMember('air.sigmf-data', data), ...after),
  );

/** A loop that does not advance, or a size taken on trust, would show in the reads. */
function watchReads() {
  const spy = vi.spyOn(Input.prototype, 'readExtent');
  onTestFinished(() => spy.mockRestore());
  return async () => {
    const reads = await Promise.all(spy.mock.results.map(({ value }) => value.catch(() => [])));
    spy.mockClear();
    return { count: reads.length, bytes: reads.reduce((sum, read) => sum + read.length, 0) };
  };
}

export function testFileProperties(options) {
  test.each([
    ['air.wav', anyWav],
    ['air.sigmf-meta', anyMetadata],
    ['air.sigmf', anyArchive],
  ])('any %s gives samples or a refusal', async (fileName, file) => {
    const { path, write } = scratchFolder();
    const dataset = Buffer.alloc(300, 1);
    if (fileName === 'air.sigmf-meta') write('air.sigmf-data', dataset);
    const takeReads = watchReads();
    let opened = 0;
    const property = fc.asyncProperty(damaged(file), async (contents) => {
      write(fileName, contents);
      const read = await readSamples(path(fileName)).catch((error) => {
        expect(`${error.name}: ${error.message}`).toMatch(
          /^(InputError: |DeviceError: .*core:sha512)[^\p{Cc}]+$/u,
        );
      });
      const { count, bytes } = await takeReads();
      expect(count).toBeLessThan(10 + contents.length / 2);
      expect(bytes).toBeLessThan(100 + 6 * contents.length);
      if (!read) return;
      opened++;
      expect(read.values.length).toBe(2 * read.totalSamples);
      expect(read.totalSamples).toBeLessThanOrEqual(Math.max(contents.length, dataset.length));
    });
    await fc.assert(property, options);
    // Both outcomes must be common, or the files would test little.
    expect(opened / options.numRuns).toBeGreaterThan(0.1);
    expect(opened / options.numRuns).toBeLessThan(0.9);
  });

  test('a WAV file gives exactly its samples, among any other chunks', async () => {
    const { path, write } = scratchFolder();
    const others = fc.array(
      fc.tuple(fc.constantFrom('JUNK', 'LIST', 'auxi', 'smpl'), bytes(41)).map((parts) => chunk(...parts)),
      { maxLength: 3 },
    );
    const codes = fc.array(fc.integer({ min: 0, max: 255 }), { minLength: 1, maxLength: 41 });
    const property = fc.asyncProperty(others, codes, others, async (before, data, after) => {
      write(
        'air.wav',
        wav(
          ...before,
          formatChunk({ tag: 1, bits: 8, channels: 1 }),
          chunk('data', stored('u8', data)),
          ...after,
        ),
      );
      const { values } = await readSamples(path('air.wav'));
      expect(values).toEqual(data.flatMap((code) => [Math.fround((code - 128) / 127), 0]));
    });
    await fc.assert(property, options);
  });

  test('a dataset gives exactly its samples, among any headers', async () => {
    const { path, write } = scratchFolder();
    const segments = fc.array(fc.tuple(bytes(9), fc.array(fc.nat(1000), { maxLength: 5 })), { maxLength: 5 });
    const property = fc.asyncProperty(segments, bytes(9), async (parts, trailer) => {
      const captures = parts.map(([header], i) => ({
        'core:sample_start': parts.slice(0, i).flatMap(([, values]) => values).length,
        'core:header_bytes': header.length,
      }));
      const global = {
        'core:datatype': 'rf32_le',
        'core:dataset': 'air.dat',
        'core:trailing_bytes': trailer.length,
      };
      write('air.sigmf-meta', metadata(global, captures));
      write('air.dat', joined(...parts.flatMap(([header, values]) => [header, floats(...values)]), trailer));
      const { values } = await readSamples(path('air'));
      expect(values).toEqual(parts.flatMap(([, samples]) => samples.flatMap((value) => [value, 0])));
    });
    await fc.assert(property, options);
  });
}

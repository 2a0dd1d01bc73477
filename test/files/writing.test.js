import { linkSync, readdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BurstQueue } from '../../src/modem/bursts.js';
import { TRANSMIT_FIELDS } from '../../src/modem/options.js';
import { parseOptions } from '../../src/options.js';
import { openSource } from '../../src/radio/open.js';
import { Sender } from '../../src/radio/sender.js';
import { scratchFolder } from '../support/command.js';
import { createSink, floats, metadata, NEVER, readSamples, untar, writeSamples } from '../support/files.js';
import { bytesOf, range } from '../support/signals.js';

const VALUES = [0.5, -0.25, 1, -1];
const markAt = (sample) => ({ sample, samples: 1, sequence: sample, code: 'bent-128', bytes: 1 });
const startsOf = (text) => JSON.parse(text).annotations.map((mark) => mark['core:sample_start']);

test('each annotation covers its burst and none of the silence', async () => {
  const { path, read } = scratchFolder();
  const options = parseOptions(TRANSMIT_FIELDS, { frameBytes: 8, gapChips: 100, samplesPerChip: 2.4 });
  const sender = new Sender(await createSink(path('air.sigmf-meta')), new BurstQueue(options), () => {});
  await sender.run(() => [bytesOf(70)], NEVER);
  const values = new Float32Array(new Uint8Array(read('air.sigmf-data')).buffer);
  const isOn = (n) => Math.hypot(values[2 * n], values[2 * n + 1]) > 0;
  const edges = range(values.length / 2).filter((n) => isOn(n) !== isOn(n - 1));
  const { annotations } = JSON.parse(read('air.sigmf-meta'));
  expect(annotations.map((mark) => mark['bentwave:bytes'])).toEqual([8, 8, 8, 8, 8, 8, 8, 8, 6]);
  expect(
    annotations.flatMap(({ 'core:sample_start': start, 'core:sample_count': count }) => [
      start,
      start + count,
    ]),
  ).toEqual(edges);
});

test.each([
  ['cf32', 'cf32_le'],
  ['cu8', 'cu8'],
  ['rs8', 'ri8'],
  ['cs32_be', 'ci32_be'],
  ['ru16', 'ru16_le'],
  ['rf64_be', 'rf64_be'],
])('%s has the datatype %s, and no rate is invented', async (format, datatype) => {
  const { path, read } = scratchFolder();
  const { info } = await writeSamples(path('air.sigmf-data'), VALUES, { format });
  const { global } = JSON.parse(read('air.sigmf-meta'));
  expect([global['core:datatype'], 'core:sample_rate' in global]).toEqual([datatype, false]);
  expect((await readSamples(path('air'))).info).toEqual(info);
});

test('a pair and an archive are whole after every write, and have every annotation in the end', async () => {
  const { path, read, folder } = scratchFolder();
  const sinks = [await createSink(path('pair.sigmf-meta')), await createSink(path('air.sigmf'))];
  for (const batch of range(4)) {
    for (const sink of sinks) {
      await sink.write(Float32Array.from(VALUES), NEVER);
      sink.annotate(range(150).map((i) => markAt(150 * batch + i)));
    }
    expect(startsOf(read('pair.sigmf-meta'))).toEqual(range(150 * (batch + 1)));
    const [[, first], [, data]] = untar(read('air.sigmf'));
    expect([startsOf(first).slice(0, 150), data.length]).toEqual([range(150), 16 * (batch + 1)]);
  }
  for (const sink of sinks) await sink.close(NEVER);
  const unpacked = new Map(untar(read('air.sigmf')));
  expect([...unpacked.keys()]).toEqual(['air/air.sigmf-meta', 'air/air.sigmf-data']);
  expect(unpacked.get('air/air.sigmf-meta').equals(read('pair.sigmf-meta'))).toBe(true);
  expect(await readSamples(path('air.sigmf'))).toMatchObject({
    values: range(4).flatMap(() => VALUES),
    said: '',
  });
  expect(readdirSync(folder).sort()).toEqual(['air.sigmf', 'pair.sigmf-data', 'pair.sigmf-meta']);
});

test.each([
  ['a.wav', { format: 'cs16_be' }, 'WAV cannot hold cs16_be'],
  ['a.wav', { sampleRateHz: 2e9 }, 'WAV holds at most 1073741823 cs16 samples a second'],
  ['a.sigmf', { format: 'cs24' }, 'SigMF has no datatype for cs24'],
  ['a.sigmf', { chipRateHz: 1e12 }, 'past the limit of 1000G'],
  ['a.sigmf-collection', {}, 'not supported for writing'],
  ['a.wav#channel=1', {}, 'choose what to read'],
  ['a.rs16', { samplesPerChip: 2 }, 'mirror image'],
])('%s with %j is refused, and nothing is written', async (name, settings, cause) => {
  const { path, folder } = scratchFolder();
  await expect(createSink(path(name), settings)).rejects.toThrow(cause);
  expect(readdirSync(folder)).toEqual([]);
});

test('no name for an input can be written to, even with --force', async () => {
  const { path, write, read } = scratchFolder();
  const files = {
    'in.sigmf-meta': metadata({ 'core:dataset': 'in.cf32' }),
    'in.cf32': floats(...VALUES),
    'radio.json': '{}',
  };
  for (const [name, contents] of Object.entries(files)) write(name, contents);
  symlinkSync('in.cf32', path('soft.sigmf-data'));
  linkSync(path('in.sigmf-meta'), path('hard.wav'));
  const source = await openSource(path('in'), { settings: {}, warn() {} });
  for (const name of ['in.cf32', 'in.sigmf-data', 'soft.sigmf-meta', 'hard.wav', 'radio.json']) {
    const opening = createSink(
      path(name),
      { profile: path('radio.json') },
      { inputs: source.files, force: true },
    );
    await expect(opening, name).rejects.toThrow('is also the input');
  }
  await source.close();
  for (const [name, contents] of Object.entries(files)) expect(read(name)).toEqual(Buffer.from(contents));
});

test('either half of a pair needs --force, and two outputs cannot be one file', async () => {
  const { path, write, folder } = scratchFolder();
  write('old.sigmf-data', 'samples');
  symlinkSync('new.cf32', path('link'));
  await expect(createSink(path('old.sigmf-meta'))).rejects.toThrow('add --force');
  await expect(createSink(path('new.cf32'), {}, { otherOutputs: [path('link')] })).rejects.toThrow(
    'two outputs',
  );
  expect(readdirSync(folder).sort()).toEqual(['link', 'old.sigmf-data']);
});

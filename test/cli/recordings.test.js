import { expect, test } from 'vitest';
import { scratchFolder } from '../support/command.js';
import { metadata } from '../support/files.js';
import { bytesOf, transmit } from '../support/signals.js';

const DATA = Buffer.from(bytesOf(100));
const ARRIVED = { status: 0, bytes: DATA };

test('a recording describes itself', () => {
  const { bentwave, read } = scratchFolder();
  bentwave(
    'tx --to air.sigmf-meta --format cs16 --waveform rrc --rate 2.4M --chip-rate 1M --freq 433.92M',
    DATA,
  );
  expect(JSON.parse(read('air.sigmf-meta'))).toMatchObject({
    global: {
      'core:datatype': 'ci16_le',
      'core:sample_rate': 2_400_000,
      'core:extensions': [{ name: 'bentwave' }],
    },
    captures: [{ 'core:sample_start': 0, 'core:frequency': 433_920_000 }],
    annotations: [{ 'core:sample_start': 0, 'core:label': 'frame 0', 'bentwave:bytes': 100 }],
  });
  expect(bentwave('rx --from air')).toMatchObject(ARRIVED);
});

test("another tool's metadata gives the rate for --chip-rate", () => {
  const { bentwave, write } = scratchFolder();
  write('air.sigmf-data', transmit(DATA, { samplesPerChip: 4 }));
  write('air.sigmf-meta', metadata({ 'core:datatype': 'cf32_le', 'core:sample_rate': 1e6 }));
  expect(bentwave('rx --from air --chip-rate 250k')).toMatchObject(ARRIVED);
});

test('a wrong core:sha512 still delivers the data, with exit status 1', () => {
  const { bentwave, write } = scratchFolder();
  write('air.sigmf-data', transmit(DATA));
  write('air.sigmf-meta', metadata({ 'core:datatype': 'cf32_le', 'core:sha512': 'a'.repeat(128) }));
  expect(bentwave('rx --from air')).toMatchObject({
    status: 1,
    bytes: DATA,
    stderr: expect.stringContaining('does not match its core:sha512'),
  });
});

test('rx --record keeps the samples, and marks the frames where tx put them', () => {
  const { bentwave, read } = scratchFolder();
  bentwave('tx --to air.sigmf-meta --format rs16 --rate 48k --sps 6 --offset 10k --frame-bytes 40', DATA);
  expect(bentwave('rx --from air --record kept.sigmf-meta')).toMatchObject(ARRIVED);
  expect(read('kept.sigmf-data').equals(read('air.sigmf-data'))).toBe(true);
  const [sent, kept] = ['air', 'kept'].map((stem) => JSON.parse(read(`${stem}.sigmf-meta`)));
  expect(sent.annotations).toHaveLength(3);
  expect(kept).toEqual({
    ...sent,
    annotations: sent.annotations.map((mark) => ({ ...mark, 'bentwave:ok': true })),
  });
});

test('our WAV reads back with no flags, also from a pipe', () => {
  const { bentwave } = scratchFolder();
  const wav = bentwave('tx --to wav:- --real --offset 9k --sps 8 --waveform rrc', DATA).bytes;
  expect(bentwave('rx --from -', wav)).toMatchObject(ARRIVED);
});

test('--record states no rate that rests on a default', () => {
  const { bentwave, read, write } = scratchFolder();
  write('air.cf32', transmit(DATA));
  const rateWith = (flags) => {
    bentwave(`rx --from air.cf32 --record kept.sigmf-meta --force ${flags}`);
    return JSON.parse(read('kept.sigmf-meta')).global['core:sample_rate'];
  };
  expect(['--chip-rate 50k', '--chip-rate 50k --sps 2'].map(rateWith)).toEqual([undefined, 100e3]);
});

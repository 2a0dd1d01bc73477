import { expect, test } from 'vitest';
import { scratchFolder } from '../support/command.js';
import { bytesOf, transmit } from '../support/signals.js';

const DATA = Buffer.from(bytesOf(100));
const ARRIVED = { status: 0, bytes: DATA };

test('a recording describes itself, and opens by either name or by its stem', () => {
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
    annotations: [],
  });
  for (const name of ['air.sigmf-meta', 'air.sigmf-data', 'air'])
    expect(bentwave(`rx --from ${name}`)).toMatchObject(ARRIVED);
});

test('no sample rate is invented', () => {
  const { bentwave, read } = scratchFolder();
  bentwave('tx --to air.sigmf-data', DATA);
  expect(JSON.parse(read('air.sigmf-meta')).global).not.toHaveProperty('core:sample_rate');
});

test('an archive opens whole, and gives what it holds when cut short', () => {
  const { bentwave, read, write } = scratchFolder();
  bentwave('tx --to air.sigmf --format cu8 --sps 3 --frame-bytes 60', DATA);
  expect(bentwave('rx --from air.sigmf')).toMatchObject(ARRIVED);
  write('cut.sigmf', read('air.sigmf').subarray(0, -20_000));
  expect(bentwave('rx --from cut.sigmf')).toMatchObject({ status: 1, bytes: DATA.subarray(0, 60) });
});

const FOREIGN = {
  global: { 'core:datatype': 'cf32_le', 'core:version': '1.0.0', 'core:sample_rate': 1e6, 'other:é': 1 },
  captures: [],
  annotations: [],
};

test.each([
  ['UTF-8', (text) => text],
  ['a byte-order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16, big-endian', (text) => Buffer.from(text, 'utf16le').swap16()],
])("another tool's metadata in %s gives the rate for --chip-rate", (_name, save) => {
  const { bentwave, write } = scratchFolder();
  write('air.sigmf-data', transmit(DATA, { samplesPerChip: 4 }));
  write('air.sigmf-meta', save(JSON.stringify(FOREIGN, null, 2)));
  expect(bentwave('rx --from air --chip-rate 250k')).toMatchObject(ARRIVED);
});

const withGlobal = (fields) => JSON.stringify({ ...FOREIGN, global: { ...FOREIGN.global, ...fields } });

test.each([
  ['{"global": ', 'is not JSON'],
  ['[]', 'the SigMF metadata must be an object'],
  ['{"global": {}}', 'core:datatype must be one of cf32_le, ci16_le, ci8, cu8, but it is missing'],
  [withGlobal({ 'core:datatype': 'ci16_be' }), "not 'ci16_be'"],
  [withGlobal({ 'core:num_channels': 2 }), 'only one channel'],
  [withGlobal({ 'core:dataset': '../other' }), 'core:dataset must be absent'],
  [withGlobal({}), "cannot read 'air.sigmf-data': no such file"],
])('metadata that would be misread is refused: %#', (metadata, cause) => {
  const { bentwave, write } = scratchFolder();
  write('air.sigmf-meta', metadata);
  expect(bentwave('rx --from air.sigmf-meta')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});

test('something that is no archive is named as such', () => {
  const { bentwave, write } = scratchFolder();
  write('air.sigmf', bytesOf(5000));
  expect(bentwave('rx --from air.sigmf')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not an uncompressed tar archive'),
  });
});

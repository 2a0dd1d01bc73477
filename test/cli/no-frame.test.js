import { expect, test } from 'vitest';
import { scratchFolder } from '../support/command.js';
import { noiseBytes, recording } from '../support/diagnosis.js';
import { bytesOf, gaussian, tone, transmit } from '../support/signals.js';

test.each([
  ['format', { format: 'cs16' }, '', 'cs16 read as cf32'],
  ['rate', { samplesPerChip: 9.6 }, '--rate 2.4M --chip-rate 1M', 'with --chip-rate 250k'],
  ['offset', { samplesPerChip: 8, offsetCyclesPerChip: 2 }, '--rate 2M --sps 8 --offset 100k', '--offset 5'],
  ['waveform', { waveform: 'rect' }, '', 'with --waveform rect'],
  ['key', { key: 0x1234 }, '', 'with --key '],
])('the wrong %s is named, and the flags that rx gives then work', (cause, sent, given, advice) => {
  const { bentwave, write } = scratchFolder();
  write('air.cf32', recording({ frames: 1, ebn0Db: 14, ...sent }));
  const first = bentwave(`rx --from air.cf32 --json ${given}`);
  const { diagnosis } = JSON.parse(first.stdout);
  expect(first).toMatchObject({ status: 1, stderr: expect.stringContaining(advice) });
  expect(diagnosis).toMatchObject({ cause, confirmed: true, without: [] });
  const kept = given.split(/ (?=--)/).filter((flag) => !diagnosis.flags.includes(flag.split(' ')[0]));
  const second = bentwave(`rx --from air.cf32 ${[...kept, ...diagnosis.flags].join(' ')}`);
  expect(second).toMatchObject({ status: 0, bytes: Buffer.from(bytesOf(64, 1)) });
});

function clippedBlocker() {
  const noise = gaussian(80_000, 0.1, 1);
  return tone(40_000, 0.2, 5).map((value, at) => Math.max(-1, Math.min(1, value + noise[at])));
}

test.each([
  ['silence', 'air.cs16', () => new Uint8Array(80_000), 'only zeros'],
  ['format', 'air.cs8', () => noiseBytes(40_000, 0.1, 1, 'cu8'), 'cu8 read as cs8'],
  ['clipping', 'air.cs8', () => noiseBytes(40_000, 3, 1, 'cs8'), 'of values at the rails'],
  ['clipping', 'air.cf32', clippedBlocker, '90% of values at the rails'],
  ['noise', 'air.cf32', () => gaussian(80_000, 0.1, 1), 'level -17 dBFS; no bursts and a flat spectrum'],
])('%s is described', (cause, name, make, seen) => {
  const { bentwave, write } = scratchFolder();
  write(name, make());
  const { status, stdout, stderr } = bentwave(`rx --from ${name} --json`);
  expect([status, JSON.parse(stdout).diagnosis.cause]).toEqual([1, cause]);
  expect(stderr).toContain(seen);
});

test('swapped I and Q need no diagnosis, and rx says that it saw them', () => {
  const { bentwave, write } = scratchFolder();
  write(
    'air.cf32',
    transmit(bytesOf(20)).map((_, at, values) => values[at ^ 1]),
  );
  const { status, stdout, stderr } = bentwave('rx --from air.cf32 --json');
  expect(JSON.parse(stdout)).toMatchObject({ framesOk: 1, swappedFrames: 1, diagnosis: null });
  expect([status, stderr]).toEqual([0, expect.stringContaining('1 frame came with I and Q swapped')]);
});

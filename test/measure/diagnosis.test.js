import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { linkOf } from '../../src/cli/link-settings.js';
import { describeFinding } from '../../src/cli/rx-causes.js';
import { remedyFor } from '../../src/cli/rx-remedy.js';
import { describeSeen } from '../../src/cli/rx-seen.js';
import { encodeSamples } from '../../src/dsp/sample-format.js';
import { EXCERPT_SAMPLES, InputWatch } from '../../src/measure/diagnosis/input-watch.js';
import { diagnose, noiseBytes, recording } from '../support/diagnosis.js';
import { bytesOf, gaussian, join, sameValues, silence, tone, transmit } from '../support/signals.js';

const cf32 = (samples) => encodeSamples(samples, 'cf32');
const short = (options) => cf32(transmit(bytesOf(16), options));
const TEXT = 'Dear reader, these are no samples.\n'.repeat(30);

function messageOf(result) {
  return describeFinding(result, result.given, remedyFor(result.given, result.setup, {}, {}));
}

test.each([
  ['empty', () => new Uint8Array(0), {}, 'empty'],
  ['silence', () => cf32(silence(5000)), {}, 'silent'],
  ['not-samples', () => Buffer.from(TEXT), { format: 'cs16' }, 'is text'],
  ['not-samples', () => gzipSync(TEXT), { format: 'cs8' }, 'gzip'],
  ['not-finite', () => cf32(silence(5000).fill(Number.NaN)), {}, 'not numbers'],
  ['noise', () => noiseBytes(5000, 0.1, 1), {}, 'only noise'],
  ['clipping', () => noiseBytes(5000, 3, 1, 'cs8'), { format: 'cs8' }, 'Lower the gain'],
  ['format', () => noiseBytes(5000, 0.05, 1, 'cu8'), { format: 'cs8' }, 'cu8 read as cs8'],
  ['too-short', () => short().subarray(0, 80_000), {}, 'too short'],
  [
    'rate',
    () => recording({ samplesPerChip: 2.4, frames: 1, ebn0Db: 8 }),
    {},
    'Frames decode with --sps 2.4.',
  ],
  ['waveform', () => short({ waveform: 'rect' }), {}, 'Frames decode with --waveform rect.'],
  ['key', () => short({ key: 0xbeef }), {}, 'Frames decode with --key beef.'],
  ['key-schedule', () => short({ keySchedule: 7 }), {}, "the sender's --key-schedule"],
])('the cause %s is named', (cause, make, options, words) => {
  const result = diagnose(make(), options);
  expect([result.cause, messageOf(result)]).toEqual([cause, expect.stringContaining(words)]);
});

test("another signal's level, bursts and band are described", () => {
  const burst = join(silence(3000), tone(1000, 0.125, 0.5));
  const noise = gaussian(16_000, 0.001, 1);
  const { cause, seen } = diagnose(
    cf32(join(burst, burst).map((value, i) => value + noise[i] + (i & 1 ? 0.1 : 0))),
  );
  expect(cause).toBe('other-signal');
  expect(describeSeen(seen, 1e6)).toMatch(
    /^Seen: 0\.008 s; level -12 dBFS; DC at -20 dBFS; 2 bursts for \d\d% of the time and a band [\d.]+k Hz wide, around 125k Hz\.$/,
  );
});

test('a burst far into the input is kept from its start, though each block overwrites the last', () => {
  const watch = new InputWatch('cf32');
  const [quiet, block] = [gaussian(2 ** 16, 0.01, 1), new Float32Array(2 ** 16)];
  const onset = quiet.slice().map((value, i) => (i > 60_000 ? 50 * value : value));
  for (let i = 0; i < 80; i++) {
    block.set(i === 70 ? onset : quiet);
    watch.add(block);
  }
  const [likeliest, head] = watch.excerpts;
  expect([likeliest.start, head.start, head.samples.length]).toEqual([70 * 2 ** 15, 0, 2 * EXCERPT_SAMPLES]);
  expect(sameValues(likeliest.samples.subarray(0, 2 ** 16), onset)).toBe(true);
});

test.each([
  [{}, {}, '--sps 8 --rate 1M --offset 250k'],
  [{ rate: 2e6, chipRate: 1e6 }, {}, '--chip-rate 250k --offset 500k'],
  [{ chipRate: 1e3 }, {}, '--sps 8 --offset 2k'],
  [{ sps: 4, offset: 12e3 }, { sampleRateHz: 48e3 }, '--sps 8'],
  [{}, { sampleRateHz: 2e6, chipRateHz: 1e6, samplesPerChip: 2 }, '--rate 2M --chip-rate 250k --offset 500k'],
])('the flags that are suggested agree with %j and with a source of %j', (used, info, flags) => {
  const given = { format: 'cf32', link: linkOf(used, info) };
  const found = { ...given, link: { ...given.link, samplesPerChip: 8, offsetCyclesPerChip: 2 } };
  expect(remedyFor(given, found, used, info).flags.join(' ')).toBe(flags);
});

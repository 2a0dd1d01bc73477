import { expect, test } from 'vitest';
import { checkSettings, planFor } from '../../src/radio/board/plan.js';
import { scratchFolder } from '../support/command.js';
import { bytesOf } from '../support/signals.js';

test('loopback --via sim: returns the file, with no other option', () => {
  const { bentwave, write } = scratchFolder();
  write('in', bytesOf(300));
  const { status, stdout } = bentwave('loopback in --via sim:');
  expect(stdout).toContain('2 of 2 frames: identical');
  expect(status).toBe(0);
});

test.each(['', '--cfo 0.07 --ppm 20'])('the emulated wire has the noise that was asked for %s', (flags) => {
  const { bentwave } = scratchFolder();
  const result = bentwave(`loopback - --via sim: --ebn0 9 --frames - ${flags}`, bytesOf(100));
  const frame = JSON.parse(result.stdout);
  expect(frame.payload).toBe(Buffer.from(bytesOf(100)).toString('hex'));
  // Two samples a chip that straddle its edges lose up to 1.25 dB.
  expect(frame.ebn0Db).toBeGreaterThan(9 - 1.6);
  expect(frame.ebn0Db).toBeLessThan(9 + 0.3);
  expect(frame.cfo).toBeCloseTo(flags ? 0.07 : 0, 3);
});

test.each([
  [
    'tx --to sim:uart --chip-rate 700k',
    2,
    'the link to sim:uart can send at most 663.552k chips a second, not 700k',
  ],
  ['rx --from sim: --seconds 0.1', 1, 'No frame found'],
  ['tx --to sim:spi', 2, "sim: takes usb, uart or nothing, not 'spi'"],
  ['tx --to sopy:driver=hackrf', 2, 'begins with none of soapy:, '],
  ['tx --to serial:', 2, 'serial: needs a port'],
  ['tx --to serial:./nothing', 1, 'there is no such port'],
  ['loopback --via serial:x --ebn0 3', 2, '--ebn0 needs a simulated channel'],
  ['loopback --via x.cf32', 2, '--via must be'],
])('%s', (line, status, message) => {
  expect(scratchFolder().bentwave(line)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test('rx --once stops after the first transfer', () => {
  const { bentwave } = scratchFolder();
  const samples = Buffer.concat(['one', 'two'].map((text) => bentwave('tx --to -', text).bytes));
  const cutInHeader = samples.subarray(0, samples.length / 2 + 8 * 7 * 512);
  for (const input of [samples, cutInHeader]) {
    expect(bentwave('rx --from - --once', input)).toMatchObject({ status: 0, stdout: 'one' });
  }
});

const PICO = { boardName: 'Pico', minChipRateHz: 1000, maxChipRateHz: 2e6, channels: 2 };
Object.assign(PICO, { minConversionsHz: 1000, maxConversionsHz: 500e3 });
const [SENDS, RECEIVES] = [{ sends: true }, { receives: true }];
const plan = (linkBytesPerSecond, settings, use) =>
  planFor({ ...PICO, linkBytesPerSecond }, 'x', settings, use);

test.each([
  [600e3, {}, 250e3],
  [600e3, { adc: 'iq' }, 125e3],
  [92_160, {}, 25e3],
  [63_000, { adc: 'iq' }, 12.5e3],
  [600e3, { sampleRateHz: 400e3, samplesPerChip: 4 }, 100e3],
])('at %i bytes a second with %o, both ends choose %i chips a second', (link, settings, chipRateHz) => {
  expect([SENDS, RECEIVES].map((use) => plan(link, settings, use).chipRateHz)).toEqual([
    chipRateHz,
    chipRateHz,
  ]);
});

test.each([
  [92_160, {}, RECEIVES, 40_994, 'the link to x can receive at most 40.994k'],
  [600e3, { adc: 'iq' }, RECEIVES, 125e3, 'the Pico on x can receive at most 125k'],
  [600e3, {}, SENDS, 2e6, 'the Pico on x can send at most 2M'],
])('the rate that a refusal names is accepted (%#)', (link, settings, use, chipRateHz, message) => {
  expect(() => plan(link, { ...settings, chipRateHz: chipRateHz + 1 }, use)).toThrow(message);
  expect(plan(link, { ...settings, chipRateHz }, use).chipRateHz).toBe(chipRateHz);
});

test.each([
  [{ waveform: 'gmsk' }, SENDS, '--waveform must be rect'],
  [{ code: 'uncoded' }, SENDS, 'one bit a chip'],
  [{ waveform: 'gmsk' }, RECEIVES, 'add --adc iq'],
])('a board refuses %o', (settings, use, message) => {
  expect(() => checkSettings({ settings, warn() {} }, use)).toThrow(message);
});

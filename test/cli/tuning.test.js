import { describe, expect, test } from 'vitest';
import { linkOf, radioSettingsOf } from '../../src/cli/link-settings.js';
import { openSource } from '../../src/radio/open.js';
import { describeStream } from '../../src/radio/zmq/link.js';
import { scratchFolder } from '../support/command.js';
import { bytesOf } from '../support/signals.js';

const STORED = { sampleRateHz: 8e6, samplesPerChip: 8, offsetCyclesPerChip: 2 };

test.each([
  [{ offset: -500e3, rate: 2.4e6, chipRate: 1e6 }, {}, 2.4, -0.5],
  [{ offset: 100, chipRate: 400 }, {}, 2, 0.25],
  [{ offset: 6e3, rate: 48e3, sps: 12 }, {}, 12, 1.5],
  [{ offset: 6e3, chipRate: 4e3 }, { sampleRateHz: 48e3, real: true }, 12, 1.5],
  [{ offset: 1e6, rate: 4e6 }, { sampleRateHz: 5e6, chipRateHz: 1e6, samplesPerChip: 5 }, 5, 1],
  [{ real: true }, {}, 4, 1],
  [{ sps: 10 }, { real: true }, 10, 2.5],
  [{}, STORED, 8, 2],
  [{ sps: 4 }, STORED, 4, 1],
  [{ offset: -1e6 }, STORED, 8, -1],
  [{ offset: 0 }, STORED, 8, undefined],
])('the flags %j with samples that say %j', (flags, known, samplesPerChip, offset) => {
  const link = linkOf(flags, known);
  expect([link.samplesPerChip, link.offsetCyclesPerChip]).toEqual([samplesPerChip, offset]);
  expect(link.real).toBe(flags.real ?? known.real);
});

test.each([
  [{ offset: 1e3 }, 'no rate is known here; add --rate or --chip-rate'],
  [{ offset: 750e3, rate: 2.4e6, chipRate: 1e6 }, '--offset must be from -700k to 700k Hz'],
  [{ offset: -6e3, real: true, rate: 48e3, chipRate: 4e3 }, '--offset must be from 2.4k to 21.6k Hz'],
])('the flags %j are refused', (flags, message) => {
  expect(() => linkOf(flags)).toThrow(message);
});

describe('devices', () => {
  const requestOf = (flags) => ({ settings: radioSettingsOf(flags), warn() {} });

  // Each is refused before the device is looked for.
  test.each([
    ['sim:', { offset: 1e3 }, 'a board works at baseband; leave out --offset'],
    ['sim:', { real: true }, 'leave out --real'],
    ['soapy:driver=none', { real: true }, 'an SDR carries I and Q'],
  ])('%s refuses %j', async (name, flags, message) => {
    await expect(openSource(name, requestOf(flags))).rejects.toThrow(message);
  });

  test('a real stream over zmq has one value a sample', () => {
    const info = describeStream(requestOf({ real: true, rate: 48e3, offset: 9e3 }));
    expect(info).toMatchObject({ format: 'rf32', real: true, samplesPerChip: 4, offsetCyclesPerChip: 0.75 });
  });
});

test('a real signal goes through a mono WAV file, and both ends name its carrier', () => {
  const { bentwave } = scratchFolder();
  const sent = bentwave('tx --to air.wav --real --rate 48k', bytesOf(9));
  const heard = bentwave('rx --from air.wav');
  expect([heard.status, new Uint8Array(heard.bytes)], heard.stderr).toEqual([0, bytesOf(9)]);
  for (const { stderr } of [sent, heard]) expect(stderr).toContain('a quarter of the sample rate, 12k Hz');
});

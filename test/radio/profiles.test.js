import { expect, test } from 'vitest';
import {
  checkRtlSdrSettings,
  checkSettings,
  profileFor,
  readProfile,
  shippedProfiles,
} from '../../dist/src/radio/profiles.js';
import { scratchFolder } from '../support/command.js';
import { SAVED_FORMS } from '../support/files.js';

const LIMITS = { sampleRateHz: [[1e6, 4e6]], frequencyHz: [[5e5, 3e7]], gainDb: [[0, 10]] };
const OWN = { version: 1, name: 'HF dongle', fullDuplex: false, formats: ['cf32'], receive: LIMITS };

function saved(contents) {
  const { write, path } = scratchFolder();
  write('own.json', contents.constructor === Object ? JSON.stringify(contents) : contents);
  return path('own.json');
}

const refusal = (message) => ({ name: 'InputError', message: expect.stringContaining(message) });
const check = async (driver, direction, settings) =>
  checkSettings(await profileFor({ driver }, settings), direction, settings);

test('six profiles ship, and each takes the default rate at 915 MHz', async () => {
  const profiles = await shippedProfiles();
  expect(profiles.map((each) => [each.soapyArgs.driver, 'transmit' in each, each.fullDuplex])).toEqual([
    ['bladerf', true, true],
    ['hackrf', true, false],
    ['lime', true, true],
    ['plutosdr', true, true],
    ['rtlsdr', false, false],
    ['uhd', true, true],
  ]);
  for (const profile of profiles) {
    for (const direction of ['receive', 'transmit'].filter((name) => name in profile))
      expect(() => checkSettings(profile, direction, { frequencyHz: 915e6, gainDb: 20 })).not.toThrow();
  }
});

test.each([
  ['hackrf', 'transmit', { gainDb: 62 }, '--gain must be from 0 to 61 dB to transmit with the HackRF One'],
  ['hackrf', 'receive', { chipRateHz: 250e3 }, '(--rate) must be from 2M to 20M samples a second'],
  ['rtlsdr', 'receive', { sampleRateHz: 5e5 }, 'from 225.001k to 300k or from 900.001k to 3.2M'],
  ['rtlsdr', 'transmit', {}, 'the RTL-SDR cannot transmit'],
  ['plutosdr', 'receive', { frequencyHz: 27e6 }, '--freq must be from 70M to 6G Hz'],
  ['lime', 'transmit', { frequencyHz: 5.8e9 }, 'from 100k to 3.8G Hz to transmit with the LimeSDR, not 5.8G'],
  ['uhd', 'receive', { gainDb: 80 }, 'from 0 to 76 dB'],
  ['bladerf', 'transmit', { format: 'cs8' }, '--format must be one of cf32, cs16'],
])('%s refuses to %s with %j', async (driver, direction, settings, message) => {
  await expect(check(driver, direction, settings)).rejects.toMatchObject(refusal(message));
});

test('both ends of a range are possible', async () => {
  await expect(check('hackrf', 'transmit', { sampleRateHz: 20e6, gainDb: 0 })).resolves.toBeUndefined();
});

test("one radio's profile is not applied to another", async () => {
  expect(await profileFor({ driver: 'uhd', type: 'b200' }, {})).toMatchObject({ name: 'USRP B2xx' });
  for (const args of [{ driver: 'uhd', type: 'x300' }, { driver: 'airspy' }, {}])
    expect(await profileFor(args, {})).toBeUndefined();
});

test("the user's profile replaces the shipped one, for rtl_tcp too", async () => {
  const settings = { frequencyHz: 7e6, format: 'cu8' };
  await expect(checkRtlSdrSettings(settings)).rejects.toMatchObject(refusal('from 24M to 1.764G Hz'));
  const profile = saved(Buffer.from(`\ufeff${JSON.stringify(OWN)}`, 'utf16le'));
  await expect(checkRtlSdrSettings({ ...settings, profile })).resolves.toBeUndefined();
  await expect(check('rtlsdr', 'receive', { frequencyHz: 915e6, profile })).rejects.toMatchObject(
    refusal('from 500k to 30M Hz to receive with the HF dongle'),
  );
});

test.each(Object.entries(SAVED_FORMS))('a profile with %s reads the same', async (_form, save) => {
  const text = JSON.stringify({ ...OWN, name: 'Empfänger' }, null, 2);
  expect(await readProfile(saved(Buffer.from(save(text))))).toMatchObject({ ...OWN, name: 'Empfänger' });
});

test.each([
  ['version must be 1, the only one that this Bentwave reads, not 2', { version: 2, bands: [] }],
  ['is not JSON', '{"version": 1,'],
  ['the whole must be an object', '[]'],
  ['is larger than 64 KiB', ' '.repeat(70_000)],
  ['fullDuplex must be true or false, but it is missing', { ...OWN, fullDuplex: undefined }],
  ["'recieve' is not a field of a profile", { ...OWN, recieve: LIMITS }],
  [
    "gainDb.0 must be a range, [lowest, highest], not '[9,1]'",
    { ...OWN, receive: { ...LIMITS, gainDb: [[9, 1]] } },
  ],
  ['receive.gainDb must be a list that is not empty', { ...OWN, receive: { ...LIMITS, gainDb: [] } }],
])('a bad profile is told: %s', async (message, contents) => {
  await expect(readProfile(saved(contents))).rejects.toMatchObject(refusal(message));
});

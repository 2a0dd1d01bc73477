// What each SDR can do, so that an impossible setting is refused before the radio is opened.
import { readdir } from 'node:fs/promises';
import { z } from 'zod';
import { sampleFormatSchema } from '../dsp/sample-layout.js';
import { InputError, printable, quote } from '../errors.js';
import { Input } from '../files/input.js';
import { packagePath } from '../files/package.js';
import { decodeJson } from '../files/text.js';
import type { RadioSettings } from './radio.js';
import { wantedSampleRateHz } from './rates.js';
import { scaled } from './scaled.js';

const PROFILE_VERSION = 1;
const FOLDER = 'hardware/profiles';
const MAX_PROFILE_BYTES = 1 << 16;

const anObject = { error: 'an object' };
const aList = { error: 'a list that is not empty' };
const text = z.string({ error: 'text' });
const bound = z.number({ error: 'a number' });
const aRange = { error: 'a range, [lowest, highest]' };
const range = z.tuple([bound, bound], aRange).refine(([low, high]) => low <= high, aRange);
const ranges = z.array(range, aList).min(1);
const limitsSchema = z.strictObject({ sampleRateHz: ranges, frequencyHz: ranges, gainDb: ranges }, anObject);

const profileSchema = z.strictObject(
  {
    // First, so that a later version is named as such, whatever else it changes.
    version: z.literal(PROFILE_VERSION, {
      error: `${PROFILE_VERSION}, the only one that this Bentwave reads`,
    }),
    name: text.transform(printable),
    /** Where the figures come from, and which models they cover. */
    basis: text.optional(),
    soapyArgs: z.record(z.string(), text, anObject).default({}),
    usbIds: z.array(text, { error: 'a list' }).default([]),
    fullDuplex: z.boolean({ error: 'true or false' }),
    /** Of a SoapySDR stream. */
    formats: z.array(sampleFormatSchema, aList).min(1),
    receive: limitsSchema.optional(),
    transmit: limitsSchema.optional(),
  },
  anObject,
);

export type Profile = z.output<typeof profileSchema>;
export type Direction = 'receive' | 'transmit';
export type Range = readonly [low: number, high: number];

function describeIssue(issue: z.core.$ZodIssue): string {
  const path = issue.path.join('.');
  if (issue.code === 'unrecognized_keys')
    return `${quote(issue.keys[0])} is not a field of ${path || 'a profile'}`;
  const shown = Array.isArray(issue.input) ? JSON.stringify(issue.input) : issue.input;
  const found = shown === undefined ? 'but it is missing' : `not ${quote(shown)}`;
  return `${printable(path) || 'the whole'} must be ${issue.message}, ${found}`;
}

async function readJson(file: Input): Promise<unknown> {
  const contents = await file.readAll(MAX_PROFILE_BYTES);
  if (!contents)
    throw new InputError(`the profile ${file.label} is larger than ${MAX_PROFILE_BYTES >> 10} KiB`);
  return decodeJson(contents, `the profile ${file.label}`);
}

export async function readProfile(path: string): Promise<Profile> {
  const file = await Input.open(path);
  const result = profileSchema.safeParse(await readJson(file), { reportInput: true });
  if (result.success) return result.data;
  throw new InputError(`in the profile ${file.label}, ${describeIssue(result.error.issues[0])}`);
}

export async function shippedProfiles(): Promise<Profile[]> {
  const names = (await readdir(packagePath(FOLDER))).filter((name) => name.endsWith('.json'));
  return Promise.all(names.sort().map((name) => readProfile(packagePath(`${FOLDER}/${name}`))));
}

/** The user's own, or the shipped one for the driver, unless another of the args names a different radio. */
export async function profileFor(
  args: Readonly<Record<string, string>>,
  settings: RadioSettings,
): Promise<Profile | undefined> {
  if (settings.profile !== undefined) return readProfile(settings.profile);
  if (args.driver === undefined) return undefined;
  return (await shippedProfiles()).find(({ soapyArgs }) =>
    Object.entries(soapyArgs).every(([key, value]) => (args[key] ?? value) === value),
  );
}

function describeRanges(possible: readonly Range[]): string {
  return possible
    .map(([low, high]) => (low === high ? scaled(low) : `from ${scaled(low)} to ${scaled(high)}`))
    .join(' or ');
}

/** `where` completes "--freq must be from 1M to 6G Hz …". */
export function checkRange(
  [name, unit]: readonly [string, string],
  value: number | undefined,
  possible: readonly Range[],
  where: string,
): void {
  if (value === undefined || possible.some(([low, high]) => value >= low && value <= high)) return;
  throw new InputError(`${name} must be ${describeRanges(possible)} ${unit} ${where}, not ${scaled(value)}`);
}

export function checkSettings(profile: Profile, direction: Direction, settings: RadioSettings): void {
  const { name, formats, [direction]: limits } = profile;
  if (!limits) throw new InputError(`the ${name} cannot ${direction}`);
  const where = `to ${direction} with the ${name}`;
  const rateName = settings.sampleRateHz === undefined ? 'the sample rate (--rate)' : '--rate';
  checkRange([rateName, 'samples a second'], wantedSampleRateHz(settings), limits.sampleRateHz, where);
  checkRange(['--freq', 'Hz'], settings.frequencyHz, limits.frequencyHz, where);
  checkRange(['--gain', 'dB'], settings.gainDb, limits.gainDb, where);
  if (settings.format && !formats.includes(settings.format)) {
    throw new InputError(`--format must be one of ${formats.join(', ')} ${where}, not ${settings.format}`);
  }
}

/** For rtl_tcp. Its protocol fixes the format, and its greeting names the tuner, which decides the gains. */
export async function checkRtlSdrSettings(settings: RadioSettings): Promise<void> {
  const profile = await readProfile(settings.profile ?? packagePath(`${FOLDER}/rtlsdr.json`));
  checkSettings(profile, 'receive', { ...settings, format: undefined, gainDb: undefined });
}

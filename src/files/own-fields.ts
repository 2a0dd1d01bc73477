// What Bentwave stores about its own signal, under the same names in SigMF and in WAV. The key is never stored.
import { z } from 'zod';
import { InputError, quote } from '../errors.js';
import { LINK_FIELDS } from '../modem/options.js';
import { numberFrom } from '../options.js';
import { MAX_HERTZ } from './limits.js';
import type { SignalInfo } from './recording.js';

export const AN_OBJECT = { error: 'an object' };
export const A_LIST = { error: 'a list' };

export const RATE_FIELD = numberFrom(1, MAX_HERTZ).nullish();
/** It changes nothing in how samples are read, so a wrong one is no reason to refuse them. */
export const FREQUENCY_FIELD = numberFrom(-MAX_HERTZ, MAX_HERTZ).optional().catch(undefined);

export const OWN_FIELDS = {
  'bentwave:waveform': LINK_FIELDS.waveform.unwrap().optional(),
  'bentwave:samples_per_chip': LINK_FIELDS.samplesPerChip.unwrap().optional(),
  'bentwave:offset_cycles_per_chip': LINK_FIELDS.offsetCyclesPerChip,
  'bentwave:gain_db': z.number().optional().catch(undefined),
};

type OwnFields = z.output<z.ZodObject<typeof OWN_FIELDS>>;

export function ownFieldsOf(info: SignalInfo): OwnFields {
  return {
    'bentwave:waveform': info.waveform,
    'bentwave:samples_per_chip': info.samplesPerChip,
    'bentwave:offset_cycles_per_chip': info.offsetCyclesPerChip,
    'bentwave:gain_db': info.gainDb,
  };
}

export function infoOfOwnFields(fields: OwnFields): SignalInfo {
  return {
    waveform: fields['bentwave:waveform'],
    samplesPerChip: fields['bentwave:samples_per_chip'],
    offsetCyclesPerChip: fields['bentwave:offset_cycles_per_chip'],
    gainDb: fields['bentwave:gain_db'],
  };
}

/** `whole` names all of `json` in a complaint, and `label` its file. */
export function parseFields<Fields>(
  schema: z.ZodType<Fields>,
  json: unknown,
  whole: string,
  label: string,
): Fields {
  const result = schema.safeParse(json, { reportInput: true });
  if (result.success) return result.data;
  const { path, message, input } = result.error.issues[0];
  const last = path.at(-1) ?? whole;
  const name = typeof last === 'number' ? `entry ${last} of ${String(path.at(-2))}` : String(last);
  const found = input === undefined ? 'but it is missing' : `not ${quote(input)}`;
  throw new InputError(`in ${label}, ${name} must be ${message}, ${found}`);
}

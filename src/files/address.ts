// The name of a sample file on the command line: [wav:]PATH[#recording=NAME][#channel=N].
import { existsSync } from 'node:fs';
import { InputError, quote } from '../errors.js';

const WAV_PREFIX = 'wav:';
const CHOICE = /#(recording|channel)=/;

export interface FileAddress {
  path: string;
  /** Whether it is WAV whatever its name, as a pipe may be. */
  wav: boolean;
  recording?: string;
  /** One channel, or two real ones that are I and Q. They count from 0. */
  channels?: number[];
}

function channelsOf(text: string): number[] {
  if (/^\d{1,9}(\+\d{1,9})?$/.test(text)) return text.split('+').map(Number);
  throw new InputError(`#channel= must be a number from 0, or I+Q such as 0+1, not ${quote(text)}`);
}

export function parseFileAddress(name: string): FileAddress {
  if (existsSync(name)) return { path: name, wav: false };
  const wav = name.startsWith(WAV_PREFIX);
  const [path, ...choices] = name.slice(wav ? WAV_PREFIX.length : 0).split(CHOICE);
  if (path === '') throw new InputError(`${quote(name)} names no file; a pipe is -`);
  const address: FileAddress = { path, wav };
  for (let at = 0; at < choices.length; at += 2) {
    if (choices[at] === 'recording') address.recording = choices[at + 1];
    else address.channels = channelsOf(choices[at + 1]);
  }
  return address;
}

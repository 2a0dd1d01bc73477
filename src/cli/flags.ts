// The flags that several commands share. Each is checked by the library's own schema for it.
import { Option } from 'commander';
import { z } from 'zod';
import { CODE_NAMES, type CodeName } from '../codes/registry.js';
import { SAMPLE_FORMATS, type SampleFormat, sampleFormatSchema } from '../dsp/sample-layout.js';
import { InputError, quote } from '../errors.js';
import { LINK_FIELDS, TRANSMIT_FIELDS } from '../modem/options.js';
import type { OuterChoice } from '../modem/outer.js';
import { WAVEFORM_NAMES, type WaveformName } from '../modem/waveforms.js';
import { numberFrom, oneOf, parseDecimal, parseScaled, parseValue, wholeNumberFrom } from '../options.js';

export interface LinkFlags {
  waveform?: WaveformName;
  key?: number;
  keySchedule?: number;
  format?: SampleFormat;
  sps?: number;
  rate?: number;
  chipRate?: number;
  freq?: number;
  offset?: number;
  real?: boolean;
  gain?: number;
  profile?: string;
  adc?: 'real' | 'iq';
  baud?: number;
  force?: boolean;
  json?: boolean;
}

export interface TransmitFlags extends LinkFlags {
  code?: CodeName;
  outer?: OuterChoice;
  frameBytes?: number;
  gap?: number;
}

export function flag(
  usage: string,
  help: string,
  schema: z.ZodType,
  read: (text: string) => unknown = String,
): Option {
  const name = usage.split(' ')[0];
  return new Option(usage, help).argParser((text) => parseValue(name, schema, read(text), text));
}

/** Without this check, a forgotten value would turn the next flag into a file name. */
export function pathFlag(usage: string, help: string): Option {
  return flag(usage, help, z.string({ error: 'a file name or -' }).regex(/^(?!--)./s));
}

function hertzFlag(usage: string, help: string, low: number): Option {
  const schema = z
    .number({ error: `from ${low} to 1000G hertz, such as 250k, 2.4M or 2.4e6` })
    .min(low)
    .max(1e12);
  return flag(usage, help, schema, parseScaled);
}

export function keyFlag(): Option {
  return new Option('--key <hex>', 'the 16 signs that choose the bent square (default 8080)').argParser(
    (text) => {
      if (/^(0x)?[0-9a-f]{4}$/i.test(text)) return Number.parseInt(text, 16);
      throw new InputError(`--key must be four hex digits, such as 8080, not ${quote(text)}`);
    },
  );
}

export function jsonFlag(): Option {
  return new Option('--json', 'print the result as JSON on standard output');
}

export function forceFlag(help = 'replace output files that exist'): Option {
  return new Option('--force', help);
}

export function secondsFlag(help = 'stop after listening for this long'): Option {
  return flag('--seconds <n>', help, numberFrom(0.001, 2e6), parseDecimal);
}

export function linkFlags(): Option[] {
  const { waveform, keySchedule, samplesPerChip } = LINK_FIELDS;
  return [
    flag('--waveform <name>', `${WAVEFORM_NAMES.join(', ')} (default gmsk)`, waveform),
    keyFlag(),
    flag(
      '--key-schedule <seed>',
      'give every frame its own square; this is not encryption',
      keySchedule,
      parseDecimal,
    ),
    flag(
      '--format <name>',
      `${SAMPLE_FORMATS.join(', ')} (default: by the file's name; cf32 for a pipe)`,
      sampleFormatSchema,
    ),
    flag(
      '--sps <n>',
      'samples a chip, 2 to 200, whole or not (default 2; 4 if real)',
      samplesPerChip,
      parseDecimal,
    ),
    hertzFlag('--rate <hz>', 'samples a second, such as 2.4M', 1),
    hertzFlag('--chip-rate <hz>', 'chips a second; with --rate, instead of --sps', 1),
    hertzFlag('--freq <hz>', 'the centre frequency of an SDR; with files it only goes into SigMF', 0),
    flag(
      '--offset <hz>',
      "the signal's centre in the samples, such as -250k; on air it lies at --freq plus this",
      z.number({ error: 'a number of hertz, such as 250k, -1.5M or 12e3' }),
      parseScaled,
    ),
    new Option('--real', 'real samples, as from a sound card, on the carrier --offset (default: rate/4)'),
    flag(
      '--gain <db>',
      'the gain of an SDR; with files it only goes into SigMF',
      numberFrom(-200, 200),
      parseDecimal,
    ),
    pathFlag('--profile <file>', "an SDR's limits, instead of the profile that ships"),
    flag('--adc <mode>', "a board's input: real or iq (default real)", oneOf(['real', 'iq'])),
    flag('--baud <n>', "of a board's UART (default 921600)", wholeNumberFrom(115_200, 12e6), parseScaled),
    forceFlag(),
    jsonFlag(),
  ];
}

export function outerFlag(): Option {
  const help =
    'none; rs:N, Reed-Solomon with N parity words; qc:N,K; leb:N or leb:hamming (default rs, the best N; none for uncoded)';
  return flag('--outer <name>', help, TRANSMIT_FIELDS.outer);
}

export function transmitFlags(): Option[] {
  const { code, frameBytes, gapChips } = TRANSMIT_FIELDS;
  return [
    flag('--code <name>', `${CODE_NAMES.join(', ')} (default bent-128)`, code),
    outerFlag(),
    flag('--frame-bytes <n>', 'payload bytes a frame, 1 to 8191 (default 256)', frameBytes, parseDecimal),
    flag('--gap <chips>', 'silence between frames (default 256)', gapChips, parseDecimal),
    ...linkFlags(),
  ];
}

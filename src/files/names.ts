// What the name of a file says about its samples.
import { basename, extname } from 'node:path';
import { formatNamed, type SampleFormat } from '../dsp/sample-layout.js';
import { MAX_HERTZ } from './limits.js';
import type { SignalInfo } from './recording.js';

/** Beside the formats' own names. Universal Radio Hacker's `complex…` count the bits of a pair, not of one value. */
const OTHER_ENDINGS: Partial<Record<SampleFormat, string[]>> = {
  cf32: ['fc32', 'cfile', 'complex'],
  cf64: ['fc64'],
  cs32: ['sc32'],
  cs16: ['sc16', 'c16', 'complex32s'],
  cu16: ['complex32u'],
  cs8: ['sc8', 'c8', 'complex16s'],
  cu8: ['uc8', 'complex16u'],
};

const GQRX = /^gqrx_\d+_\d+_(\d+)_(\d+)_fc\.raw$/i;
/** Universal Radio Hacker writes a decimal point as `_`: `…-433_92MHz-2_4MSps-…`. */
const UNDERSCORE_POINT = /(?<=-\d{1,3})_(?=\d+[kmg](?:hz|sps)-)/gi;
/** A word that is a number with a unit: 433.92M, 2.4G, 250k, 7255kHz, 2.4Msps or 2M4. */
const QUANTITY = /(?<![a-z\d]|\d\.)(\d+(?:\.\d+)?)(?:([kmg]?)(hz|sps)|([kmg])|m(\d+))(?![a-z\d])/gi;
const SCALES: Record<string, string> = { '': '', k: 'e3', m: 'e6', g: 'e9' };

export function formatOfName(path: string): SampleFormat | undefined {
  if (GQRX.test(basename(path))) return 'cf32';
  const ending = extname(path).slice(1).toLowerCase();
  const [other] = Object.entries(OTHER_ENDINGS).find(([, endings]) => endings.includes(ending)) ?? [];
  return formatNamed(other ?? ending);
}

export function namesWav(path: string): boolean {
  return /\.(wave?|rf64|bwf)$/i.test(path);
}

export function namesCompressedFile(path: string): boolean {
  return /\.(gz|tgz|bz2|xz|zst|zip|7z|flac)$/i.test(path);
}

type Tuning = Pick<SignalInfo, 'sampleRateHz' | 'frequencyHz'>;

/**
 * As rtl_433 has it: hertz, `G` and `M` are the frequency, and `k` and `sps` the rate. But an `M` is the rate if
 * nothing else is, and something else is the frequency.
 */
function quantitiesIn(name: string): Tuning {
  const found: Tuning = {};
  const megas: number[] = [];
  for (const [, number, prefix, unit, bare = 'm', decimals] of name.toLowerCase().matchAll(QUANTITY)) {
    const value = Number(`${number}${decimals ? `.${decimals}` : ''}${SCALES[prefix ?? bare]}`);
    if (!unit && bare === 'm') megas.push(value);
    else found[unit === 'sps' || bare === 'k' ? 'sampleRateHz' : 'frequencyHz'] ??= value;
  }
  // An earlier word may be metres or minutes.
  found.sampleRateHz ??= found.frequencyHz !== undefined || megas.length > 1 ? megas.pop() : undefined;
  found.frequencyHz ??= megas.pop();
  return found;
}

export function tuningOfName(path: string): Tuning {
  const name = basename(path);
  const [, frequency, rate] = GQRX.exec(name) ?? [];
  const { sampleRateHz = 0, frequencyHz = -1 } = rate
    ? { sampleRateHz: Number(rate), frequencyHz: Number(frequency) }
    : quantitiesIn(name.replace(UNDERSCORE_POINT, '.'));
  return {
    sampleRateHz: sampleRateHz >= 1 && sampleRateHz <= MAX_HERTZ ? sampleRateHz : undefined,
    frequencyHz: frequencyHz >= 0 && frequencyHz <= MAX_HERTZ ? frequencyHz : undefined,
  };
}

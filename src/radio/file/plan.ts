// What a file sink will write, and where. All that is refused is refused here, before any file is opened.
import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { isReal, layoutOf, type SampleFormat, withParts } from '../../dsp/sample-layout.js';
import { InputError, quote } from '../../errors.js';
import { parseFileAddress } from '../../files/address.js';
import { MAX_HERTZ } from '../../files/limits.js';
import { formatOfName, namesCompressedFile, namesWav, tuningOfName } from '../../files/names.js';
import { checkOutputs, inUse } from '../../files/output-checks.js';
import type { StoredSignal, Warn } from '../../files/recording.js';
import { ENDINGS, stemOf } from '../../files/sigmf/folder.js';
import { sigmfHolds } from '../../files/sigmf/metadata-text.js';
import { pairPaths } from '../../files/sigmf/pair-writer.js';
import { checkWavSignal, wavHolds } from '../../files/wav/header.js';
import { LINK_FIELDS } from '../../modem/options.js';
import type { RadioSettings, SinkRequest } from '../radio.js';
import { describeSamples } from '../rates.js';
import { scaled } from '../scaled.js';

/** A WAV file must state a rate, and every sound card can play this one. */
const USUAL_WAV_RATE_HZ = 48_000;

type Container = 'raw' | 'wav' | 'pair' | 'archive';

export interface SinkPlan {
  container: Container;
  /** As it was named. */
  path: string;
  /** All that will be written. */
  paths: string[];
  info: StoredSignal;
}

function containerOf(path: string, wav: boolean): Container {
  if (namesCompressedFile(path) || stemOf(path, ENDINGS.collection) !== undefined) {
    throw new InputError(
      `${quote(path)} names a format that is not supported for writing; use raw, WAV or SigMF`,
    );
  }
  if (wav || namesWav(path)) return 'wav';
  if (pairPaths(path)) return 'pair';
  return stemOf(path, ENDINGS.archive) === undefined ? 'raw' : 'archive';
}

function holds(container: Container, format: SampleFormat): boolean {
  return container === 'raw' || (container === 'wav' ? wavHolds(format) : sigmfHolds(format));
}

/** What the samples came in, if the container holds that, or else a format that loses nothing of them. */
function usualFormat(container: Container, origin: SampleFormat | undefined): SampleFormat {
  if (origin === undefined || container === 'raw') return container === 'wav' ? 'cs16' : 'cf32';
  if (holds(container, origin)) return origin;
  return layoutOf(origin).width <= 2 ? 'cs16' : 'cf32';
}

function formatOf(path: string, container: Container, request: SinkRequest, warn: Warn): SampleFormat {
  const { format: asked, real } = request.settings;
  const named = container === 'raw' ? formatOfName(path) : undefined;
  const stored = (format: SampleFormat): SampleFormat => (real ? withParts(format, 'real') : format);
  if (asked && named && asked !== named && stored(asked) !== named) {
    const flag = request.originalFormat ? '--record-format' : '--format';
    throw new InputError(
      `${flag} is ${asked}, but the name ${quote(path)} means ${named}; change one of them`,
    );
  }
  const format = stored(asked ?? named ?? usualFormat(container, request.originalFormat));
  if (request.originalFormat && isReal(format) && !real) {
    throw new InputError(
      `${format} is real, and would lose the Q of what is received; record in a complex format`,
    );
  }
  if (named && named !== format) {
    warn(`The samples are real, so ${quote(path)} is written as ${format}. Reading it will need --real.`);
  }
  if (container === 'raw' && !named && !asked && extname(path) !== '') {
    warn(`The name ${quote(path)} shows no sample format, so it is written as ${format}.`);
  }
  if (container !== 'wav' && !holds(container, format)) {
    throw new InputError(`SigMF has no datatype for ${format}; use 32 bits, or WAV`);
  }
  return format;
}

/** A rate in the name will be believed by whoever reads the file, so it is used unless the flags fix another. */
function rateOf(path: string, container: Container, settings: RadioSettings, warn: Warn): number | undefined {
  const { sampleRateHz, chipRateHz, samplesPerChip } = settings;
  if (sampleRateHz !== undefined) return sampleRateHz;
  const named = container === 'raw' ? tuningOfName(path).sampleRateHz : undefined;
  if (chipRateHz !== undefined) {
    const fits = named && !samplesPerChip && LINK_FIELDS.samplesPerChip.safeParse(named / chipRateHz).success;
    return fits ? named : undefined;
  }
  if (container !== 'wav') return named;
  warn(
    `WAV must state a sample rate and none is known, so it states ${scaled(USUAL_WAV_RATE_HZ)}; --rate sets it.`,
  );
  return USUAL_WAV_RATE_HZ;
}

function checkRate(path: string, container: Container, info: StoredSignal, warn: Warn): void {
  const { sampleRateHz } = info;
  if (sampleRateHz === undefined) return;
  if (container === 'wav') checkWavSignal({ ...info, sampleRateHz });
  if (sampleRateHz > MAX_HERTZ) {
    throw new InputError(
      `the sample rate would be ${scaled(sampleRateHz)}, past the limit of ${scaled(MAX_HERTZ)}`,
    );
  }
  const named = tuningOfName(path).sampleRateHz;
  if (container === 'raw' && named && named !== sampleRateHz) {
    warn(
      `The name ${quote(path)} gives a rate of ${scaled(named)}, but its samples have ${scaled(sampleRateHz)}.`,
    );
  }
}

export function planSink(name: string, request: SinkRequest): SinkPlan {
  const { settings, inputs, otherOutputs = [], force } = request;
  const { path, wav, channels, recording } = parseFileAddress(name);
  if (channels || recording !== undefined) {
    throw new InputError(`#channel= and #recording= choose what to read, and ${quote(name)} is an output`);
  }
  // Remarks on a file that is then refused would only confuse.
  const remarks: string[] = [];
  const warn: Warn = (remark) => remarks.push(remark);
  const container = containerOf(path, wav);
  const format = formatOf(path, container, request, warn);
  const sampleRateHz = rateOf(path, container, settings, warn);
  const info = describeSamples({ ...settings, sampleRateHz, real: isReal(format) }, format);
  checkRate(path, container, info, warn);
  if (path === '-' && process.stdout.isTTY) {
    throw new InputError('--to - would write samples to the terminal; pipe them on, or name a file');
  }
  const paths = (container === 'pair' && pairPaths(path)) || [path];
  checkOutputs([...otherOutputs, ...paths], [...inputs, ...inUse(settings.profile)], force);
  if (container === 'archive' && statSync(path, { throwIfNoEntry: false })?.isFIFO()) {
    throw new InputError(
      `${quote(path)} is a pipe, and a SigMF archive must be a file; pipe raw samples or WAV`,
    );
  }
  for (const remark of remarks) request.warn(remark);
  return { container, path, paths, info };
}

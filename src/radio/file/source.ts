import { setTimeout } from 'node:timers/promises';
import { InputError, quote } from '../../errors.js';
import { type FileAddress, parseFileAddress } from '../../files/address.js';
import { Input } from '../../files/input.js';
import { formatOfName, namesCompressedFile, tuningOfName } from '../../files/names.js';
import { compressed, openByHeader, rawRecording } from '../../files/recognise.js';
import type { ReadRequest, Recording } from '../../files/recording.js';
import { signalOf } from '../../files/samples.js';
import { openSigmf } from '../../files/sigmf/open.js';
import type { RadioRequest, SampleSource } from '../radio.js';
import { scaled } from '../scaled.js';

/** How long opening waits for the first bytes of a pipe. Longer would hold up Ctrl-C, --seconds and the monitor. */
const HEADER_WAIT_MS = 300;

/** Says what is taken for granted about samples that do not describe themselves. */
function remarkOnRaw(
  { data, info }: Recording,
  { path }: FileAddress,
  { settings, warn }: RadioRequest,
): void {
  const named = formatOfName(path);
  if (!settings.format && named && named !== info.format) {
    warn(`Reading ${data.label} as ${info.format}, one value a sample, because of --real.`);
  }
  const { sampleRateHz } = tuningOfName(path);
  if (sampleRateHz && !settings.sampleRateHz) {
    warn(`The name ${data.label} gives a rate of ${scaled(sampleRateHz)} samples a second.`);
  }
}

/** Said with the first samples, so that it does not stand before a complaint about the call. */
async function* withRemark(blocks: AsyncIterable<Float32Array>, remark: () => void) {
  let count = 0;
  for await (const block of blocks) {
    if (count++ === 0) remark();
    yield block;
  }
}

function sourceOf(
  recording: Recording,
  { channels, recording: wanted }: FileAddress,
  { settings, warn }: RadioRequest,
): SampleSource {
  const { data, files } = recording;
  if (wanted !== undefined && !recording.wasChosen) {
    throw new InputError(`#recording= needs a SigMF archive or collection, and ${data.label} is neither`);
  }
  const signal = signalOf(recording, { channels, real: settings.real }, warn);
  const remark = (): void => warn(`Reading ${data.label} as ${signal.info.format}; --format names another.`);
  return {
    ...signal,
    ...(recording.formatIsAssumed && { blocks: (stop) => withRemark(signal.blocks(stop), remark) }),
    label: data.label,
    files,
    async close() {
      for (const file of files) file.close();
    },
  };
}

/** A pipe that has been silent so far. It counts as raw samples, until its first bytes show otherwise. */
function silentPipeSource(
  raw: Recording,
  header: Promise<Recording | undefined>,
  address: FileAddress,
  request: RadioRequest,
): SampleSource {
  let actual = sourceOf(raw, address, request);
  let isSettled = false;
  // A failure is reported by `settle`.
  header.catch(() => {});
  const info = { ...actual.info };
  /** Whether a header came that was not known before. */
  const settle = async (stop: AbortSignal): Promise<boolean> => {
    if (isSettled || stop.aborted) return false;
    isSettled = true;
    const giveUp = (): void => raw.data.close();
    stop.addEventListener('abort', giveUp);
    const found = await header
      .catch((error) => (stop.aborted ? undefined : Promise.reject(error)))
      .finally(() => stop.removeEventListener('abort', giveUp));
    if (found) actual = sourceOf(found, address, request);
    else if (!stop.aborted) remarkOnRaw(raw, address, request);
    Object.assign(info, actual.info);
    return found !== undefined;
  };
  return {
    ...actual,
    info,
    described: async (stop) => void (await settle(stop)),
    async *blocks(stop) {
      if (await settle(stop)) {
        const name = quote(`wav:${address.path}`);
        request.warn(
          `A WAV header came too late for its rate and settings to be used; --from ${name} waits for it.`,
        );
      }
      yield* actual.blocks(stop);
    },
  };
}

async function openPlain(data: Input, address: FileAddress, request: RadioRequest, reading: ReadRequest) {
  const raw = (): Recording => rawRecording(data, address.path, { ...reading, real: request.settings.real });
  const header = openByHeader(data, address, reading);
  // A choice of channel only has a meaning once there is a header.
  const canPutOff = data.isPipe && !address.channels;
  if (canPutOff && request.settings.awaitsHeader) return silentPipeSource(raw(), header, address, request);
  if (canPutOff && !address.wav) {
    const isLate = await Promise.race([
      header.then(() => false),
      setTimeout(HEADER_WAIT_MS, true, { ref: false }),
    ]);
    if (isLate) return silentPipeSource(raw(), header, address, request);
  }
  const found = await header;
  const recording = found ?? raw();
  if (!found) remarkOnRaw(recording, address, request);
  return sourceOf(recording, address, request);
}

export async function openFileSource(name: string, request: RadioRequest): Promise<SampleSource> {
  const address = parseFileAddress(name);
  const { path, recording } = address;
  const reading = { format: request.settings.format, recording, warn: request.warn };
  if (namesCompressedFile(path)) throw compressed(quote(path));
  const sigmf = path === '-' || address.wav ? undefined : await openSigmf(path, reading);
  if (sigmf) return sourceOf(sigmf, address, request);
  const data = await Input.open(path);
  try {
    return await openPlain(data, address, request, reading);
  } catch (error) {
    data.close();
    throw error;
  }
}

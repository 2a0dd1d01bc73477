// From an opened recording to blocks of samples: one signal among its channels, without what is not samples.
import { type Interleaving, SampleDecoder } from '../dsp/sample-format.js';
import { isReal, layoutOf, withParts } from '../dsp/sample-layout.js';
import { DeviceError, InputError } from '../errors.js';
import type { Extent } from './input.js';
import type { Recording, StoredSignal, Warn } from './recording.js';

interface SignalChoice {
  channels?: number[];
  /** Whether to take I alone. */
  real?: boolean;
}

export interface Signal {
  info: StoredSignal;
  totalSamples: number | undefined;
  /** A block may be overwritten by the next. */
  blocks(stop: AbortSignal): AsyncGenerator<Float32Array>;
}

function usualChannels({ data, info, channels = 1, pairsChannels }: Recording, real: boolean, warn: Warn) {
  const chosen = pairsChannels && !real ? [0, 1] : [0];
  if (channels > chosen.length) {
    const which = chosen.length === 2 ? 'channels 0 and 1 are read as I and Q' : 'channel 0 is read';
    const pair = isReal(info.format) ? ', or #channel=I+Q for a pair' : '';
    warn(
      `${data.label} has ${channels} channels, and ${which}. Add #channel=N to its name for another${pair}.`,
    );
  }
  return chosen;
}

function interleavingOf(recording: Recording, choice: SignalChoice, warn: Warn): Interleaving {
  const { data, info, channels = 1 } = recording;
  const chosen = choice.channels ?? usualChannels(recording, choice.real === true, warn);
  const absent = chosen.find((channel) => channel >= channels);
  if (absent !== undefined) {
    const present = channels === 1 ? 'only channel 0' : `channels 0 to ${channels - 1}`;
    throw new InputError(`${data.label} has ${present}, and no channel ${absent}`);
  }
  const [first, second] = chosen;
  if (isReal(info.format))
    return { stride: channels, inPhase: first, quadrature: choice.real ? undefined : second };
  if (second !== undefined)
    throw new InputError(`each channel of ${data.label} has its own I and Q; choose one`);
  return { stride: 2 * channels, inPhase: 2 * first, quadrature: choice.real ? undefined : 2 * first + 1 };
}

/** Unknown for a pipe. */
function bytesOfSamples({ data, extent, runs }: Recording): number | undefined {
  if (data.size === undefined) return undefined;
  const held = Math.max(0, Math.min(data.size - (extent?.start ?? 0), extent?.size ?? data.size));
  return runs?.reduce((sum, { start, size }) => sum + Math.max(0, Math.min(size, held - start)), 0) ?? held;
}

/** Takes the chunks of a dataset in order, and gives what each holds of the runs. */
function runCutter(runs: readonly Extent[]): (chunk: Uint8Array) => Uint8Array {
  let at = 0;
  let next = 0;
  return (chunk) => {
    const parts: Uint8Array[] = [];
    for (; next < runs.length && runs[next].start < at + chunk.length; next++) {
      const { start, size } = runs[next];
      parts.push(chunk.subarray(Math.max(0, start - at), start + size - at));
      if (start + size > at + chunk.length) break;
    }
    at += chunk.length;
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  };
}

export function signalOf(recording: Recording, choice: SignalChoice, warn: Warn): Signal {
  const { data, extent, runs, sha512, info: stored } = recording;
  const places = interleavingOf(recording, choice, warn);
  const real = places.quadrature === undefined;
  const format = withParts(stored.format, real ? 'real' : 'complex');
  const bytes = bytesOfSamples(recording);
  return {
    info: { ...stored, format, ...(real && { real }) },
    totalSamples: bytes && Math.floor(bytes / (places.stride * layoutOf(format).width)),
    async *blocks(stop) {
      const decoder = new SampleDecoder(stored.format, places);
      const cut = runs && runCutter(runs);
      const hash = sha512 === undefined ? undefined : (await import('node:crypto')).createHash('sha512');
      for await (const chunk of recording.chunks?.(stop) ?? data.chunks(stop, extent)) {
        hash?.update(chunk);
        yield decoder.push(cut ? cut(chunk) : chunk);
      }
      if (stop.aborted) return;
      if (decoder.strayBytes > 0)
        warn(`${data.label} ends inside a sample: it was cut short, or is not ${format}`);
      // As when a device fails, the commands still deliver what came before.
      if (hash && hash.digest('hex') !== sha512) {
        throw new DeviceError(
          `${data.label} does not match its core:sha512: it was cut short, damaged or changed`,
        );
      }
    },
  };
}

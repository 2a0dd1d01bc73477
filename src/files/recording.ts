import type { CodeName } from '../codes/registry.js';
import type { SampleFormat } from '../dsp/sample-layout.js';
import type { WaveformName } from '../modem/waveforms.js';
import type { Extent, Input } from './input.js';

/** What is known about a stream of samples. */
export interface SignalInfo {
  format?: SampleFormat;
  sampleRateHz?: number;
  /** From a device, it means that the rates here are the ones in force, whatever was asked. */
  chipRateHz?: number;
  frequencyHz?: number;
  gainDb?: number;
  waveform?: WaveformName;
  samplesPerChip?: number;
  /** Where the signal's centre lies in the samples. */
  offsetCyclesPerChip?: number;
  /** Whether a sample is one real value, as from a sound card. In memory it is then I, with a Q of 0. */
  real?: boolean;
}

export type StoredSignal = SignalInfo & { format: SampleFormat };

/** Told what is odd but no reason to stop. */
export type Warn = (message: string) => void;

/** What the user said about a recording that is to be read. */
export interface ReadRequest {
  /** It overrules the recording's own. */
  format?: SampleFormat;
  /** Which one of an archive or a collection. */
  recording?: string;
  warn: Warn;
}

export interface Recording {
  /** Its format is that of one channel. */
  info: StoredSignal;
  /** Whether nothing named the format. */
  formatIsAssumed?: boolean;
  data: Input;
  /** Where the dataset lies in `data`, if it is not all of it. */
  extent?: Extent;
  /** The dataset, where only reading it shows where it ends. */
  chunks?(stop: AbortSignal): AsyncIterable<Uint8Array>;
  /** Where the samples lie in the dataset, in order, if they are not all of it. */
  runs?: Extent[];
  /** How many are interleaved, if more than one. */
  channels?: number;
  /** Whether the first two channels are meant as I and Q. */
  pairsChannels?: boolean;
  /** Of the dataset, in hex. */
  sha512?: string;
  /** Whether it came from an archive or a collection. */
  wasChosen?: boolean;
  /** Every file that belongs to it. */
  files: Input[];
}

/** Where a frame lies among the samples. */
export interface FrameMark {
  sample: number;
  samples: number;
  sequence: number;
  code: CodeName;
  /** Of its payload. */
  bytes: number;
  /** Whether it passed its check. Only a receiver knows. */
  ok?: boolean;
}

/** Takes the bytes of samples. After every call, even one that failed, what it has written can be opened. */
export interface RecordingWriter {
  write(bytes: Uint8Array): Promise<void>;
  /** Only where the format has a place for them. They come in the order of their samples. */
  annotate?(marks: readonly FrameMark[]): void;
  close(): Promise<void>;
}

import type { SampleFormat } from '../dsp/sample-format.js';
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

export interface Recording {
  info: SignalInfo;
  data: Input;
  /** Where the samples lie in `data`, if they are not all of it. */
  extent?: Extent;
  /** Every file that belongs to it. */
  files: Input[];
}

/** Takes the bytes of samples. */
export interface RecordingWriter {
  write(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

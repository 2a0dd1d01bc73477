import type { SampleFormat } from '../dsp/sample-format.js';
import type { Input } from '../files/input.js';
import type { SignalInfo } from '../files/recording.js';

/** Where samples come from. */
export interface SampleSource {
  /** As messages name it. */
  readonly label: string;
  /** What the source itself says about its samples, and the format in which it is read. */
  readonly info: SignalInfo & { format: SampleFormat };
  /** The files behind it, which no output may replace. */
  readonly files: readonly Input[];
  /** Unknown for a live source. */
  readonly totalSamples: number | undefined;
  /** Interleaved I and Q, to the end or until `stop`. A block may be overwritten by the next. */
  blocks(stop: AbortSignal): AsyncIterable<Float32Array>;
}

/** Where samples go. */
export interface SampleSink {
  readonly label: string;
  readonly format: SampleFormat;
  /** When it resolves, `samples` may be used again. */
  write(samples: Float32Array): Promise<void>;
  close(): Promise<void>;
}

export interface SourceRequest {
  format?: SampleFormat;
  /** Told what is odd about the input but no reason to stop. */
  warn(message: string): void;
}

export interface SinkRequest {
  info: SignalInfo;
  /** Files that are being read, and must not be replaced. */
  inputs: readonly Input[];
  /** Whether other files may be. */
  force: boolean;
  warn(message: string): void;
}

import type { ChannelOptions } from '../channel/channel.js';
import type { CodeName } from '../codes/registry.js';
import type { SampleFormat } from '../dsp/sample-layout.js';
import type { Input } from '../files/input.js';
import type { FrameMark, SignalInfo } from '../files/recording.js';
import type { Burst } from '../modem/bursts.js';

/** What went wrong between the host and a device without ending the work. */
export interface DeviceCounts {
  /** Times that received samples were dropped because the host was late. */
  overflows: number;
  /** Times that the transmitter ran dry inside a frame. */
  underflows: number;
  /** Packets that were damaged on a board's link, in either direction. */
  badPackets: number;
}

export interface Endpoint {
  /** As messages name it. */
  readonly label: string;
  readonly info: SignalInfo;
  /** Every device has them, and no file. */
  readonly counts?: Readonly<DeviceCounts>;
}

/** Where samples come from. */
export interface SampleSource extends Endpoint {
  /** What the source says about its samples, and the format in which it is read. */
  readonly info: SignalInfo & { format: SampleFormat };
  /** The files behind it, which no output may replace. */
  readonly files: readonly Input[];
  /** Unknown for a live source. */
  readonly totalSamples: number | undefined;
  /** Only for a pipe that has been silent so far. It waits for the first bytes, whose header may change `info`. */
  described?(stop: AbortSignal): Promise<void>;
  /** Interleaved I and Q, to the end or until `stop`. A block may be overwritten by the next. */
  blocks(stop: AbortSignal): AsyncIterable<Float32Array>;
  /** Lets go of a device. It is called whatever happened, and never fails. */
  close?(): Promise<void>;
}

interface AnySink extends Endpoint {
  /** Aborted, with a DeviceError as its reason, if the device fails while nothing is being sent. */
  readonly failure?: AbortSignal;
  /** Nothing follows for now, and the last frame is whole: send what is held, and expect silence. */
  pause?(stop: AbortSignal): Promise<void>;
  /**
   * Sends the last samples and lets go. Once `stop` is aborted, a device falls silent at once instead.
   * A second call does nothing.
   */
  close(stop: AbortSignal): Promise<void>;
}

/** Where samples go. */
export interface SampleSink extends AnySink {
  /** When it resolves, `samples` may be used again. After `stop` they may not all have been taken. */
  write(samples: Float32Array, stop: AbortSignal): Promise<void>;
  /** Only a recording with a place for them. The frames lie in what has been written, and come in order. */
  annotate?(marks: readonly FrameMark[]): void;
}

/** A board, which takes chips and makes the waveform itself. */
export interface ChipSink extends AnySink {
  /** Bursts that were taken, but whose frames have not gone out to their end. */
  readonly unplayed: readonly Burst[];
  sendBurst(burst: Burst, stop: AbortSignal): Promise<void>;
}

export type Sink = SampleSink | ChipSink;

/** Both directions of one device at once. They share their counts. Close the sink, then the source. */
export interface Transceiver {
  readonly sink: Sink;
  readonly source: SampleSource;
  /** Only where the path between the two is simulated. The noise is relative to a signal of power 1. */
  setChannel?(options: ChannelOptions): void;
}

/** What the user asked for. Whatever was not asked is undefined. */
export interface RadioSettings extends SignalInfo {
  /** What will be sent, for a device that cannot send every code. */
  code?: CodeName;
  /** The path of an SDR profile, to use instead of the ones that ship. */
  profile?: string;
  /** Whether a board samples one channel or two. */
  adc?: 'real' | 'iq';
  baud?: number;
  /** Whether the caller will wait for a source to be `described`, so that opening it need not. */
  awaitsHeader?: boolean;
}

export interface RadioRequest {
  settings: RadioSettings;
  /** Told what is odd but no reason to stop. */
  warn(message: string): void;
}

export interface SinkRequest extends RadioRequest {
  /** Files that are being read, and must not be replaced. */
  inputs: readonly Input[];
  /** Whether other files may be. */
  force: boolean;
  /** What else the command writes, which the sink must not share a file with. */
  otherOutputs?: readonly string[];
  /** Of samples that were received. The sink keeps them as nearly as it can. */
  originalFormat?: SampleFormat;
}

/** One kind of device. `address` is what follows its prefix. A driver leaves out what its device cannot do. */
export interface Driver {
  openSource?(address: string, request: RadioRequest): Promise<SampleSource>;
  openSink?(address: string, request: RadioRequest): Promise<Sink>;
  openTransceiver?(address: string, request: RadioRequest): Promise<Transceiver>;
}

/** What a search for one kind of device found. */
export interface Survey {
  /** `address` is ready for --to or --from. */
  devices: { address: string; description: string }[];
  /** A missing library or permission, with how to get it. */
  problems: string[];
}

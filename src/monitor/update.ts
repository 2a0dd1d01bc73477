// What the server tells the page. Only types, so that both sides can import it.
import type { AmplifierModel } from '../channel/amplifier.js';
import type { CodeName } from '../codes/registry.js';
import type { WaveformName } from '../modem/waveforms.js';

/** Where in the link a signal is measured. `input` is the source as it comes, with or without frames. */
export type Stage = 'sent' | 'amplified' | 'input' | 'received';

export interface Controls {
  code: CodeName;
  waveform: WaveformName;
  ebn0Db: number;
  cfo: number;
  amplifier: AmplifierModel | 'none';
  /** The mean input power over that which saturates the amplifier. */
  driveDb: number;
}

export interface Scene {
  kind: 'loopback' | 'tx' | 'rx';
  label: string;
  waveform: WaveformName;
  samplesPerChip: number;
  offsetCyclesPerChip?: number;
  real?: boolean;
  sampleRateHz?: number;
  frequencyHz?: number;
}

/** The worst frame since the update before. κ is at the chips; the PAPRs are of the waveform. */
export interface PeakPoint {
  seconds: number;
  kappa?: number;
  sentPaprDb?: number;
  amplifiedPaprDb?: number;
  inputPaprDb?: number;
  receivedPaprDb?: number;
  snrDb?: number;
  noiseAlonePaprDb?: number;
}

/** In dBFS a bin, from −1/2 to 1/2 cycles a sample, for each stage that had samples since the one before. */
export interface SpectrumPoint {
  epoch: number;
  levelsDb: Partial<Record<Stage, number[]>>;
}

export type Unit = 'chips' | 'words' | 'bits' | 'frames';

/** The rates within one second. */
export interface ErrorPoint extends Partial<Record<Unit, number>> {
  seconds: number;
}

export interface ErrorTotal {
  unit: Unit;
  trials: number;
  errors: number;
  rate: number;
  /** Wilson's 95% interval, where the trials are independent. */
  low?: number;
  high?: number;
}

export interface FrameRow {
  seconds: number;
  sequence: number;
  status: 'sent' | 'ok' | 'failed' | 'missed';
  code: CodeName;
  bytes: number;
  ebn0Db?: number;
  snrDb?: number;
  cfo?: number;
  correctedChips?: number;
  paprDb?: number;
  noiseAlonePaprDb?: number;
  /** The start of the payload. The text is left out where it is none. */
  text?: string;
  hex?: string;
}

export interface WordView {
  status: FrameRow['status'];
  code: CodeName;
  /** The word's chips, descrambled. */
  chips: number[];
  /** Those that the code corrected. */
  corrected: number[];
  /** The soft chips as received, or samples of the waveform as sent, at a level of 1. */
  inPhase: number[];
  quadrature: number[];
}

export interface CcdfView {
  levelsDb: number[];
  curves: Partial<Record<Stage | 'uncoded' | 'noiseAlone', number[]>>;
}

export interface Update {
  scene: Scene;
  /** Why nothing more will come. */
  ended?: string;
  /** Rises whenever the totals start again. */
  epoch: number;
  controls?: Controls;
  choices?: { code: readonly string[]; waveform: readonly string[]; amplifier: readonly string[] };
  seconds: number;
  /** These three hold only what this page has not had yet. */
  peaks: PeakPoint[];
  errorRates: ErrorPoint[];
  spectra: SpectrumPoint[];
  errors: ErrorTotal[];
  ccdf: CcdfView;
  uncodedPaprDb: number;
  /** A higher SNR is only a lower bound. */
  trustedSnrDb: number;
  word?: WordView;
  frames: FrameRow[];
}

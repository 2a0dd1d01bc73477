import { kaiser, rootRaisedCosine, sinc } from '../dsp/filter-design.js';
import { laurentPulse } from './gmsk.js';

export const WAVEFORM_NAMES = ['gmsk', 'rrc', 'rect'] as const;
export type WaveformName = (typeof WAVEFORM_NAMES)[number];

/** The receiver works at this rate, whatever comes in. */
export const RECEIVER_SAMPLES_PER_CHIP = 2;

/** All three waveforms are, or nearly are, Σ c[k]·j^k·pulse(t − k), so one receiver serves them. Times are in chips. */
export interface Waveform {
  pulse(t: number): number;
  /** The pulse as it looks at the receiver's rate. */
  receivedPulse(t: number): number;
  /** Both pulses are zero beyond ± this even number of chips. */
  halfSpan: number;
  /** Whether chip k is multiplied by j^k. */
  quarterTurn: boolean;
  /** A burst is this many chips longer than its frame at each end, to hold the pulse's tails. */
  guardChips: number;
  /** The value of the chips outside the frame. */
  guardValue: number;
}

const ROLL_OFF = 0.35;
const rrc = (t: number): number => (Math.abs(t) < 6 ? rootRaisedCosine(t, ROLL_OFF) : 0);

export const WAVEFORMS: Record<WaveformName, Waveform> = {
  // Two guard chips of +1 at each end keep the phase continuous when frames follow with no gap.
  gmsk: {
    pulse: laurentPulse,
    receivedPulse: laurentPulse,
    halfSpan: 2,
    quarterTurn: true,
    guardChips: 2,
    guardValue: 1,
  },
  // The quarter turn keeps the signal away from the origin, which halves its PAPR in dB.
  rrc: { pulse: rrc, receivedPulse: rrc, halfSpan: 6, quarterTurn: true, guardChips: 6, guardValue: 0 },
  // Real-valued, as one logic pin would send it.
  rect: {
    pulse: (t) => (t >= -0.5 && t < 0.5 ? 1 : 0),
    receivedPulse: (t) => (sinc(2 * t - 0.5) + sinc(2 * t + 0.5)) * kaiser(t / 4, 3),
    halfSpan: 4,
    quarterTurn: false,
    guardChips: 0,
    guardValue: 0,
  },
};

/** The time of a burst's first sample, where chip k is centred on time k. Samples lie symmetrically in a chip. */
export function burstStartTime(waveform: Waveform, samplesPerChip: number): number {
  return 0.5 / samplesPerChip - 0.5 - waveform.guardChips;
}

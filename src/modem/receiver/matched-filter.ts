import { RECEIVER_SAMPLES_PER_CHIP, type Waveform } from '../waveforms.js';

/** Timing is rounded to this fraction of a sample. */
export const TIME_STEPS = 64;

interface MatchedFilter {
  taps: number[];
  /** ∫p′²/∫p², in chips⁻². */
  sharpness: number;
}

/** The pulse p, then −p′, for a chip centred `fraction` after a sample; each scaled to measure its own weight. */
function designRow({ receivedPulse, halfSpan }: Waveform, fraction: number): MatchedFilter {
  const tapCount = 2 * halfSpan * RECEIVER_SAMPLES_PER_CHIP;
  const times = Array.from(
    { length: tapCount },
    (_, tap) => (tap - tapCount / 2 + 1 - fraction) / RECEIVER_SAMPLES_PER_CHIP,
  );
  const delta = 1e-3;
  const pulse = times.map(receivedPulse);
  // A pulse that is cut off has a step at its ends, which is no slope of the signal.
  const slope = times.map((t) =>
    Math.abs(t) + delta < halfSpan ? (receivedPulse(t - delta) - receivedPulse(t + delta)) / (2 * delta) : 0,
  );
  const pulseEnergy = Math.hypot(...pulse) ** 2;
  const slopeEnergy = Math.hypot(...slope) ** 2;
  return {
    taps: [...pulse.map((tap) => tap / pulseEnergy), ...slope.map((tap) => tap / slopeEnergy)],
    sharpness: slopeEnergy / pulseEnergy,
  };
}

const filters = new Map<Waveform, MatchedFilter>();

/** A row of taps for each time step, from 0 to a whole sample. */
export function matchedFilterOf(waveform: Waveform): MatchedFilter {
  let filter = filters.get(waveform);
  if (!filter) {
    const rows = Array.from({ length: TIME_STEPS + 1 }, (_, step) => designRow(waveform, step / TIME_STEPS));
    const sharpness = rows.reduce((sum, row) => sum + row.sharpness, 0) / rows.length;
    filter = { taps: rows.flatMap((row) => row.taps), sharpness };
    filters.set(waveform, filter);
  }
  return filter;
}

/** How much of a path the matched filter shows a whole number of samples away from it. */
export function overlapOf({ receivedPulse, halfSpan }: Waveform): (samples: number) => number {
  const reach = halfSpan * RECEIVER_SAMPLES_PER_CHIP;
  const pulse = Array.from({ length: 2 * reach + 1 }, (_, n) =>
    receivedPulse((n - reach) / RECEIVER_SAMPLES_PER_CHIP),
  );
  const sums = pulse.map((_, shift) => pulse.reduce((sum, tap, n) => sum + tap * (pulse[n + shift] ?? 0), 0));
  return (samples) => (Math.abs(samples) < sums.length ? sums[Math.abs(samples)] / sums[0] : 0);
}

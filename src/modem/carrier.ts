// Where in its samples a signal may lie.
import { InputError } from '../errors.js';
import type { WaveformName } from './waveforms.js';

/** The least at which every waveform fits beside its mirror image with room to spare. */
export const REAL_SAMPLES_PER_CHIP = 4;

/** In chip rates. A skirt beyond this may wrap round the sample rate, since the receiver's mixer unwraps it. */
const COMPLEX_HALF_WIDTH = 0.5;
/** A real signal's skirt folds back onto the signal instead, and that cannot be undone. */
const REAL_HALF_WIDTHS: Record<WaveformName, number> = { gmsk: 0.6, rrc: 0.7, rect: 0.7 };
/** A limit is itself allowed, however the division that led to it was rounded. */
const ROUNDING = 1e-8;

export interface Placement {
  waveform: WaveformName;
  samplesPerChip: number;
  offsetCyclesPerChip?: number;
  real?: boolean;
}

/** How an error names the offset, and writes one that is given in cycles a chip. */
interface OffsetWording {
  name: string;
  unit: string;
  show(cyclesPerChip: number): string;
}

const plainly = (value: number): string => String(Number(value.toPrecision(9)));

/** The signal's centre in cycles a chip, once it is known to fit. */
export function carrierOf(
  { waveform, samplesPerChip, offsetCyclesPerChip, real }: Placement,
  { name, unit, show }: OffsetWording = { name: 'offsetCyclesPerChip', unit: '', show: plainly },
): number {
  const halfWidth = real ? REAL_HALF_WIDTHS[waveform] : COMPLEX_HALF_WIDTH;
  const highest = samplesPerChip / 2 - halfWidth;
  const lowest = real ? halfWidth : -highest;
  if (lowest > highest + ROUNDING) {
    throw new InputError(
      `a real ${waveform} signal needs at least ${4 * halfWidth} samples a chip to clear its mirror image, not ${plainly(samplesPerChip)}`,
    );
  }
  const offset = offsetCyclesPerChip ?? (real ? samplesPerChip / 4 : 0);
  if (offset >= lowest - ROUNDING && offset <= highest + ROUNDING) return offset;
  const harm = real && offset < lowest ? 'lie on its own mirror image' : 'reach past half the sample rate';
  throw new InputError(
    `${name} must be from ${show(lowest)} to ${show(highest)}${unit} at ${plainly(samplesPerChip)} samples a chip, ` +
      `not ${show(offset)}: the signal would ${harm}`,
  );
}

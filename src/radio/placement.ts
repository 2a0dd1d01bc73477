// Where the user's flags, a recording and a device together put the signal in the samples.
import { InputError } from '../errors.js';
import type { SignalInfo } from '../files/recording.js';
import { carrierOf, type Placement } from '../modem/carrier.js';
import { scaled } from './scaled.js';

/** An offset stays in hertz until a file or a device has shown the chip rate. */
export interface OffsetRequest extends Pick<SignalInfo, 'offsetCyclesPerChip' | 'real'> {
  /** It wins over `offsetCyclesPerChip`. */
  offsetHz?: number;
}

/** The fields of a SignalInfo, checked. A complex signal at the centre has none. */
export function placeSignal(
  { offsetHz, offsetCyclesPerChip, real }: OffsetRequest,
  { waveform, samplesPerChip }: Placement,
  chipRateHz: number | undefined,
): Pick<SignalInfo, 'offsetCyclesPerChip' | 'real'> {
  if (offsetHz && !chipRateHz) {
    throw new InputError('--offset is in hertz, and no rate is known here; add --rate or --chip-rate');
  }
  const asked = offsetHz === undefined ? offsetCyclesPerChip : offsetHz / (chipRateHz ?? 1);
  const offset = carrierOf(
    { waveform, samplesPerChip, real, offsetCyclesPerChip: asked },
    {
      name: offsetHz === undefined ? "the recording's offset" : '--offset',
      unit: chipRateHz ? ' Hz' : ' cycles a chip',
      show: (cyclesPerChip) => scaled(cyclesPerChip * (chipRateHz ?? 1)),
    },
  );
  return { ...(offset !== 0 && { offsetCyclesPerChip: offset }), ...(real && { real }) };
}

/** Nobody should believe that a signal was moved when it was not. */
export function refuseOffset(reason: string, { offsetHz, offsetCyclesPerChip }: OffsetRequest): void {
  if (offsetHz || offsetCyclesPerChip) throw new InputError(`${reason}; leave out --offset`);
}

export function refuseReal(reason: string, { real }: OffsetRequest): void {
  if (real) throw new InputError(`${reason}; leave out --real, or a --format that implies it`);
}

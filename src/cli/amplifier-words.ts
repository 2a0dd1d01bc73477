// What the table and the plot of `amplifier` both say.
import { ERROR_TARGET } from '../measure/amplifier/noise-limit.js';
import { CHANNEL_PLAN } from '../measure/amplifier/rig.js';
import type { SignalCurve, Study, StudySettings } from '../measure/amplifier/study.js';
import { describeAmplifier } from './amplifier-flags.js';

export function curvesOf({ coded, uncoded }: Study): SignalCurve[] {
  return [...coded, ...uncoded];
}

export function nameOf({ code, waveform }: SignalCurve): string {
  return `${code} ${waveform}`;
}

export function amplifierOf({ model, smoothness }: StudySettings): string {
  return describeAmplifier({ amplifier: model, smoothness });
}

export function describeMethod(): string[] {
  const { widthChipRates, spacingChipRates } = CHANNEL_PLAN;
  const { lossRate, payloadBytes } = ERROR_TARGET;
  return [
    `Channels are ${widthChipRates} chip rates wide and ${spacingChipRates} apart; adjacent power is that of the stronger neighbour.`,
    `Total degradation is output back-off plus the extra Eb/N0 at which ${100 * lossRate}% of ${payloadBytes}-byte payloads are lost.`,
    'Simulated on frame bodies, without preambles or burst edges, with perfect timing and estimated phase.',
    'rect is constant only because nothing filters it before the amplifier.',
  ];
}

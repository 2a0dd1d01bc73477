// docs/frame-format.md, "Waveforms": from chips to a burst of samples. Times are in chips.

import { range } from './bits.js';
import { add, expJ, scale, ZERO } from './complex.js';
import { laurentPulse, q, rectangle, rootRaisedCosine } from './pulses.js';

const jToThe = (k) => expJ((Math.PI / 2) * (k % 4));

/** Each pulse is zero further than `reach` from its centre. */
export const WAVEFORMS = {
  gmsk: { pulse: laurentPulse, reach: 2, rotation: jToThe, guardChips: 2, outsideChip: 1 },
  rrc: { pulse: rootRaisedCosine, reach: 6, rotation: jToThe, guardChips: 6, outsideChip: 0 },
  rect: { pulse: rectangle, reach: 0.5, rotation: () => [1, 0], guardChips: 0, outsideChip: 0 },
};

function linearSignal({ pulse, reach, rotation }, c, t) {
  let signal = ZERO;
  for (let k = Math.ceil(t - reach); k <= t + reach; k++)
    signal = add(signal, scale(rotation(k), c(k) * pulse(t - k)));
  return signal;
}

function gmskSignal(c, t) {
  // Every turn before chip `settled` is complete, and together with φ₀ they come to c[settled]·j^settled.
  const settled = Math.floor(t) - 1;
  let quarterTurns = (settled % 4) + (c(settled) < 0 ? 2 : 0);
  for (let k = settled; k < t + 1; k++) quarterTurns += c(k) * c(k + 1) * q(t - k - 0.5);
  return expJ((Math.PI / 2) * quarterTurns);
}

export function burstLength({ waveform, samplesPerChip }, chipCount) {
  return Math.round((chipCount + 2 * WAVEFORMS[waveform].guardChips) * samplesPerChip);
}

export function sampleTime({ waveform, samplesPerChip }, n) {
  return (n + 0.5) / samplesPerChip - 0.5 - WAVEFORMS[waveform].guardChips;
}

/** A frame's signal as a function of time, at Bentwave's level. */
export function frameSignal({ waveform, code }, chips) {
  const shape = WAVEFORMS[waveform];
  const c = (k) => chips[k] ?? shape.outsideChip;
  if (code === 'uncoded') return (t) => scale(linearSignal(shape, c, t), 0.15);
  return (t) => scale(waveform === 'gmsk' ? gmskSignal(c, t) : linearSignal(shape, c, t), 0.7);
}

export const sampleTimes = (link, chipCount) =>
  range(burstLength(link, chipCount)).map((n) => sampleTime(link, n));

export const modulate = (link, chips) => sampleTimes(link, chips.length).map(frameSignal(link, chips));

import { Periodogram } from '../../dsp/periodogram.js';

/** For faint lines. A sine window uses more of each segment than the usual one, so half as many transforms find them. */
export function lineSpectrum(size: number): Periodogram {
  return new Periodogram(size, (share) => Math.sin(Math.PI * share));
}

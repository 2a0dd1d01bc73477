// The negative of a word is a word too. So where a fade turns the carrier too fast to follow, the loop may settle
// half a cycle off, and every later word is then misread without a sign of trouble.
import type { WordFit } from './demodulator.js';

/** Two neighbouring words below this share of the frame's amplitude may hide a slip. Noise alone seldom does that. */
const DIP_SHARE = 0.5;
/** Dips closer than this many words are one. */
const DIP_WORDS = 5;
/** Each doubles the work. Four mend no more 64-byte frames in Rayleigh fading. */
const MOST_DIPS = 2;

/** The words at which the phase may have slipped, the likeliest first. */
function dipsOf(fits: readonly WordFit[]): number[] {
  const amplitudes = fits.map(({ inPhase }, word) => (inPhase + fits[Math.max(0, word - 1)].inPhase) / 2);
  const ranked = amplitudes.map((_, word) => word).sort((a, b) => amplitudes[a] - amplitudes[b]);
  const least = DIP_SHARE * amplitudes[ranked[Math.floor(0.75 * ranked.length)]];
  const dips: number[] = [];
  for (const word of ranked) {
    if (!(amplitudes[word] < least) || dips.length === MOST_DIPS) break;
    const isWithin = (dip: number): boolean =>
      Math.abs(dip - word) < DIP_WORDS ||
      amplitudes.slice(Math.min(dip, word), Math.max(dip, word)).every((amplitude) => amplitude < least);
    if (!dips.some(isWithin)) dips.push(word);
  }
  return dips;
}

/** Ways in which the phase may have slipped, the likeliest first. Each says which words are then turned over. */
export function possibleSlips(fits: readonly WordFit[]): ((word: number) => boolean)[] {
  const dips = dipsOf(fits);
  return Array.from({ length: 2 ** dips.length - 1 }, (_, less) => {
    const slips = dips.filter((_dip, rank) => ((less + 1) >> rank) & 1);
    return (word) => slips.filter((slip) => slip <= word).length % 2 === 1;
  });
}

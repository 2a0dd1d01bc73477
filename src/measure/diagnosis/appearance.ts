// What an input is taken for when no preamble is found in it.
import { WORD_CHIPS } from '../../codes/word-code.js';
import { layoutOf, type SampleFormat } from '../../dsp/sample-layout.js';
import { SHORT_FORM } from '../../modem/form.js';
import type { ReceiverCounts } from '../../modem/receiver/received-frame.js';
import type { Cause, Setup } from './finding.js';
import type { RankedFormat } from './format-ranking.js';
import { HARMFUL_RAIL_SHARE, type Levels } from './levels.js';
import type { Occupancy } from './occupancy.js';

/** With no frame to show for it, another format is named only if it saves this many bits a byte. */
const CONVINCING_BITS = 1;
/** Random bytes take this many in every format. */
const RANDOM_BITS = 8;
const HARMFUL_WILD_SHARE = 0.05;
const SHORTEST_FRAME_CHIPS = (SHORT_FORM.bodyStart + 1) * WORD_CHIPS;

export interface Seen extends Levels, Occupancy {
  samples: number;
  /** How many of them the bursts and the band were measured on. */
  excerptSamples: number;
}

/** What the receiver made of the whole input. */
export interface Heard extends ReceiverCounts {
  framesFailed: number;
}

/**
 * Small values read with the wrong sign crowd at the rails too, but they leave the middle empty. And a tone at a
 * quarter of the sample rate has so few values that its largest are no rails.
 */
function isClipped({ railShare, middleShare, band }: Seen): boolean {
  return railShare > HARMFUL_RAIL_SHARE && middleShare > 0.2 && (band?.width ?? 1) > 0.02;
}

/** The format that the bytes plainly have, if it is not the given one. */
export function plainFormat(
  seen: Seen,
  ranked: readonly RankedFormat[],
  given: SampleFormat,
): SampleFormat | undefined {
  // Steady saturation looks like the silence of another format, and steady NaN like its constant.
  if ((isClipped(seen) && seen.bursts === 0) || seen.wildShare > 0.9) return undefined;
  const [best] = ranked;
  const isWorse = ({ format, bitsPerByte }: RankedFormat): boolean =>
    format === given && bitsPerByte > best.bitsPerByte + CONVINCING_BITS;
  return best.bitsPerByte < RANDOM_BITS && ranked.some(isWorse) ? best.format : undefined;
}

export function apparentCause(seen: Seen, heard: Heard, { format, link }: Setup): Cause {
  if (seen.wildShare > HARMFUL_WILD_SHARE) return 'not-finite';
  if (seen.samples < SHORTEST_FRAME_CHIPS * link.samplesPerChip) return 'too-short';
  if (isClipped(seen)) return 'clipping';
  const isLively = seen.bursts > 0 || seen.band !== null;
  if (heard.framesFailed + heard.unreadableHeaders > 0) {
    if (seen.excerptSamples < seen.samples) return 'unreadable';
    // The search has seen what the receiver heard, so that was faint, or another signal that is a little like ours.
    if (heard.framesFailed > 0 || !isLively) return 'weak';
  }
  if (seen.power < 1 / layoutOf(format).fullScale ** 2) return 'silence';
  return isLively ? 'other-signal' : 'noise';
}

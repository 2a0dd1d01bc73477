// Swapping I and Q mirrors the whole band, so a signal off centre then lies at minus its offset. One lane listens
// to the samples and one to their conjugate. In either, a frame that is still `swapped` is the wrong way round for
// that place. I/Q imbalance puts a weak copy of each frame into the other lane.
import type { LinkSettings } from '../options.js';
import { type FrameFinder, Lane } from './lane.js';
import type { ReceiverProbe } from './probe.js';
import type { ReceivedFrame, ReceiverCounts } from './received-frame.js';
import { type Sighting, Sightings } from './sightings.js';

/** A copy starts with its frame, but a weak one may be placed some periods of the preamble off. */
const COINCIDENT_CHIPS = 128;
/** A signal so near the centre that both lanes hear it has less than this ratio between them. */
const CLEARLY_STRONGER = 1.25;

/** Whether two frames that start together can be one. The header of a failed one may have been misread. */
function canBeOne(direct: ReceivedFrame, mirror: ReceivedFrame): boolean {
  if (mirror.swapped && !direct.swapped) return false;
  if (!direct.ok || !mirror.ok) return true;
  return (
    direct.sequence === mirror.sequence &&
    direct.length === mirror.length &&
    direct.payload.every((byte, i) => byte === mirror.payload[i])
  );
}

function isMirrorBetter(direct: Sighting, mirror: Sighting): boolean {
  if (direct.frame.ok !== mirror.frame.ok) return mirror.frame.ok;
  return direct.frame.swapped !== mirror.frame.swapped || mirror.power > CLEARLY_STRONGER * direct.power;
}

/** Finds a complex signal off centre, whether I and Q are swapped or not, and reports each frame once, in order. */
export class MirroredLanes implements FrameFinder {
  private readonly direct: Sightings;
  private readonly mirror: Sightings;
  private readonly coincidentSamples: number;
  private swappedFrames = 0;

  constructor(settings: LinkSettings) {
    this.direct = new Sightings(new Lane(settings));
    this.mirror = new Sightings(new Lane(settings, true));
    this.coincidentSamples = COINCIDENT_CHIPS * settings.samplesPerChip;
  }

  /** Those of the lane that carries the traffic: what the other cannot read is a copy, or a neighbour. */
  get counts(): ReceiverCounts {
    const { direct, mirror, swappedFrames } = this;
    const [ofDirect, ofMirror] = [direct.lane.counts, mirror.lane.counts];
    const heard = (counts: ReceiverCounts): number => counts.unreadableHeaders + counts.unsupportedFrames;
    const lead = mirror.delivered - direct.delivered || heard(ofMirror) - heard(ofDirect);
    return { ...(lead > 0 ? ofMirror : ofDirect), swappedFrames };
  }

  attach(probe: ReceiverProbe): void {
    this.direct.attach(probe);
    this.mirror.attach(probe);
  }

  push(block: Float32Array): ReceivedFrame[] {
    this.direct.lane.push(block);
    this.mirror.lane.push(block);
    return this.release(false);
  }

  flush(): ReceivedFrame[] {
    this.direct.lane.flush();
    this.mirror.lane.flush();
    return this.release(true);
  }

  private release(hasEnded: boolean): ReceivedFrame[] {
    const frames: ReceivedFrame[] = [];
    for (let side = this.nextSide(hasEnded); side; side = this.nextSide(hasEnded)) {
      const { frame, replay } = side.waiting.shift() as Sighting;
      const isMirror = side === this.mirror;
      // The right way round at minus the offset, it is a neighbour's.
      if (isMirror && frame.swapped) continue;
      const reported = isMirror ? { ...frame, swapped: true } : frame;
      if (frame.ok) side.delivered++;
      if (frame.ok && reported.swapped) this.swappedFrames++;
      replay?.(reported);
      frames.push(reported);
    }
    return frames;
  }

  /** The lane whose first frame is next, once no copy of that can still come. A copy that has come is dropped. */
  private nextSide(hasEnded: boolean): Sightings | undefined {
    const { direct, mirror, coincidentSamples } = this;
    const [a, b] = [direct.waiting.at(0), mirror.waiting.at(0)];
    if (a && b) {
      const lead = b.frame.sample - a.frame.sample;
      if (Math.abs(lead) > coincidentSamples || !canBeOne(a.frame, b.frame))
        return lead < 0 ? mirror : direct;
      const [kept, copy] = isMirrorBetter(a, b) ? [mirror, direct] : [direct, mirror];
      copy.waiting.shift();
      return kept;
    }
    const only = a ?? b;
    if (!only) return undefined;
    const [side, other] = a ? [direct, mirror] : [mirror, direct];
    return hasEnded || other.lane.settledSamples > only.frame.sample + coincidentSamples ? side : undefined;
  }
}

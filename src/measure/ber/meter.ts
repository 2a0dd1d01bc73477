import { EncodedFrame } from '../../modem/frame.js';
import { type LinkSettings, linkPartOf } from '../../modem/options.js';
import type { FrameDetail } from '../../modem/receiver/probe.js';
import type { ReceivedFrame, ReceiverCounts } from '../../modem/receiver/received-frame.js';
import { attachProbe, Receiver } from '../../modem/receiver/receiver.js';
import { differingBits, type FrameErrors, FrameRecord } from '../frame-errors.js';
import { FrameCounter } from './counter.js';
import { patternFor } from './pattern.js';
import { frameChips } from './run.js';

/** By how many standard deviations the chips of a failed frame must favour the pattern. */
const RESEMBLANCE = 5;
/** A frame that lacks no more than this at the end of the input is whole. */
const EDGE_CHIPS = 16;

/** What was heard and is no part of the figures. */
export interface OtherTraffic extends ReceiverCounts {
  /** They passed their CRC, and are not the pattern. */
  otherFrames: number;
  /** They failed their CRC, and neither their chips nor their place show them to be the pattern. */
  unidentifiedFrames: number;
}

/** A receiver, and beside it the comparison with the pattern. The receiver itself is told nothing. */
export class BerMeter {
  readonly counter: FrameCounter;
  samples = 0;
  private readonly link: LinkSettings;
  private readonly receiver: Receiver;
  private readonly record = new FrameRecord();
  private otherFrames = 0;
  private unidentifiedFrames = 0;
  private hasEnded = false;

  constructor(link: LinkSettings) {
    this.link = linkPartOf(link);
    this.counter = new FrameCounter(link.samplesPerChip);
    this.receiver = new Receiver(this.link);
    attachProbe(this.receiver, {
      onWord: (word, inPhase) => this.record.addWord(word, inPhase),
      onFrame: (frame, detail) => this.examine(frame, detail),
    });
  }

  get traffic(): OtherTraffic {
    return {
      otherFrames: this.otherFrames,
      unidentifiedFrames: this.unidentifiedFrames,
      ...this.receiver.counts,
    };
  }

  push(samples: Float32Array): void {
    this.samples += samples.length / 2;
    this.receiver.push(samples);
  }

  /** Ends the input. A frame that the end cuts off is not counted: the link did not lose it. */
  flush(): void {
    this.hasEnded = true;
    this.receiver.flush();
  }

  private examine(frame: ReceivedFrame, detail: FrameDetail): void {
    const contents = patternFor(frame);
    if (frame.ok && (frame.length === 0 || differingBits(frame.payload, contents.payload) > 0)) {
      this.otherFrames++;
      return;
    }
    const end = frame.sample + (frameChips(frame) - EDGE_CHIPS) * this.link.samplesPerChip;
    if (this.hasEnded && !frame.ok && end > this.samples) return;

    const errorsAgainst = (payload: Uint8Array): FrameErrors =>
      this.record.compare(new EncodedFrame({ ...contents, payload }, frame, this.link), frame, detail);
    const errors = errorsAgainst(contents.payload);
    const isPattern =
      frame.ok ||
      this.counter.run?.numberOnTime(frame) !== undefined ||
      favours(errors, errorsAgainst(patternFor({ ...frame, last: !frame.last }).payload));
    if (isPattern) this.counter.add({ frame, errors });
    else this.unidentifiedFrames++;
  }
}

/** Frames of one length share their padding, so chance is measured on a decoy payload, not taken as a half. */
function favours(pattern: FrameErrors, decoy: FrameErrors): boolean {
  const lead = decoy.chipErrors / decoy.chips - pattern.chipErrors / pattern.chips;
  return lead > RESEMBLANCE / Math.sqrt(2 * pattern.chips);
}

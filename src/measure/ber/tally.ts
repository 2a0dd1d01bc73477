import { Body, type FrameShape } from '../../modem/body.js';
import type { ReceivedFrame } from '../../modem/receiver/received-frame.js';
import type { FrameErrors } from '../frame-errors.js';
import { type ErrorRate, errorRate } from '../interval.js';
import { ClusteredErrors, type Mean, RunningMean, withMissed } from './statistics.js';

/** A test frame whose header was read. */
export interface Sighting {
  frame: ReceivedFrame;
  errors: FrameErrors;
}

/** After decoding. A rate is null where there was nothing to count. */
export interface DecodedRates {
  words: ErrorRate | null;
  bits: ErrorRate | null;
  frames: ErrorRate | null;
}

/** Its own rates include the missed frames: all their words are wrong, and half of their bits. */
export interface BerFigures extends DecodedRates {
  framesOk: number;
  framesFailed: number;
  framesMissed: number;
  /** Before decoding, in the frames that were detected. */
  chips: ErrorRate | null;
  detected: DecodedRates;
  estimatedEbn0Db: Mean | null;
  cfo: Mean | null;
}

const orNull = (rate: ErrorRate): ErrorRate | null => (rate.trials > 0 ? rate : null);

/** Words and bits are wrong no more often than the frames that hold them. */
function within(frames: ErrorRate, part: ErrorRate): ErrorRate | null {
  return orNull({ ...part, high: Math.max(part.rate, Math.min(part.high, frames.high)) });
}

/** Sums up frames, and ignores those beyond its limit. */
export class Tally {
  framesOk = 0;
  private framesFailed = 0;
  private readonly missed = { frames: 0, words: 0, bits: 0 };
  private readonly chips = new ClusteredErrors(true);
  private readonly words = new ClusteredErrors();
  private readonly bits = new ClusteredErrors();
  private readonly ebn0Db = new RunningMean();
  private readonly cfo = new RunningMean();

  constructor(readonly limit: number) {}

  get frames(): number {
    return this.framesOk + this.framesFailed + this.missed.frames;
  }

  addDetected({ frame, errors }: Sighting): void {
    if (this.frames >= this.limit) return;
    if (frame.ok) this.framesOk++;
    else this.framesFailed++;
    this.chips.add(errors.chipErrors, errors.chips);
    this.words.add(errors.wordErrors, errors.words);
    this.bits.add(errors.bitErrors, errors.bits);
    if (frame.ebn0Db !== null) this.ebn0Db.add(frame.ebn0Db);
    this.cfo.add(frame.cfo);
  }

  /** Without a `shape`, as when nothing was ever heard, there are no words or bits to count. Gives how many fitted. */
  addMissed(count: number, shape: FrameShape | undefined): number {
    const frames = Math.min(count, this.limit - this.frames);
    this.missed.frames += frames;
    if (shape) {
      this.missed.words += frames * new Body(shape).words;
      this.missed.bits += frames * 8 * shape.length;
    }
    return frames;
  }

  get figures(): BerFigures {
    const { framesOk, framesFailed, missed, frames } = this;
    const missedFrames = errorRate(missed.frames, frames);
    const [words, bits] = [this.words.result, this.bits.result];
    const lost = errorRate(frames - framesOk, frames);
    const failed = errorRate(framesFailed, framesOk + framesFailed);
    return {
      framesOk,
      framesFailed,
      framesMissed: missed.frames,
      chips: orNull(this.chips.result),
      words: within(lost, withMissed(words, missedFrames, missed.words, 1)),
      bits: within(lost, withMissed(bits, missedFrames, missed.bits, 1 / 2)),
      frames: orNull(lost),
      detected: { words: within(failed, words), bits: within(failed, bits), frames: orNull(failed) },
      estimatedEbn0Db: this.ebn0Db.result,
      cfo: this.cfo.result,
    };
  }
}

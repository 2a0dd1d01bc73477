import { Body, MOST_CHECKS } from '../body.js';
import { type Header, PACKET_MARK } from '../header.js';
import type { Keys } from '../key-schedule.js';
import { readBody, trustedWords } from './body-decoder.js';
import { type Demodulator, WORD_SAMPLES } from './demodulator.js';
import { DETECTOR_SAMPLES, type Detector, HOP_SAMPLES } from './detector.js';
import { FrameReader, type Waiting, type Watcher } from './frame-reader.js';
import type { FrameReporter } from './frame-reporter.js';
import { type ReadHeader, tryHeaders } from './header-decoder.js';
import { PathFinder } from './path-finder.js';
import { Rake } from './rake.js';
import type { Lock } from './synchroniser.js';
import { Tracker } from './tracker.js';

/** A header's lists take milliseconds. Noise seldom gives a lock and a header that are this strong together. */
const LISTED_STRENGTH = 21;
/** Noise seldom locks this strongly, so a header behind it is believed even if the body fails. */
const BELIEVED_STRENGTH = 24;
/** The signal has gone once weak words outnumber the others by this many, over any stretch. */
const WEAK_WORD_LIMIT = 12;
/** Each takes two checks before any list. With those of the lists, a wrong frame passes under 9 times in 10⁸. */
const MOST_BODIES = 32;

/** Reads and reports the frame behind a lock, if there is one. */
export class LockFollower {
  /** Of the latest good frame, if its transfer goes on. */
  private previous: Header | undefined;
  /** What all tries at a preamble may still spend. It holds for locks up to the sample `end`. */
  private allowance = { end: Number.NEGATIVE_INFINITY, bodies: 0, checks: 0 };
  private readonly pathFinder: PathFinder;

  constructor(
    private readonly keys: Keys,
    private readonly detector: Detector,
    private readonly demodulator: Demodulator,
    private readonly reporter: FrameReporter,
  ) {
    this.pathFinder = new PathFinder(demodulator);
  }

  /** Returns where the search goes on, or undefined if nothing was found. */
  *follow(lock: Lock): Waiting<number | undefined> {
    const { demodulator } = this;
    const { place, form } = lock;
    if (place.start > this.allowance.end) {
      const end = place.start + form.preambleWords * WORD_SAMPLES;
      this.allowance = { end, bodies: MOST_BODIES, checks: MOST_CHECKS };
    }
    const fingers = this.pathFinder.find(lock);
    const search = {
      open: () =>
        new FrameReader(
          demodulator,
          new Tracker(place, demodulator.sharpness),
          form,
          fingers && new Rake(demodulator, fingers),
        ),
      key: this.keys.key,
      leastNats: LISTED_STRENGTH - lock.strength,
      previous: this.previous,
    };
    return yield* tryHeaders(search, (header) => this.readAfter(lock, header));
  }

  /** Only what a good frame is known to cover is skipped: another frame may have begun inside it. */
  private *readAfter(lock: Lock, header: ReadHeader): Waiting<number | undefined> {
    const { reporter, allowance } = this;
    const { reader, fields } = header;
    const isBelieved = !header.isGuess && lock.strength > BELIEVED_STRENGTH;
    const preambleEnd = reader.startOf(lock.form.preambleWords);
    if (!header.shape) {
      if (!isBelieved) return undefined;
      reporter.addUnsupported(lock);
      return preambleEnd;
    }
    if (allowance.bodies-- <= 0) return undefined;

    const { frameStart } = reader.track;
    const body = new Body(header.shape);
    const read = yield* readBody(header, body, this.keys, allowance, this.watcherOf(body, preambleEnd));
    if (!read.payload && !isBelieved) return undefined;
    reporter.addFrame({
      lock,
      frameStart,
      cfo: reader.track.cyclesPerChip,
      header: fields,
      body,
      reader,
      read,
    });
    if (!read.payload) return preambleEnd;
    this.detector.expectsSwap = lock.place.swapped;
    // Packets may overlap, and the spreading gain often lets both through.
    if (fields.version === PACKET_MARK) return preambleEnd;
    this.previous = fields.last ? undefined : fields;
    return reader.startOf(lock.form.bodyStart + trustedWords(read));
  }

  /** Waits out a dropout for as long as the parity could fill it, unless another frame begins in it. */
  private watcherOf(body: Body, preambleEnd: number): Watcher {
    let searched = preambleEnd;
    return {
      onWord: this.reporter.probe?.onWord,
      givesUp: (weakWords, end) => {
        if (weakWords < WEAK_WORD_LIMIT) return false;
        if (weakWords >= WEAK_WORD_LIMIT + body.words - body.dataWords) return true;
        searched = Math.max(searched, Math.floor(end) - 2 * WEAK_WORD_LIMIT * WORD_SAMPLES);
        for (; searched + DETECTOR_SAMPLES < end - WORD_SAMPLES / 2; searched += HOP_SAMPLES) {
          if ((this.detector.examine(searched)?.strength ?? 0) > BELIEVED_STRENGTH) return true;
        }
        return false;
      },
    };
  }
}

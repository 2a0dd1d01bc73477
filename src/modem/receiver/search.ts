import { WORD_CHIPS } from '../../codes/word-code.js';
import { SampleWindow } from '../../dsp/sample-window.js';
import { BLOCK_SAMPLES } from '../../dsp/samples.js';
import { Workspace } from '../../dsp/workspace.js';
import { Body } from '../body.js';
import { wordsInFrame } from '../frame.js';
import { type Header, MAX_PAYLOAD_BYTES } from '../header.js';
import type { Keys } from '../key-schedule.js';
import { LARGEST_OUTER } from '../outer.js';
import { RECEIVER_SAMPLES_PER_CHIP, type Waveform } from '../waveforms.js';
import { readBody } from './body-decoder.js';
import { Demodulator, WORD_SAMPLES } from './demodulator.js';
import { type Candidate, DETECTOR_SAMPLES, Detector, PERIOD_SAMPLES } from './detector.js';
import { FrameReader, type Waiting, type Watcher } from './frame-reader.js';
import { FrameReporter } from './frame-reporter.js';
import { readHeader } from './header-decoder.js';
import type { ReceivedFrame } from './received-frame.js';
import { LOOK_BACK_SAMPLES, type Lock, Synchroniser } from './synchroniser.js';
import { LARGEST_TIMING_RATE, Tracker } from './tracker.js';

/** Whole periods, so that the detector filters each only once. Eight find no more frames; twelve find fewer. */
const HOP_SAMPLES = 10 * PERIOD_SAMPLES;
/** A header's lists take milliseconds. Noise seldom gives a lock and a header that are this strong together. */
const LISTED_STRENGTH = 21;
/** Noise seldom locks this strongly, so a header behind it is believed even if the body fails. */
const BELIEVED_STRENGTH = 24;
/** Noise does not lock this strongly, so an unreadable header behind it is worth telling the user about. */
const CLEAR_STRENGTH = 45;
/** The signal has gone once weak words outnumber the others by this many, over any stretch. */
const WEAK_WORD_LIMIT = 12;

/** The longest frame, from the slowest clock, with room on both sides. */
function windowCapacity(): number {
  const words = wordsInFrame({ code: 'bent-128', outer: LARGEST_OUTER, length: MAX_PAYLOAD_BYTES });
  return (
    Math.ceil(words * (WORD_CHIPS + LARGEST_TIMING_RATE)) * RECEIVER_SAMPLES_PER_CHIP + 2 * BLOCK_SAMPLES
  );
}

/**
 * Finds and reads frames in samples at the receiver's own rate. Every step depends on stream positions alone
 * and waits for the samples that it needs, so the size of the blocks cannot change a result.
 */
export class FrameSearch {
  readonly input: SampleWindow;
  readonly reporter: FrameReporter;
  /** Where the detector is looking. Between calls, it waits in a preamble that it has seen. */
  position = 0;
  private readonly detector: Detector;
  private readonly demodulator: Demodulator;
  private readonly synchroniser: Synchroniser;
  private readonly work = this.run();
  private neededEnd = 0;
  /** Of the latest good frame, if its transfer goes on. */
  private previous: Header | undefined;

  /** @param burstSampleOf the input sample at which a burst starts, from where its first chip lies */
  constructor(
    waveform: Waveform,
    private readonly keys: Keys,
    burstSampleOf: (frameStart: number) => number,
  ) {
    const capacity = windowCapacity();
    const workspace = new Workspace(8 * capacity);
    this.input = new SampleWindow(workspace, capacity, LOOK_BACK_SAMPLES);
    this.detector = new Detector(workspace, this.input, waveform);
    this.demodulator = new Demodulator(workspace, this.input, waveform);
    this.synchroniser = new Synchroniser(workspace, this.demodulator);
    this.reporter = new FrameReporter(workspace, this.input, this.demodulator, burstSampleOf);
  }

  /** Takes at most BLOCK_SAMPLES, and returns the frames that they complete. */
  push(block: Float32Array): ReceivedFrame[] {
    this.input.append(block);
    while (this.neededEnd <= this.input.end) this.neededEnd = this.work.next().value;
    return this.reporter.take();
  }

  private *run(): Waiting<never> {
    for (;;) {
      const candidate = yield* this.findCandidate();
      yield this.synchroniser.endOf(candidate);
      const resume = yield* this.tryLocks(this.synchroniser.locate(candidate));
      this.position = Math.max(this.position + HOP_SAMPLES, Math.round(resume));
    }
  }

  /** A strong preamble shows as soon as its edge enters a window, so go on while the match improves. */
  private *findCandidate(): Waiting<Candidate> {
    let best: Candidate | undefined;
    for (let start = this.position; ; start += HOP_SAMPLES) {
      if (start + DETECTOR_SAMPLES > this.input.end) yield start + DETECTOR_SAMPLES;
      const candidate = this.detector.examine(start);
      if (best && !(candidate && candidate.strength > best.strength)) return best;
      best = candidate;
      this.position = start;
      this.input.releaseBefore(start - LOOK_BACK_SAMPLES);
    }
  }

  /** Returns where the search goes on. If no header is read, the locks may be what was wrong, so nothing is skipped. */
  private *tryLocks(locks: readonly Lock[]): Waiting<number> {
    for (const lock of locks) {
      const resume = yield* this.readFrame(lock);
      if (resume !== undefined) return resume;
    }
    if (locks[0]?.strength > CLEAR_STRENGTH) this.reporter.addUnreadable(locks[0]);
    return 0;
  }

  /** Only what a good frame is known to cover is skipped: another frame may have begun inside it. */
  private *readFrame(lock: Lock): Waiting<number | undefined> {
    const { demodulator, keys, reporter } = this;
    const header = yield* readHeader({
      open: () => new FrameReader(demodulator, new Tracker(lock.place, demodulator.sharpness), lock.form),
      key: keys.key,
      leastNats: LISTED_STRENGTH - lock.strength,
      previous: this.previous,
    });
    if (!header) return undefined;
    const { reader } = header;
    const isBelieved = !header.isGuess && lock.strength > BELIEVED_STRENGTH;
    const preambleEnd = reader.startOf(lock.form.preambleWords);
    if (!header.shape) {
      if (!isBelieved) return undefined;
      reporter.addUnsupported(lock);
      return preambleEnd;
    }

    const { frameStart } = reader.track;
    const body = new Body(header.shape);
    const read = yield* readBody(header, body, keys, this.watcherOf(body, preambleEnd));
    if (!read.payload && !isBelieved) return undefined;
    if (read.payload) this.previous = header.fields.last ? undefined : header.fields;
    reporter.addFrame({
      lock,
      frameStart,
      cfo: reader.track.cyclesPerChip,
      header: header.fields,
      body,
      reader,
      read,
    });
    const lastRight = read.words.findLastIndex((index, word) => index === read.bestWords[word]);
    return read.payload ? reader.startOf(lock.form.bodyStart + lastRight + 1) : preambleEnd;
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

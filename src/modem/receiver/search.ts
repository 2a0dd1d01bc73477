import { WORD_CHIPS } from '../../codes/word-code.js';
import { SampleWindow } from '../../dsp/sample-window.js';
import { BLOCK_SAMPLES } from '../../dsp/samples.js';
import { Workspace } from '../../dsp/workspace.js';
import { MOST_BODY_WORDS } from '../body.js';
import { LONG_FORM } from '../form.js';
import type { Keys } from '../key-schedule.js';
import { RECEIVER_SAMPLES_PER_CHIP, type Waveform } from '../waveforms.js';
import { Demodulator } from './demodulator.js';
import { type Candidate, DETECTOR_SAMPLES, Detector, HOP_SAMPLES } from './detector.js';
import { Exciser } from './exciser.js';
import type { Waiting } from './frame-reader.js';
import { FrameReporter } from './frame-reporter.js';
import { LockFollower } from './lock-follower.js';
import type { ReceivedFrame } from './received-frame.js';
import { LOOK_BACK_SAMPLES, type Lock, Synchroniser } from './synchroniser.js';
import { LARGEST_TIMING_RATE } from './tracker.js';

/** Noise does not lock this strongly, so an unreadable header behind it is worth telling the user about. */
const CLEAR_STRENGTH = 45;

/** The longest frame, from the slowest clock, with room on both sides. */
function windowCapacity(): number {
  const words = LONG_FORM.bodyStart + MOST_BODY_WORDS;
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
  private readonly exciser: Exciser;
  private readonly detector: Detector;
  private readonly follower: LockFollower;
  private readonly synchroniser: Synchroniser;
  private readonly work = this.run();
  private neededEnd = 0;

  /** @param burstSampleOf the input sample at which a burst starts, from where its first chip lies */
  constructor(waveform: Waveform, keys: Keys, burstSampleOf: (frameStart: number) => number) {
    const capacity = windowCapacity();
    const workspace = new Workspace(8 * capacity);
    this.input = new SampleWindow(workspace, capacity, LOOK_BACK_SAMPLES);
    this.exciser = new Exciser(workspace, this.input);
    this.detector = new Detector(workspace, this.input, waveform);
    const demodulator = new Demodulator(workspace, this.input, waveform);
    this.synchroniser = new Synchroniser(workspace, demodulator);
    this.reporter = new FrameReporter(workspace, this.input, demodulator, burstSampleOf);
    this.follower = new LockFollower(keys, this.detector, demodulator, this.reporter);
  }

  /** Takes at most BLOCK_SAMPLES, and returns the frames that they complete. */
  push(block: Float32Array): ReceivedFrame[] {
    this.input.append(block);
    this.exciser.advance();
    while (this.neededEnd <= this.input.ready) this.neededEnd = this.work.next().value;
    return this.reporter.take();
  }

  /** Ends the input with silence, and returns the frames that were still held. */
  flush(): ReceivedFrame[] {
    const { end } = this.input;
    const silence = new Float32Array(2 * BLOCK_SAMPLES);
    const frames: ReceivedFrame[] = [];
    while (this.position < end) frames.push(...this.push(silence));
    return frames;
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
      if (start + DETECTOR_SAMPLES > this.input.ready) yield start + DETECTOR_SAMPLES;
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
      const resume = yield* this.follower.follow(lock);
      if (resume !== undefined) return resume;
    }
    if (locks[0]?.strength > CLEAR_STRENGTH) this.reporter.addUnreadable(locks[0]);
    return 0;
  }
}

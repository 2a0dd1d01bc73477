import { WORD_CHIPS } from '../../codes/word-code.js';
import type { FrameShape } from '../../modem/body.js';
import { Run } from './run.js';
import { type BerFigures, type Sighting, Tally } from './tally.js';

/** The receiver may still deliver a frame this long after it was due to end, as when the sender stumbled. */
const PATIENCE = { periods: 2, words: 32 };

/** A run's first frame waits for its second: only the period can tell how many were missed before it. */
interface Opening {
  sighting: Sighting;
  before: Run | undefined;
}

/**
 * Counts the test frames in a window of the sample clock. Between two frames that were heard, their numbers
 * say how many were missed. Before the first and after the last, the clock does, within the run's own ends.
 */
export class FrameCounter {
  run: Run | undefined;
  runs = 0;
  /** Whether the runs differed in code, outer code or frame length. */
  isMixed = false;
  /** Frames of the first run that were sent before the window opened. */
  framesBefore = 0;
  /** Frames counted as missed by the clock alone, after the last one heard. */
  missedAtEnd = 0;
  /** Frames counted as missed only because more were expected. */
  shortfall = 0;
  private from = 0;
  private tally = new Tally(Number.POSITIVE_INFINITY);
  private opening: Opening | undefined;

  constructor(private readonly samplesPerChip: number) {}

  /** Starts afresh with the frames that begin at sample `from` or later, and takes at most `limit`. */
  open(from: number, limit: number): void {
    this.from = from;
    this.tally = new Tally(limit);
    this.opening = undefined;
  }

  add(sighting: Sighting): void {
    const { run } = this;
    const { frame } = sighting;
    if (run?.repeats(frame)) return;
    const number = run?.numberOf(frame);
    if (!run || number === undefined) {
      this.begin(sighting);
      return;
    }
    const previous = run.latest;
    run.advance(frame, number);
    this.countOpening();
    const skipped = number - previous.number - 1;
    const inWindow = previous.sample < this.from ? run.periodsIn(frame.sample - this.from) : skipped;
    this.count(Math.min(skipped, inWindow), sighting);
  }

  /** The figures so far, in short. `now` is the number of samples received. */
  progress(now: number): { frames: number; framesOk: number } {
    const { tally, run } = this;
    const first = this.opening?.sighting.frame;
    const overdue = run?.hasPeriod ? run.dueBetween(this.from, now - this.patience(run)) : 0;
    const frames = Math.min(tally.limit, tally.frames + Number(first !== undefined) + overdue);
    return { frames, framesOk: Math.min(frames, tally.framesOk + Number(first?.ok === true)) };
  }

  isFull(now: number): boolean {
    return this.progress(now).frames >= this.tally.limit;
  }

  /** Whether the sender's last frame has been heard, or is overdue. */
  isRunOver(now: number): boolean {
    const { run } = this;
    if (!run) return false;
    return run.remaining === (run.hasPeriod ? run.dueBetween(0, now - this.patience(run)) : 0);
  }

  /** Ends the window at sample `now`. With `expected`, what it then lacks of its limit counts as missed. */
  close(now: number, expected?: { shape?: FrameShape }): BerFigures {
    const { tally, run } = this;
    this.countOpening();
    this.missedAtEnd = run ? tally.addMissed(run.dueBetween(this.from, now), run.shape) : 0;
    this.shortfall = expected ? tally.addMissed(tally.limit, run?.shape ?? expected.shape) : 0;
    this.open(Number.POSITIVE_INFINITY, 0);
    return tally.figures;
  }

  private patience({ period }: Run): number {
    return PATIENCE.periods * period + PATIENCE.words * WORD_CHIPS * this.samplesPerChip;
  }

  private begin(sighting: Sighting): void {
    this.countOpening();
    const before = this.run;
    const { code, outer, length, sample } = sighting.frame;
    const { shape } = before ?? {};
    this.isMixed ||=
      shape !== undefined && (shape.code !== code || shape.outer !== outer || shape.length !== length);
    this.run = new Run(sighting.frame, this.samplesPerChip);
    this.runs++;
    if (sample >= this.from) this.opening = { sighting, before };
  }

  private countOpening(): void {
    const { opening, run } = this;
    if (!opening || !run) return;
    this.opening = undefined;
    const { sighting, before } = opening;
    const { sample } = sighting.frame;
    const heardUntil = before ? before.latest.sample + before.frameSamples : 0;
    const missed = Math.min(run.firstNumber, run.periodsIn(sample - Math.max(this.from, heardUntil)));
    if (!before) this.framesBefore = run.firstNumber - missed;
    // A run of unknown length that gave way to another was stopped by someone, so it owes nothing.
    else if (before.planned !== undefined) {
      this.tally.addMissed(before.dueBetween(this.from, sample - missed * run.period), before.shape);
    }
    this.count(missed, sighting);
  }

  private count(missedBefore: number, sighting: Sighting): void {
    if (sighting.frame.sample < this.from) return;
    this.tally.addMissed(missedBefore, sighting.frame);
    this.tally.addDetected(sighting);
  }
}

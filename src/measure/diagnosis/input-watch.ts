import { isReal, layoutOf, type SampleFormat } from '../../dsp/sample-layout.js';
import { type Levels, LevelTally } from './levels.js';

/** Enough for a preamble and a header at 200 samples a chip, and for a frame of the usual length at 32. */
export const EXCERPT_SAMPLES = 2 ** 21;
/** Looking at every sample would slow the receiver by a tenth. A prime, so that few periodic signals hide from it. */
const STRIDE = 127;
const CELL_SAMPLES = 64 * STRIDE;
/** An excerpt begins with the piece in which the level rose. */
const PIECE_SAMPLES = 2 ** 17;
/** Steady noise does not beat its own record by these factors, in one cell or in the slow mean. */
const FAST_RISE = 2;
const SLOW_RISE = 1.1;
const SLOW_CELLS = 32;
/** While the level never rises, a signal may still have begun under the noise. So look again, ever more seldom. */
const RETRY_GROWTH = 8;

/** A run of the input. */
export interface Excerpt {
  /** The number of its first sample. */
  start: number;
  samples: Float32Array;
}

class Recorder {
  private readonly memory = new Float32Array(2 * EXCERPT_SAMPLES);
  private start = 0;
  private filled = 0;

  get excerpt(): Excerpt {
    return { start: this.start, samples: this.memory.subarray(0, this.filled) };
  }

  restart(start: number): void {
    this.start = start;
    this.filled = 0;
  }

  add(block: Float32Array): void {
    const room = this.memory.length - this.filled;
    if (room === 0) return;
    this.memory.set(block.subarray(0, room), this.filled);
    this.filled += Math.min(room, block.length);
  }
}

/** Keeps, at next to no cost, what a diagnosis needs: the levels, the start of the input, and its likeliest later part. */
export class InputWatch {
  samples = 0;
  private readonly probes: LevelTally;
  private readonly head = new Recorder();
  private later: Recorder | undefined;
  private nextProbe = 0;
  private cellEnd = CELL_SAMPLES;
  private atCellStart = { count: 0, sumI: 0, sumQ: 0, energy: 0 };
  private slowPower = 0;
  private records = { fast: 0, slow: 0 };
  /** What rises before this sample lies well inside an excerpt already. */
  private coveredEnd = EXCERPT_SAMPLES / 2;
  private retryAt = 2 * EXCERPT_SAMPLES;

  constructor(private readonly format: SampleFormat) {
    this.probes = this.newTally();
  }

  /** Exact if the whole input was kept, and else from one sample in 127. */
  get levels(): Levels {
    if (this.samples > EXCERPT_SAMPLES) return this.probes.levels;
    const tally = this.newTally();
    tally.add(this.head.excerpt.samples);
    return tally.levels;
  }

  get start(): Excerpt {
    return this.head.excerpt;
  }

  /** The likeliest first. */
  get excerpts(): Excerpt[] {
    const { later, start } = this;
    if (!later || this.samples <= EXCERPT_SAMPLES) return [start];
    return Number.isFinite(this.retryAt) ? [start, later.excerpt] : [later.excerpt, start];
  }

  /** Copies what it keeps. */
  add(block: Float32Array): void {
    for (let at = 0; at < block.length; at += 2 * PIECE_SAMPLES) {
      const piece = block.subarray(at, at + 2 * PIECE_SAMPLES);
      const hasRisen = this.probe(piece);
      if (hasRisen || this.samples >= this.retryAt) {
        this.later ??= new Recorder();
        this.later.restart(this.samples);
        this.retryAt = hasRisen ? Number.POSITIVE_INFINITY : RETRY_GROWTH * this.retryAt;
        if (hasRisen) this.coveredEnd = this.samples + EXCERPT_SAMPLES / 2;
      }
      this.head.add(piece);
      this.later?.add(piece);
      this.samples += piece.length / 2;
    }
  }

  private newTally(): LevelTally {
    const limit = layoutOf(this.format).kind === 'float' ? Number.POSITIVE_INFINITY : 1;
    return new LevelTally(limit, isReal(this.format));
  }

  /** Whether the level beat its record. An unfinished cell is judged too, since this piece will then be gone. */
  private probe(piece: Float32Array): boolean {
    const { probes, samples, records } = this;
    const end = samples + piece.length / 2;
    let hasRisen = false;
    for (let upTo = samples; upTo < end; ) {
      upTo = Math.min(end, this.cellEnd);
      this.nextProbe = samples + probes.add(piece, this.nextProbe - samples, upTo - samples, STRIDE);
      const power = this.cellPower();
      const isLouder = power > FAST_RISE * records.fast || this.slowPower > SLOW_RISE * records.slow;
      hasRisen ||= isLouder && upTo > this.coveredEnd;
      if (upTo < this.cellEnd) break;
      this.slowPower += (power - this.slowPower) / SLOW_CELLS;
      if (hasRisen || upTo <= this.coveredEnd) {
        records.fast = Math.max(records.fast, power);
        records.slow = Math.max(records.slow, this.slowPower);
      }
      this.atCellStart = { count: probes.count, sumI: probes.sumI, sumQ: probes.sumQ, energy: probes.energy };
      this.cellEnd += CELL_SAMPLES;
    }
    return hasRisen;
  }

  /** Without the DC. What has not come yet counts as silence. */
  private cellPower(): number {
    const { probes, atCellStart } = this;
    const count = Math.max(1, probes.count - atCellStart.count);
    const dcEnergy = ((probes.sumI - atCellStart.sumI) ** 2 + (probes.sumQ - atCellStart.sumQ) ** 2) / count;
    return ((probes.energy - atCellStart.energy - dcEnergy) * STRIDE) / CELL_SAMPLES;
  }
}

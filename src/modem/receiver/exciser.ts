import { fftTurns } from '../../dsp/periodogram.js';
import type { SampleWindow } from '../../dsp/sample-window.js';
import type { Workspace } from '../../dsp/workspace.js';

const BLOCK = 512;
const HOP = BLOCK / 2;
/** From the sum of a block's bin powers to the power of a sample. A Hann window has a mean square of 3/8. */
const POWER_PER_BINS = 8 / (3 * BLOCK * BLOCK);
/** While the air is clean, only one block in this many samples is looked at. */
const CHECK_SAMPLES = 16 * BLOCK;
/** But so is a block whose last few samples are this much louder than the one looked at before. */
const GLANCE_SAMPLES = 32;
const LOUDER = 2;
/** A block whose middle is more uneven than this holds the edge of a burst, and its spectrum says little. */
const UNEVEN = 8;
/** Those who sent one burst will send another. */
const HOLD_SAMPLES = 2 ** 19;
/** Interference this far below what is being received does no harm. */
const HARMLESS_SHARE = 0.005;
/** Under a floor that has risen by this much, the bins' averages no longer hold. */
const FLOOR_STEP = 4;
/** Below this, float32 has no digits left to compare. */
const LEAST_FLOOR = 1e-30;

/**
 * Takes a DC spike, tones and other people's narrow bursts out of the samples, in place: each bin of half-overlapping
 * blocks that stands out is turned down. Clean samples pass untouched and at once, and few of them are looked at.
 */
export class Exciser {
  /** The samples before this are final. */
  private done = 0;
  /** Blocks are cut until here. */
  private cutUntil = 0;
  /** Whether the next hop is the first to be cut. */
  private isJoining = false;
  private nextCheck = 0;
  private checkedPower = 0;
  private floor = 0;
  /** The strongest since cutting began, as the power of a sample. */
  private interference = 0;
  /** How many of the latest blocks held nothing but tones. */
  private pureBlocks = 0;
  private readonly averages: Float32Array;
  private readonly cuts: Float32Array;
  private readonly removed: Float32Array;
  /** Where the kernels' arrays lie in the workspace. */
  private readonly at;

  constructor(
    private readonly workspace: Workspace,
    private readonly input: SampleWindow,
  ) {
    const hann = Array.from({ length: BLOCK }, (_, n) => Math.sin((Math.PI * n) / BLOCK) ** 2);
    this.averages = workspace.floats(BLOCK).fill(1);
    this.cuts = workspace.floats(BLOCK);
    this.removed = workspace.floats(2 * BLOCK);
    this.at = {
      window: workspace.floats(hann).byteOffset,
      turns: workspace.floats(fftTurns(BLOCK)).byteOffset,
      work: workspace.floats(4 * BLOCK).byteOffset,
      powers: workspace.floats(BLOCK + 8).byteOffset + 16,
      cuts: this.cuts.byteOffset,
      averages: this.averages.byteOffset,
      removed: this.removed.byteOffset,
    };
  }

  /** Works through what has been appended, and says in `input.ready` how far the samples are final. */
  advance(): void {
    const { input } = this;
    while (this.done + BLOCK <= input.end) {
      if (this.done < this.cutUntil) this.cutHop();
      else this.passBlock();
    }
    // The first block is held back, so that a recording is cleaned from its start.
    input.ready = this.done < this.cutUntil || this.done === 0 ? this.done : input.end;
  }

  private powerOf(start: number, count: number): number {
    return this.workspace.kernels.meanPower(this.input.addressOf(start), count);
  }

  private passBlock(): void {
    const start = this.done;
    this.done += BLOCK;
    const isLouder = this.powerOf(this.done - GLANCE_SAMPLES, GLANCE_SAMPLES) > LOUDER * this.checkedPower;
    if (start < this.nextCheck && !isLouder) return;
    const [before, after] = [this.powerOf(start + HOP / 2, HOP / 2), this.powerOf(start + HOP, HOP / 2)];
    this.checkedPower = Math.min(before, after);
    if (Math.max(before, after) > UNEVEN * this.checkedPower) return;
    this.nextCheck = start + CHECK_SAMPLES;
    this.interference = 0;
    if (this.inspect(start) === undefined) return;
    if (start === 0) this.done = 0;
    this.nextCheck = 0;
    this.isJoining = true;
  }

  private cutHop(): void {
    const { kernels } = this.workspace;
    const { at, done } = this;
    if (this.isJoining) {
      this.isJoining = false;
      this.removed.fill(0);
      // The block that straddles the join holds half of what is to be removed after it.
      this.addCutsOf(done - HOP);
      this.removed.copyWithin(0, BLOCK).fill(0, BLOCK);
    }
    const isHarmless = this.interference < HARMLESS_SHARE * this.powerOf(done + HOP, HOP);
    if (isHarmless) this.cutUntil = done + HOP;
    else this.addCutsOf(done);
    kernels.subtractHalf(this.input.addressOf(done), at.removed);
    // What rounding leaves of a pure tone repeats, and could pass for a preamble.
    if (!isHarmless && this.pureBlocks >= 2) this.input.view(done, HOP).fill(0);
    this.done += HOP;
  }

  private addCutsOf(start: number): void {
    const { at } = this;
    const bins = this.inspect(start);
    if (bins !== undefined) this.workspace.kernels.addCuts(at.removed, bins, at.cuts, at.work, at.turns);
  }

  /** Returns where the block's bins lie, if any of them are to be cut. */
  private inspect(start: number): number | undefined {
    const { kernels } = this.workspace;
    const { at } = this;
    const bins = kernels.windowedSpectrum(at.work, this.input.addressOf(start), at.window, at.turns, BLOCK);
    kernels.binPowers(at.powers, bins, BLOCK);
    const floor = kernels.findFloor(at.powers);
    this.pureBlocks = floor === 0 ? this.pureBlocks + 1 : 0;
    const cutPower = floor === 0 ? this.cutAll(start) : this.cutAbove(floor);
    if (!(cutPower > 0)) return undefined;
    this.interference = Math.max(this.interference, cutPower);
    this.cutUntil = start + HOLD_SAMPLES;
    return bins;
  }

  /** Both return the power that is cut. */
  private cutAll(start: number): number {
    this.cuts.fill(1);
    return this.powerOf(start, BLOCK);
  }

  private cutAbove(floor: number): number {
    if (!(floor > LEAST_FLOOR)) return 0;
    if (floor > FLOOR_STEP * this.floor) this.averages.fill(1);
    this.floor = floor;
    const { cuts, averages, powers } = this.at;
    return POWER_PER_BINS * this.workspace.kernels.chooseCuts(cuts, averages, powers, floor);
  }
}

import { joinArrays } from './arrays.js';
import { kaiser, polyphaseTable, sinc } from './filter-design.js';
import { SampleWindow } from './sample-window.js';
import { BLOCK_SAMPLES, blocksOf } from './samples.js';
import { Workspace } from './workspace.js';

/** Flat to 0.36 of the slower rate, and 70 dB down from 0.64 of it. */
const HALF_SPAN = 8;
const KAISER_BETA = 7;
/** Times are rounded to this fraction of a sample at the slower rate, which adds less than −60 dB. */
const TIME_STEPS = 1024;

/** One delayed, scaled copy of the input. */
export interface Path {
  /** In input samples; 0 or more. */
  delay: number;
  gainRe: number;
  gainIm: number;
}

const DIRECT: readonly Path[] = [{ delay: 0, gainRe: 1, gainIm: 0 }];

interface Interpolator {
  table: Float32Array;
  tapCount: number;
  phases: number;
}

function designInterpolator(decimation: number): Interpolator {
  const halfSpan = 2 * Math.ceil((HALF_SPAN * decimation) / 2);
  const phases = Math.ceil(TIME_STEPS / decimation);
  const pulse = (t: number): number =>
    (sinc(t / decimation) / decimation) * kaiser(t / halfSpan, KAISER_BETA);
  return { table: polyphaseTable(pulse, 2 * halfSpan, phases), tapCount: 2 * halfSpan, phases };
}

let fullBand: Interpolator | undefined;

/** Output n is the sum over the paths of gain × input(n·step − delay), band-limited to the slower rate. */
export class Resampler {
  private readonly workspace: Workspace;
  private readonly filter: Interpolator;
  private readonly input: SampleWindow;
  private readonly pathOutput: Float32Array;
  /** Of the paths. The direct one alone needs none. */
  private readonly sum: Float32Array | undefined;
  private readonly shortestDelay: number;
  private readonly longestDelay: number;
  private produced = 0;

  /** @param step input samples for each output sample */
  constructor(
    private readonly step: number,
    private readonly paths = DIRECT,
  ) {
    // A clock error needs no narrower filter, so simulations of many channels share one table.
    fullBand ??= designInterpolator(1);
    const filter = step < 1.02 ? fullBand : designInterpolator(step);
    this.shortestDelay = Math.min(...paths.map((path) => path.delay));
    this.longestDelay = Math.max(...paths.map((path) => path.delay));
    const history = Math.ceil(this.longestDelay) + filter.tapCount;
    const capacity = history + filter.tapCount + BLOCK_SAMPLES;
    this.workspace = new Workspace(filter.table.byteLength + 8 * capacity);
    this.filter = { ...filter, table: this.workspace.floats(filter.table) };
    this.input = new SampleWindow(this.workspace, capacity, history);
    this.pathOutput = this.workspace.floats(2 * BLOCK_SAMPLES);
    if (paths !== DIRECT) this.sum = this.workspace.floats(2 * BLOCK_SAMPLES);
  }

  push(samples: Float32Array): Float32Array {
    const outputs: Float32Array[] = [];
    for (const block of blocksOf(samples)) this.feed(block, (output) => outputs.push(output.slice()));
    return joinArrays(Float32Array, outputs);
  }

  /** The rest of the output: what the latest path and the filter still hold. */
  flush(): Float32Array {
    const held = Math.ceil(this.longestDelay - this.shortestDelay) + this.filter.tapCount;
    return this.push(new Float32Array(2 * held));
  }

  /** `push` without copies, for at most BLOCK_SAMPLES. What `take` is given is as short, and valid during the call. */
  feed(block: Float32Array, take: (output: Float32Array) => void): void {
    const { step, filter, input } = this;
    input.append(block);
    // One sample of margin keeps rounding in this division from reaching past the input.
    const ready = Math.ceil((input.end - filter.tapCount / 2 - 1 + this.shortestDelay) / step);
    while (this.produced < ready) take(this.produce(Math.min(ready - this.produced, BLOCK_SAMPLES)));
    input.releaseBefore(Math.floor(this.produced * step - this.longestDelay) - filter.tapCount / 2);
  }

  private produce(count: number): Float32Array {
    const { pathOutput, sum } = this;
    if (sum) {
      sum.fill(0, 0, 2 * count);
      for (const { delay, gainRe, gainIm } of this.paths) {
        this.interpolate(delay, count);
        this.workspace.kernels.addScaled(sum.byteOffset, pathOutput.byteOffset, count, gainRe, gainIm);
      }
    } else this.interpolate(0, count);
    this.produced += count;
    return (sum ?? pathOutput).subarray(0, 2 * count);
  }

  private interpolate(delay: number, count: number): void {
    const { step, filter, produced } = this;
    const inputTime = Math.floor(produced * step - delay);
    this.workspace.kernels.polyphase(
      this.pathOutput.byteOffset,
      produced,
      count,
      -delay,
      step,
      this.input.addressOf(inputTime - filter.tapCount / 2 + 1),
      inputTime,
      filter.table.byteOffset,
      filter.phases,
      filter.tapCount,
    );
  }
}

import { halfbandTaps } from './filter-design.js';
import { SampleWindow } from './sample-window.js';
import { BLOCK_SAMPLES } from './samples.js';
import { Workspace } from './workspace.js';

/** The kernel makes this many outputs at a time. */
const GROUP_SAMPLES = 8;

/** Halves a sample rate, at a quarter of a Resampler's cost. Output n is the filtered input at 2n. */
export class Halver {
  /** How far past sample 2n the input must reach. */
  readonly reachSamples: number;
  private readonly workspace = new Workspace();
  private readonly taps: Float32Array;
  private readonly input: SampleWindow;
  private readonly odds: Float32Array;
  private readonly output: Float32Array;
  private produced = 0;

  /** @param bandCyclesPerSample the band within ± this, below 1/4 of the input's rate, is kept flat and free of aliases */
  constructor(bandCyclesPerSample: number) {
    const { workspace } = this;
    const taps = halfbandTaps(bandCyclesPerSample);
    const reach = 2 * taps.length;
    this.reachSamples = reach;
    this.taps = workspace.floats(taps.flatMap((tap) => [tap, tap, tap, tap]));
    this.input = new SampleWindow(workspace, BLOCK_SAMPLES + 2 * reach + 2, reach);
    this.odds = workspace.floats(BLOCK_SAMPLES + 2 * (GROUP_SAMPLES + reach));
    this.output = workspace.floats(BLOCK_SAMPLES + 2 * GROUP_SAMPLES);
  }

  /** Takes at most BLOCK_SAMPLES. The result is valid until the next call. */
  push(block: Float32Array): Float32Array {
    const { input, output, taps, reachSamples, produced } = this;
    input.append(block);
    const count = Math.max(0, Math.floor((input.end - reachSamples) / 2) + 1 - produced);
    const [first, pairs] = [input.addressOf(2 * produced), reachSamples / 2];
    this.workspace.kernels.halveRate(
      output.byteOffset,
      count,
      first,
      taps.byteOffset,
      pairs,
      this.odds.byteOffset,
    );
    this.produced += count;
    input.releaseBefore(2 * this.produced - reachSamples);
    return output.subarray(0, 2 * count);
  }
}

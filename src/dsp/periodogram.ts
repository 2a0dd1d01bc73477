import { Workspace } from './workspace.js';

/** The four-term Blackman-Harris window. Its side lobes, 92 dB down, lie under any amplifier's regrowth. */
function blackmanHarris(share: number): number {
  const angle = 2 * Math.PI * share;
  return 0.35875 - 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) - 0.01168 * Math.cos(3 * angle);
}

/** For the kernels' FFT: the cosines of exp(−2πjk/size), then the sines. */
export function fftTurns(size: number): Float32Array {
  const turns = new Float32Array(2 * size);
  const quarter = size / 4;
  for (let k = 0; k <= quarter; k++) {
    const cos = Math.cos((2 * Math.PI * k) / size);
    turns[k] = turns[(size - k) % size] = cos;
    turns[2 * quarter - k] = turns[2 * quarter + k] = -cos;
  }
  // −sin(x) is cos(x + π/2).
  return turns.copyWithin(size, quarter, size).copyWithin(2 * size - quarter, 0, quarter);
}

/** The power spectrum of a segment. Bin k lies at k/size − 1/2 cycles a sample, and the bins sum to the power. */
export class Periodogram {
  private readonly workspace: Workspace;
  private readonly window: Float32Array;
  private readonly turns: Float32Array;
  private readonly input: Float32Array;
  private readonly work: Float32Array;

  /** @param size a power of two, 16 or more */
  constructor(
    readonly size: number,
    windowAt = blackmanHarris,
  ) {
    const window = new Float64Array(size).map((_, n) => windowAt(n / size));
    const scale = 1 / Math.sqrt(size * window.reduce((sum, weight) => sum + weight * weight, 0));
    this.workspace = new Workspace(36 * size);
    // Alternating signs move zero frequency to the middle.
    this.window = this.workspace.floats(window.map((weight, n) => (n & 1 ? -scale : scale) * weight));
    this.turns = this.workspace.floats(fftTurns(size));
    this.input = this.workspace.floats(2 * size);
    this.work = this.workspace.floats(4 * size);
  }

  /** Takes the `size` samples from sample `first` on. */
  transform(samples: Float32Array, first = 0): this {
    const { size, window, turns, input, work } = this;
    input.set(samples.length === 2 * size ? samples : samples.subarray(2 * first, 2 * (first + size)));
    const { kernels } = this.workspace;
    const bins = kernels.windowedSpectrum(
      work.byteOffset,
      input.byteOffset,
      window.byteOffset,
      turns.byteOffset,
      size,
    );
    kernels.binPowers(work.byteOffset, bins, size);
    return this;
  }

  /** Of the last segment taken. They are overwritten by the next. */
  get powers(): Float32Array {
    return this.work.subarray(0, this.size);
  }

  /** Adds the spectrum of the last segment taken. */
  addTo(powers: Float64Array, weight = 1): void {
    const { work, size } = this;
    for (let bin = 0; bin < size; bin++) powers[bin] += weight * work[bin];
  }

  /** Welch's mean over half-overlapping segments. All zero if there are fewer than `size` samples. */
  meanOf(samples: Float32Array): Float64Array {
    const powers = new Float64Array(this.size);
    let segments = 0;
    for (let first = 0; 2 * (first + this.size) <= samples.length; first += this.size / 2, segments++) {
      this.transform(samples, first).addTo(powers);
    }
    return powers.map((power) => power / Math.max(1, segments));
  }
}

/** A lag that the chosen ones explain but for this share would only add noise. */
const LEAST_NEW_SHARE = 0.05;

/**
 * Explains a correlation profile by a few paths, by least squares, adding one at a time (orthogonal least squares).
 * Complex values are interleaved.
 */
export class PathFit {
  readonly lags: number[] = [];
  /** The power that the chosen lags explain. */
  nats = 0;
  private readonly residual: Float64Array;
  /** How much of a path at each lag the chosen ones cannot stand in for. */
  private readonly newShares: Float64Array;
  /** A column of the Gram matrix's Cholesky factor for each chosen lag, and the profile's part along it. */
  private readonly columns: Float64Array[] = [];
  private readonly parts: number[] = [];

  /** @param response the profile of a path of gain 1, from `count` − 1 lags before it to as many after */
  constructor(
    private readonly count: number,
    private readonly response: Float64Array,
  ) {
    this.residual = new Float64Array(2 * count);
    this.newShares = new Float64Array(count);
  }

  start(profile: Float64Array): this {
    this.residual.set(profile);
    this.newShares.fill(this.response[2 * (this.count - 1)]);
    this.lags.length = 0;
    this.nats = 0;
    return this;
  }

  /** The lag that would explain most, of those that explain more than their bar; or −1. */
  strongest(barOf: (lag: number) => number): number {
    const { residual, newShares } = this;
    let best = -1;
    let bestNats = 0;
    for (let lag = 0; lag < this.count; lag++) {
      const nats = (residual[2 * lag] ** 2 + residual[2 * lag + 1] ** 2) / newShares[lag];
      if (newShares[lag] > LEAST_NEW_SHARE && nats > bestNats && nats > barOf(lag)) {
        best = lag;
        bestNats = nats;
      }
    }
    return best;
  }

  add(lag: number): void {
    const { count, residual, newShares, columns, lags } = this;
    const scale = 1 / Math.sqrt(newShares[lag]);
    const partRe = scale * residual[2 * lag];
    const partIm = scale * residual[2 * lag + 1];
    columns[lags.length] ??= new Float64Array(2 * count);
    const column = columns[lags.length];
    for (let at = 0; at < 2 * count; at += 2) {
      let re = this.response[at + 2 * (count - 1 - lag)];
      let im = this.response[at + 2 * (count - 1 - lag) + 1];
      for (let i = 0; i < lags.length; i++) {
        const earlier = columns[i];
        re -= earlier[at] * earlier[2 * lag] + earlier[at + 1] * earlier[2 * lag + 1];
        im -= earlier[at + 1] * earlier[2 * lag] - earlier[at] * earlier[2 * lag + 1];
      }
      re *= scale;
      im *= scale;
      column[at] = re;
      column[at + 1] = im;
      residual[at] -= re * partRe - im * partIm;
      residual[at + 1] -= re * partIm + im * partRe;
      newShares[at >> 1] -= re * re + im * im;
    }
    this.parts[2 * lags.length] = partRe;
    this.parts[2 * lags.length + 1] = partIm;
    lags.push(lag);
    this.nats += partRe * partRe + partIm * partIm;
  }

  /** Of the chosen lags, by back substitution. */
  gains(): { re: number; im: number }[] {
    const { lags, columns, parts } = this;
    const gains = lags.map((_, i) => ({ re: parts[2 * i], im: parts[2 * i + 1] }));
    for (let i = lags.length - 1; i >= 0; i--) {
      for (let later = i + 1; later < lags.length; later++) {
        const [re, im] = columns[i].subarray(2 * lags[later]);
        gains[i].re -= re * gains[later].re + im * gains[later].im;
        gains[i].im -= re * gains[later].im - im * gains[later].re;
      }
      gains[i].re /= columns[i][2 * lags[i]];
      gains[i].im /= columns[i][2 * lags[i]];
    }
    return gains;
  }
}

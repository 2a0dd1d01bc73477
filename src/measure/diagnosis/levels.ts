/** Powers are in units of full scale. */
export interface Levels {
  /** Without the DC. */
  power: number;
  dcPower: number;
  /** The share of I and Q values that lie at the rails: at full scale, or for floats at their largest size. */
  railShare: number;
  /** The share of the other values that lie within half of that. Clipping leaves about half there. */
  middleShare: number;
  /** The share of samples that are NaN, infinite or too large to square. */
  wildShare: number;
}

/** Frames come through even a hard limiter, so less clipping than this explains nothing. */
export const HARMFUL_RAIL_SHARE = 0.25;
/** The receiver takes a larger value for no number at all. */
export const WILD_POWER = 1e24;

/** Sums over the samples that it is shown. */
export class LevelTally {
  count = 0;
  sumI = 0;
  sumQ = 0;
  energy = 0;
  private wild = 0;
  private peak = 0;
  private atPeak = 0;
  private inMiddle = 0;

  /** @param limit the size at which the format saturates: 1, or infinity for floats */
  constructor(
    private readonly limit: number,
    private readonly isReal: boolean,
  ) {}

  /** Takes every `stride`th sample from `first` on, before `end`. Returns the one that would come next. */
  add(samples: Float32Array, first = 0, end = samples.length / 2, stride = 1): number {
    const { limit } = this;
    let { count, sumI, sumQ, energy, peak, atPeak, inMiddle } = this;
    let n = first;
    for (; n < end; n += stride) {
      const i = samples[2 * n];
      const q = samples[2 * n + 1];
      const power = i * i + q * q;
      if (!(power < WILD_POWER)) {
        this.wild++;
        continue;
      }
      count++;
      sumI += i;
      sumQ += q;
      energy += power;
      const sizeI = Math.abs(i);
      const sizeQ = Math.abs(q);
      if (sizeI >= peak || sizeQ >= peak) {
        const larger = Math.min(limit, Math.max(sizeI, sizeQ));
        if (larger > peak) atPeak = 0;
        peak = larger;
        atPeak += Number(sizeI >= peak) + Number(sizeQ >= peak);
      }
      inMiddle += Number(2 * sizeI < peak) + Number(2 * sizeQ < peak);
    }
    this.count = count;
    this.sumI = sumI;
    this.sumQ = sumQ;
    this.energy = energy;
    this.peak = peak;
    this.atPeak = atPeak;
    this.inMiddle = inMiddle;
    return n;
  }

  get levels(): Levels {
    const { limit, peak, atPeak, isReal, wild } = this;
    const count = Math.max(1, this.count);
    const values = isReal ? count : 2 * count;
    const dcPower = (this.sumI ** 2 + this.sumQ ** 2) / count ** 2;
    const power = this.energy / count - dcPower;
    const railShare = atPeak / values;
    const middleShare = Math.max(0, this.inMiddle - (isReal ? count : 0)) / Math.max(1, values - atPeak);
    // A clean signal often has its largest value too, but not as often, or with few values below it.
    const isLimited = railShare > (middleShare < 0.8 ? HARMFUL_RAIL_SHARE : 0.6);
    const hasRails = Number.isFinite(limit) ? peak === limit : isLimited && peak > 0;
    return {
      // A constant leaves only the rounding of the sums.
      power: power > 1e-9 * dcPower ? power : 0,
      dcPower,
      railShare: hasRails ? railShare : 0,
      middleShare,
      wildShare: wild / Math.max(1, this.count + wild),
    };
  }
}

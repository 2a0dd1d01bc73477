/** Standard deviations: of the first guess, and of the random change in one step. */
export interface DriftModel {
  value: number;
  rate: number;
  valueWalk: number;
  rateWalk: number;
}

export interface Drift {
  value: number;
  rate: number;
}

/** A Kalman filter for a value that drifts at a nearly steady rate. Both start at 0. */
export class DriftFilter {
  value = 0;
  /** The change of `value` in one step. */
  rate = 0;
  private valueVariance: number;
  private rateVariance: number;
  private covariance = 0;
  /** The five numbers above as they stood before each step. */
  private readonly history: number[] = [];

  constructor(private readonly model: DriftModel) {
    this.valueVariance = model.value ** 2;
    this.rateVariance = model.rate ** 2;
  }

  /** @param error what was measured, less `value` */
  correct(error: number, errorVariance: number): void {
    const valueGain = this.valueVariance / (this.valueVariance + errorVariance);
    const rateGain = this.covariance / (this.valueVariance + errorVariance);
    this.value += valueGain * error;
    this.rate += rateGain * error;
    this.rateVariance -= rateGain * this.covariance;
    this.covariance *= 1 - valueGain;
    this.valueVariance *= 1 - valueGain;
  }

  step(): void {
    this.history.push(this.value, this.rate, this.valueVariance, this.covariance, this.rateVariance);
    this.value += this.rate;
    this.valueVariance += 2 * this.covariance + this.rateVariance + this.model.valueWalk ** 2;
    this.covariance += this.rateVariance;
    this.rateVariance += this.model.rateWalk ** 2;
  }

  /** Value and rate at every step so far, given the later measurements too: Rauch, Tung and Striebel's smoother. */
  smoothed(): Drift[] {
    const drifts = new Array<Drift>(this.history.length / 5);
    let later: Drift | undefined;
    for (let step = drifts.length - 1; step >= 0; step--) {
      const [value, rate, valueVariance, covariance, rateVariance] = this.history.slice(
        5 * step,
        5 * step + 5,
      );
      const valueSurprise = later ? later.value - value - rate : 0;
      const rateSurprise = later ? later.rate - rate : 0;
      // The surprise, divided by the covariance of this step's prediction.
      const a = valueVariance + 2 * covariance + rateVariance + this.model.valueWalk ** 2;
      const b = covariance + rateVariance;
      const c = rateVariance + this.model.rateWalk ** 2;
      const byValue = (c * valueSurprise - b * rateSurprise) / (a * c - b * b);
      const byRate = (a * rateSurprise - b * valueSurprise) / (a * c - b * b);
      later = {
        value: value + (valueVariance + covariance) * byValue + covariance * byRate,
        rate: rate + b * byValue + rateVariance * byRate,
      };
      drifts[step] = later;
    }
    return drifts;
  }
}

/** Standard deviations: of the first guess, and of the random change in one step. */
export interface DriftModel {
  value: number;
  rate: number;
  valueWalk: number;
  rateWalk: number;
}

/** A Kalman filter for a value that drifts at a nearly steady rate. Both start at 0. */
export class DriftFilter {
  value = 0;
  /** The change of `value` in one step. */
  rate = 0;
  private valueVariance: number;
  private rateVariance: number;
  private covariance = 0;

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
    this.value += this.rate;
    this.valueVariance += 2 * this.covariance + this.rateVariance + this.model.valueWalk ** 2;
    this.covariance += this.rateVariance;
    this.rateVariance += this.model.rateWalk ** 2;
  }
}

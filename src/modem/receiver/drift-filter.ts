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
  valueVariance: number;
  rateVariance: number;
  covariance = 0;

  constructor(readonly model: DriftModel) {
    this.valueVariance = model.value ** 2;
    this.rateVariance = model.rate ** 2;
  }

  /** The log-likelihood of a measurement, but for a constant. */
  natsOf(measured: number, variance: number): number {
    const spread = this.valueVariance + variance;
    const error = measured - this.value;
    return -0.5 * (Math.log(spread) + (error * error) / spread);
  }

  /** An infinite variance changes nothing. */
  correct(measured: number, variance: number): void {
    const error = measured - this.value;
    const valueGain = this.valueVariance / (this.valueVariance + variance);
    const rateGain = this.covariance / (this.valueVariance + variance);
    this.value += valueGain * error;
    this.rate += rateGain * error;
    this.rateVariance -= rateGain * this.covariance;
    this.covariance *= 1 - valueGain;
    this.valueVariance *= 1 - valueGain;
  }

  step(): void {
    const { valueWalk, rateWalk } = this.model;
    this.value += this.rate;
    this.valueVariance += 2 * this.covariance + this.rateVariance + valueWalk * valueWalk;
    this.covariance += this.rateVariance;
    this.rateVariance += rateWalk * rateWalk;
  }
}

/**
 * Value and rate at every step, given the later measurements too: Rauch, Tung and Striebel's smoother.
 *
 * @param measurements a value and its variance for each step
 */
export function smoothDrift(model: DriftModel, measurements: readonly number[]): Drift[] {
  const filter = new DriftFilter(model);
  const states: Omit<DriftFilter, 'model' | 'natsOf' | 'correct' | 'step'>[] = [];
  for (let at = 0; at < measurements.length; at += 2) {
    filter.correct(measurements[at], measurements[at + 1]);
    const { value, rate, valueVariance, covariance, rateVariance } = filter;
    states.push({ value, rate, valueVariance, covariance, rateVariance });
    filter.step();
  }
  const drifts = new Array<Drift>(states.length);
  let later: Drift | undefined;
  for (let step = drifts.length - 1; step >= 0; step--) {
    const { value, rate, valueVariance, covariance, rateVariance } = states[step];
    const valueSurprise = later ? later.value - value - rate : 0;
    const rateSurprise = later ? later.rate - rate : 0;
    // The surprise, divided by the covariance of this step's prediction.
    const a = valueVariance + 2 * covariance + rateVariance + model.valueWalk ** 2;
    const b = covariance + rateVariance;
    const c = rateVariance + model.rateWalk ** 2;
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

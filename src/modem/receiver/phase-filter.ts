import { type Drift, DriftFilter, type DriftModel, smoothDrift } from './drift-filter.js';

const FIRST_GUESS = { value: 0.6, rate: 0.2 };
/** In radians and words: a steady carrier, one that drifts, and one with phase noise or fading. */
const MODELS: readonly DriftModel[] = [
  { ...FIRST_GUESS, valueWalk: 0.02, rateWalk: 0.004 },
  { ...FIRST_GUESS, valueWalk: 0.04, rateWalk: 0.02 },
  { ...FIRST_GUESS, valueWalk: 0.25, rateWalk: 0.04 },
];
/** A quicker loop lets more noise in, so each must earn its place by this much. */
const FIRST_NATS = [0, -1.5, -2];
/** No model falls further behind, so that the loop is soon quicker when the channel turns. */
const MOST_BEHIND_NATS = 6;

/** Follows the carrier's phase with a Kalman filter for each model, and goes by the one that predicts best. */
export class PhaseFilter {
  private readonly filters = MODELS.map((model) => new DriftFilter(model));
  private readonly recentNats = [...FIRST_NATS];
  private readonly totalNats = [...FIRST_NATS];
  private readonly measurements: number[] = [];
  /** At the middle of the next word. */
  next: Drift = this.filters[0];

  /** @param error what was measured, less `next.value`; its variance is infinite if nothing was */
  advance(error: number, variance: number): void {
    const { filters, recentNats, totalNats } = this;
    const measured = this.next.value + error;
    this.measurements.push(measured, variance);
    let best = 0;
    for (let i = 0; i < filters.length; i++) {
      const nats = Number.isFinite(variance) ? filters[i].natsOf(measured, variance) : 0;
      recentNats[i] += nats;
      totalNats[i] += nats;
      if (recentNats[i] > recentNats[best]) best = i;
      filters[i].correct(measured, variance);
      filters[i].step();
    }
    const least = recentNats[best] - MOST_BEHIND_NATS;
    for (let i = 0; i < filters.length; i++) recentNats[i] = Math.max(recentNats[i], least);
    this.next = filters[best];
  }

  /** At each word so far, by the model that suits all of them best. */
  smoothed(): Drift[] {
    return smoothDrift(MODELS[this.totalNats.indexOf(Math.max(...this.totalNats))], this.measurements);
  }
}

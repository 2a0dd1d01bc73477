// A space of dimension a splits into one subspace of dimension a − m and q^(a − m) of dimension m, for m ≤ a/2.
// This finds how often to make each split so that a space ends as the wanted subspaces.

export interface Split {
  dimension: number;
  part: number;
  times: number;
}

const MOST_TRIALS = 100_000;

/** A score for the final subspaces. A branch of the search ends when it can no longer reach the wanted total. */
interface Gauge {
  /** By dimension, the most that one subspace can score. It is −∞ if that cannot end as wanted subspaces. */
  best: number[];
  /** By dimension and then by m, the same after that split. */
  afterSplit: number[][];
  /** By dimension, the total of the wanted subspaces below it. */
  wantedBelow: number[];
}

function gaugeOf(q: number, wanted: readonly number[], score: (dimension: number) => number): Gauge {
  const gauge: Gauge = { best: [], afterSplit: [], wantedBelow: [0] };
  wanted.forEach((count, a) => {
    const afterSplit = Array.from({ length: (a >> 1) + 1 }, (_, m) =>
      m === 0 ? Number.NEGATIVE_INFINITY : gauge.best[a - m] + q ** (a - m) * gauge.best[m],
    );
    gauge.afterSplit.push(afterSplit);
    gauge.best.push(Math.max(count > 0 ? score(a) : Number.NEGATIVE_INFINITY, ...afterSplit));
    gauge.wantedBelow.push(gauge.wantedBelow[a] + count * score(a));
  });
  return gauge;
}

class Planner {
  private trials = 0;
  private readonly gauges: Gauge[];
  /** By dimension, the values of m that can end well. */
  private readonly parts: number[][];
  private readonly deadEnds = new Set<string>();

  constructor(
    private readonly q: number,
    private readonly wanted: readonly number[],
    order: (m: number, other: number) => number,
  ) {
    this.gauges = [...wanted.keys()]
      .filter((size) => wanted[size] > 0)
      .flatMap((size) => [
        gaugeOf(q, wanted, (a) => (a === size ? 1 : 0)),
        gaugeOf(q, wanted, (a) => (a === size ? -1 : 0)),
        gaugeOf(q, wanted, (a) => (a >= size ? q ** a - 1 : 0)),
      ]);
    this.parts = this.gauges[0].afterSplit.map((scores) =>
      [...scores.keys()].filter((m) => Number.isFinite(scores[m])).sort(order),
    );
  }

  /** `pool` counts the subspaces at hand by dimension. Those of its last dimension are settled first. */
  settle(pool: readonly number[]): Split[] | undefined {
    const a = pool.length - 1;
    if (a === 0) return [];
    const key = pool.join();
    if (pool[a] < this.wanted[a] || this.deadEnds.has(key)) return undefined;
    const plan = this.share(pool.slice(0, a), pool[a] - this.wanted[a], this.parts[a]);
    if (!plan) this.deadEnds.add(key);
    return plan;
  }

  /** Shares `spare` subspaces, of the dimension just above the pool's, among these splits. */
  private share(pool: readonly number[], spare: number, parts: readonly number[]): Split[] | undefined {
    if (spare === 0) return this.settle(pool);
    if (parts.length === 0) return undefined;
    const [a, [m, ...others]] = [pool.length, parts];
    const [least, most] = this.rangeOf(pool, spare, m, others);
    for (let times = most; times >= least && this.trials++ < MOST_TRIALS; times--) {
      const next = pool.with(a - m, pool[a - m] + times);
      next[m] += times * this.q ** (a - m);
      const plan = this.share(next, spare - times, others);
      if (plan) return [{ dimension: a, part: m, times }, ...plan];
    }
    return undefined;
  }

  /** How many of the spare subspaces may take split m, if every gauge is to reach its total. */
  private rangeOf(pool: readonly number[], spare: number, m: number, others: readonly number[]): number[] {
    const a = pool.length;
    let [least, most] = [others.length === 0 ? spare : 0, spare];
    for (const { best, afterSplit, wantedBelow } of this.gauges) {
      const scores = afterSplit[a];
      const otherwise = others.length === 0 ? scores[m] : Math.max(...others.map((other) => scores[other]));
      const pooled = pool.reduce((sum, count, size) => (count > 0 ? sum + count * best[size] : sum), 0);
      const [lack, gain] = [wantedBelow[a] - pooled - spare * otherwise, scores[m] - otherwise];
      if (gain > 0) least = Math.max(least, Math.ceil(lack / gain));
      else if (gain < 0) most = Math.min(most, Math.floor(lack / gain));
      else if (lack > 0) most = -1;
    }
    return [least, most];
  }
}

/** `wanted` counts subspaces by dimension, from 0 to that of the whole space. Larger spaces are split first. */
export function planSplits(q: number, wanted: readonly number[]): Split[] | undefined {
  const whole = wanted.map((_, a) => (a === wanted.length - 1 ? 1 : 0));
  // Where one order of the splits runs out of trials, the other seldom does.
  return (
    new Planner(q, wanted, (m, other) => other - m).settle(whole) ??
    new Planner(q, wanted, (m, other) => m - other).settle(whole)
  );
}

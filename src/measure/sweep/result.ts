// What --json prints. The same value is the state of an unfinished sweep, and what a merge reads.
import { type ErrorRate, errorRate } from '../interval.js';
import { outerOf, type Point, type SweepSettings } from './plan.js';
import { type Count, StoppingRule, type TalliedPoint, type Tally } from './stopping.js';
import { type TheoryKind, theoryOf } from './theory.js';

export const RESULT_FORMAT = 'bentwave-sweep';
export const RESULT_VERSION = 1;

/** A sweep, or one shard of it, as far as it has come. */
export interface Sweep {
  /** Of the Bentwave that ran it. */
  release: string;
  settings: SweepSettings;
  points: TalliedPoint[];
}

export interface PointResult extends Point, ErrorRate {
  /** At frame level. */
  wrongFrames?: number;
  complete: boolean;
  theory: number | null;
  theoryKind: TheoryKind | null;
  /** Absent where shards leave holes in a point. */
  tally?: Tally;
}

export type SweepResult = SweepSettings & {
  version: number;
  format: string;
  release: string;
  complete: boolean;
  points: PointResult[];
};

export interface CountedPoint extends Point, Count {
  tally?: Tally;
}

export function resultOfCounts(
  release: string,
  settings: SweepSettings,
  counted: readonly CountedPoint[],
): SweepResult {
  const points = counted.map(({ code, ebn0Db, trials, errors, wrongFrames, complete, tally, ...stored }) => {
    const outer = stored.outer ?? outerOf(settings, code);
    const theory = theoryOf(settings.level === 'frame' && outer ? { ...settings, outer } : settings, code);
    return {
      code,
      outer,
      ebn0Db,
      ...errorRate(errors, trials),
      wrongFrames: settings.level === 'frame' ? wrongFrames : undefined,
      complete,
      theory: theory?.rateAt(ebn0Db) ?? null,
      theoryKind: theory?.kind ?? null,
      tally,
    };
  });
  const complete = points.every((point) => point.complete);
  return { version: RESULT_VERSION, format: RESULT_FORMAT, release, ...settings, complete, points };
}

export function resultOf({ release, settings, points }: Sweep): SweepResult {
  const rule = new StoppingRule(settings);
  return resultOfCounts(
    release,
    settings,
    points.map((point) => ({ ...point, ...rule.count(point.tally) })),
  );
}

import { InputError } from '../../errors.js';
import {
  batchAt,
  batchTrials,
  experimentFlags,
  firstDifference,
  nameOfPoint,
  type Point,
  WHOLE,
} from './plan.js';
import { type CountedPoint, resultOfCounts, type Sweep, type SweepResult } from './result.js';
import { type Count, StoppingRule, type TalliedPoint, type Tally } from './stopping.js';

export interface ShardFile extends Sweep {
  /** As messages name it. */
  label: string;
}

export interface Merger {
  result: SweepResult;
  /** The indices of the shards that were not given. */
  missing: number[];
  unfinished: ShardFile[];
}

/** One shard's part of one point. */
interface Share {
  rule: StoppingRule;
  tally: Tally;
}

function sharedFlags({ settings }: Sweep): string[] {
  const { targetErrors, maxTrials, shard } = settings;
  const stopping = [`--errors ${targetErrors}`, `--max-trials ${maxTrials}`];
  return [...experimentFlags(settings), ...stopping, `--shard I/${shard.count}`];
}

function checkPointsIn(file: ShardFile, other: ShardFile): void {
  const fullName = (point: Point): string =>
    `${nameOfPoint(point)}${point.outer ? ` with ${point.outer}` : ''}`;
  const names = new Set(other.points.map(fullName));
  const extra = file.points.map(fullName).find((name) => !names.has(name));
  if (extra) throw new InputError(`${file.label} has ${extra}, and ${other.label} has not`);
}

function checkFit(files: readonly ShardFile[]): void {
  const [first] = files;
  const labels = new Map<number, string>();
  for (const file of files) {
    const difference = firstDifference(sharedFlags(file), sharedFlags(first));
    if (difference) throw new InputError(`${file.label} was made with ${difference} as ${first.label} was`);
    checkPointsIn(file, first);
    checkPointsIn(first, file);
    const { index, count } = file.settings.shard;
    if (labels.has(index)) {
      throw new InputError(`${labels.get(index)} and ${file.label} are both shard ${index}/${count}`);
    }
    labels.set(index, file.label);
  }
}

/** The first batch that no shard has run. */
function firstHole(shares: readonly Share[], missing: readonly number[]): number {
  return shares.reduce(
    (hole, { rule, tally }) => Math.min(hole, batchAt(rule.settings.shard, tally.batches)),
    missing.length > 0 ? missing[0] - 1 : Number.POSITIVE_INFINITY,
  );
}

/** The tally of an unsharded run, or undefined if a hole comes before its end. */
function joinTallies(whole: StoppingRule, shares: readonly Share[], hole: number): Tally | undefined {
  const size = batchTrials(whole.settings);
  const inOrder = (list: 'errorTrials' | 'wrongTrials'): number[] =>
    shares.flatMap(({ tally }) => tally[list]).sort((a, b) => a - b);
  const listed = inOrder('errorTrials');
  const lastNeeded = listed[whole.errorQuota - 1] ?? Number.POSITIVE_INFINITY;
  const batches = Math.min(whole.mostBatches, Math.floor(lastNeeded / size) + 1);
  if (hole < batches) return undefined;
  const firstKept = whole.settings.targetErrors > 0 ? 0 : size * (batches - 1);
  const earlier = listed.filter((trial) => trial < firstKept).length;
  return {
    batches,
    earlierErrors: shares.reduce((sum, { tally }) => sum + tally.earlierErrors, earlier),
    errorTrials: listed.slice(earlier).filter((trial) => trial < size * batches),
    wrongTrials: inOrder('wrongTrials').filter((trial) => trial < size * batches),
  };
}

/** All that the shards have counted: a fair estimate, but not the numbers of the whole. */
function pooledCount(shares: readonly Share[]): Count {
  const counts = shares.map(({ rule, tally }) => rule.count(tally));
  const sum = (field: 'trials' | 'errors' | 'wrongFrames'): number =>
    counts.reduce((total, count) => total + count[field], 0);
  return { trials: sum('trials'), errors: sum('errors'), wrongFrames: sum('wrongFrames'), complete: false };
}

/** Takes at least one file. A complete point has exactly the numbers of an unsharded run. */
export function mergeShards(files: readonly ShardFile[]): Merger {
  checkFit(files);
  const [{ release, settings, points }] = files;
  const whole = new StoppingRule({ ...settings, shard: WHOLE });
  const given = new Set(files.map((file) => file.settings.shard.index));
  const missing = Array.from({ length: settings.shard.count }, (_, i) => i + 1).filter((i) => !given.has(i));
  const rules = files.map((file) => new StoppingRule(file.settings));
  const sharesOf = new Map(points.map((point): [string, Share[]] => [nameOfPoint(point), []]));
  files.forEach((file, i) => {
    for (const point of file.points)
      sharesOf.get(nameOfPoint(point))?.push({ rule: rules[i], tally: point.tally });
  });

  const join = (point: TalliedPoint): CountedPoint => {
    const shares = sharesOf.get(nameOfPoint(point)) ?? [];
    const tally =
      settings.shard.count === 1 ? point.tally : joinTallies(whole, shares, firstHole(shares, missing));
    return { ...point, ...(tally ? whole.count(tally) : pooledCount(shares)), tally };
  };
  return {
    result: resultOfCounts(release, whole.settings, points.map(join)),
    missing,
    unfinished: files.filter((file, i) => file.points.some(({ tally }) => !rules[i].isFinished(tally))),
  };
}

// Where a sweep keeps its work, and which earlier work it takes up.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, realpathSync, rmSync, statSync } from 'node:fs';
import { InputError, quote } from '../errors.js';
import { VERSION } from '../files/package.js';
import { causeOf } from '../files/system-error.js';
import type { ShardFile } from '../measure/sweep/merge.js';
import {
  experimentFlags,
  firstDifference,
  nameOfPoint,
  outerOf,
  type Point,
  type SweepSettings,
} from '../measure/sweep/plan.js';
import type { Sweep } from '../measure/sweep/result.js';
import { emptyTally, StoppingRule, type TalliedPoint } from '../measure/sweep/stopping.js';
import { peekSweep, readSweep, writeSweep } from './files.js';

/** Sweeps that agree in these can use each other's tallies. */
function tallyFlags(settings: SweepSettings): string[] {
  const { shard, targetErrors } = settings;
  return [
    ...experimentFlags(settings),
    shard.count > 1 ? `--shard ${shard.index}/${shard.count}` : 'no --shard',
    targetErrors > 0 ? 'a target of errors' : '--errors 0',
  ];
}

function obstacleTo(rule: StoppingRule, earlier: Sweep): string | undefined {
  const difference = firstDifference(tallyFlags(earlier.settings), tallyFlags(rule.settings));
  if (difference) return `was made with ${difference}`;
  const other = earlier.points.find(({ code, outer }) => outer && outer !== outerOf(rule.settings, code));
  if (other) return `sent ${other.code} with ${other.outer}, which is no longer its default --outer`;
  const beyond = earlier.points.find(({ tally }) => !rule.canCount(tally));
  return beyond && `has counted ${nameOfPoint(beyond)} beyond --max-trials ${rule.settings.maxTrials}`;
}

/** Undefined if there is nothing in the file to keep. Even `force` does not give up another sweep's work. */
async function readOwn(path: string, rule: StoppingRule, force: boolean): Promise<ShardFile | undefined> {
  if (!existsSync(path)) return undefined;
  const stats = statSync(path);
  if (!stats.isFile()) throw new InputError(`the state must be a plain file, and ${quote(path)} is not`);
  if (stats.size === 0) return undefined;
  const earlier = await readSweep(path).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    if (!force) throw new InputError(`${error.message}; name another --state, or add --force to replace it`);
    return undefined;
  });
  const obstacle = earlier && obstacleTo(rule, earlier);
  if (obstacle) throw new InputError(`${quote(path)} ${obstacle}; name another --state, or remove it`);
  return earlier;
}

/** The usable states in the current folder whose names begin with `family`. */
async function readFamily(family: string, rule: StoppingRule): Promise<Map<string, ShardFile>> {
  const found = new Map<string, ShardFile>();
  let names: string[] = [];
  try {
    names = readdirSync('.').filter((name) => name.startsWith(family) && name.endsWith('.json'));
  } catch {
    // A folder that cannot be listed offers no work.
  }
  for (const name of names) {
    const earlier = await readOwn(name, rule, false).catch(() => undefined);
    if (earlier) found.set(name, earlier);
  }
  return found;
}

function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 8);
}

export class SweepState {
  /** The points that were asked for, each with the longest tally found. */
  readonly points: TalliedPoint[];
  /** The files that gave a tally. */
  readonly sources: ShardFile[];

  private constructor(
    readonly path: string,
    private readonly settings: SweepSettings,
    points: readonly Point[],
    private readonly earlier: ReadonlyMap<string, ShardFile>,
  ) {
    const planned = new Map(points.map((point) => [nameOfPoint(point), { ...point, tally: emptyTally() }]));
    const sources = new Map<string, ShardFile>();
    for (const file of earlier.values()) {
      for (const { tally, ...point } of file.points) {
        const own = planned.get(nameOfPoint(point));
        if (!own || own.tally.batches >= tally.batches) continue;
        own.tally = tally;
        sources.set(nameOfPoint(point), file);
      }
    }
    this.points = [...planned.values()];
    this.sources = [...new Set(sources.values())];
  }

  /** In a file that the user names. It is written at once, so that a wrong name shows before any work. */
  static async named(
    path: string,
    settings: SweepSettings,
    points: readonly Point[],
    force: boolean,
  ): Promise<SweepState> {
    const earlier = await readOwn(path, new StoppingRule(settings), force);
    const state = new SweepState(path, settings, points, new Map(earlier && [[path, earlier]]));
    const problem = state.save();
    if (problem) throw new InputError(problem);
    return state;
  }

  /**
   * In the current folder. Each plan has its own file, so that sweeps can run side by side. The first half of the
   * name is common to those that can share work.
   */
  static async unnamed(
    settings: SweepSettings,
    points: readonly Point[],
    force: boolean,
  ): Promise<SweepState> {
    const rule = new StoppingRule(settings);
    const family = `bentwave-sweep-${digestOf(tallyFlags(settings))}-`;
    const path = `${family}${digestOf([settings.targetErrors, settings.maxTrials, points])}.json`;
    // Only to refuse a stranger's file of this name.
    await readOwn(path, rule, force);
    return new SweepState(path, settings, points, await readFamily(family, rule));
  }

  get sweep(): Sweep {
    return { release: VERSION, settings: this.settings, points: this.points };
  }

  /** Returns what went wrong, if anything. */
  save(): string | undefined {
    try {
      // Renaming would replace a link instead of its file.
      const target = existsSync(this.path) ? realpathSync(this.path) : this.path;
      writeSweep(target, { ...this.sweep, points: this.joinedWithFile() });
      return undefined;
    } catch (error) {
      return `cannot write ${quote(this.path)}: ${causeOf(error)}`;
    }
  }

  /** The file may hold other points, or more of these from a run beside this one. They stay in it. */
  private joinedWithFile(): TalliedPoint[] {
    const stored = peekSweep(this.path);
    const kept = stored && !obstacleTo(new StoppingRule(this.settings), stored) ? stored.points : [];
    const longest = new Map<string, TalliedPoint>();
    for (const point of [...this.points, ...kept]) {
      const rival = longest.get(nameOfPoint(point));
      if (!rival || point.tally.batches > rival.tally.batches) longest.set(nameOfPoint(point), point);
    }
    return [...longest.values()];
  }

  /** Removes the files of smaller sweeps, all of whose work is in this finished one, and its own unless `keep`. */
  tidy(keep: boolean): void {
    const names = new Set(this.points.map(nameOfPoint));
    const isCovered = ({ settings, points }: Sweep): boolean =>
      settings.maxTrials <= this.settings.maxTrials &&
      settings.targetErrors <= this.settings.targetErrors &&
      points.every((point) => names.has(nameOfPoint(point)));
    const covered = [...this.earlier].filter(([path, sweep]) => path !== this.path && isCovered(sweep));
    for (const path of [...covered.map(([name]) => name), ...(keep ? [] : [this.path])]) {
      try {
        rmSync(path, { force: true });
      } catch {
        // A state that stays only makes the next run quicker.
      }
    }
  }
}

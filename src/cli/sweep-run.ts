import { availableParallelism } from 'node:os';
import { InputError, quote } from '../errors.js';
import { checkOutputs } from '../files/output-checks.js';
import { nameOfPoint } from '../measure/sweep/plan.js';
import { resultOf } from '../measure/sweep/result.js';
import { Schedule } from '../measure/sweep/schedule.js';
import { StoppingRule, type TalliedPoint } from '../measure/sweep/stopping.js';
import { runSchedule } from '../sweep/pool.js';
import { SweepState } from '../sweep/state.js';
import { EXIT } from './command.js';
import { stopOnInterrupt } from './interrupt.js';
import { counted } from './numbers.js';
import { checkReportFiles, writeReport } from './report-files.js';
import { planOf, type SweepFlags } from './sweep-flags.js';
import { sweepReport, warnOfReleases } from './sweep-report.js';
import { say, showProgress } from './terminal.js';

const TICK_MS = 110;
/** Saves grow rarer as a run grows long, to spare a cluster's shared disk. */
const SAVE_MS = { least: 2000, most: 30_000, shareOfRun: 0.1 };

function openState(flags: SweepFlags): Promise<SweepState> {
  const { settings, points } = planOf(flags);
  const { state, csv, svg, json, force = false } = flags;
  checkReportFiles(flags);
  if (state === undefined) return SweepState.unnamed(settings, points, force);
  if (state === '-') throw new InputError('--state must be a file, because it is read again');
  // Whether the state may be replaced depends on what it holds, so this only keeps the outputs apart.
  const outputs = [csv, svg, json ? '-' : undefined, state].filter((path) => path !== undefined);
  checkOutputs(outputs, [], true);
  return SweepState.named(state, settings, points, force);
}

function describePoint({ rule }: Schedule, point: TalliedPoint): string {
  const { errors, trials } = rule.count(point.tally);
  return `${nameOfPoint(point)}: ${counted(errors, 'error')} in ${counted(trials, rule.settings.level)}`;
}

function announceResumption(state: SweepState, { rule, points, unfinished }: Schedule): void {
  if (state.sources.length === 0) return;
  const trials = points.reduce((sum, { tally }) => sum + rule.count(tally).trials, 0);
  const done = `${points.length - unfinished.length} of ${counted(points.length, 'point')}`;
  const files = state.sources.map(({ label }) => label).join(', ');
  say(`Resuming from ${files}: ${counted(trials, rule.settings.level)} counted, ${done} finished.`);
  warnOfReleases([state.sweep, ...state.sources]);
}

/** The share shown is of the point in hand, because the time that the later ones need is not known. */
function showPoint(schedule: Schedule): void {
  const { rule, points } = schedule;
  const [point] = schedule.unfinished;
  if (!point) return;
  const { errors, trials } = rule.count(point.tally);
  const place = `point ${points.indexOf(point) + 1} of ${points.length}`;
  const share = Math.max(errors / rule.errorQuota, trials / rule.trialQuota);
  showProgress(share, 1, () => `${place}, ${describePoint(schedule, point)}`);
}

/** Returns what to call often. A sweep that cannot save goes on, since it may well finish. */
function saverFor(state: SweepState): () => void {
  const startMs = performance.now();
  let dueMs = SAVE_MS.least;
  let warned = false;
  return () => {
    if (performance.now() - startMs < dueMs) return;
    const problem = state.save();
    if (problem && !warned) say(`Going on, but unable to resume later: ${problem}`);
    warned ||= problem !== undefined;
    const runMs = performance.now() - startMs;
    dueMs = runMs + Math.min(SAVE_MS.most, Math.max(SAVE_MS.least, SAVE_MS.shareOfRun * runMs));
  };
}

async function work(state: SweepState, schedule: Schedule, workers: number): Promise<void> {
  const stop = stopOnInterrupt();
  const saveIfDue = saverFor(state);
  const ticker = setInterval(() => {
    showPoint(schedule);
    saveIfDue();
  }, TICK_MS);
  try {
    await runSchedule(schedule, workers, stop, (point) => {
      if (!process.stderr.isTTY) say(describePoint(schedule, point));
    });
  } finally {
    clearInterval(ticker);
  }
}

/** Returns whether it was saved. */
function saveOrComplain(state: SweepState): boolean {
  const problem = state.save();
  if (problem) {
    say(`bentwave: the work is not saved: ${problem}`);
    process.exitCode = EXIT.lost;
  }
  return !problem;
}

async function reportInterrupted(flags: SweepFlags, state: SweepState): Promise<void> {
  const saved = saveOrComplain(state);
  // Files of partial figures would stop the same command from running again.
  const now = (path?: string): string | undefined => (path === '-' || !saved ? path : undefined);
  const outputs = { ...flags, csv: now(flags.csv), svg: now(flags.svg) };
  await writeReport(outputs, sweepReport(resultOf(state.sweep)));
  const later = outputs.csv !== flags.csv || outputs.svg !== flags.svg ? ' and write the files' : '';
  if (saved) say(`Interrupted. The work is in ${quote(state.path)}; run the same command to go on${later}.`);
  process.exitCode = EXIT.lost;
}

async function reportFinished(flags: SweepFlags, state: SweepState): Promise<void> {
  // A table cannot be merged, so a shard that prints no JSON leaves its state.
  const forMerge = state.sweep.settings.shard.count > 1 && !flags.json;
  const keep = forMerge || flags.state !== undefined;
  const saved = keep && saveOrComplain(state);
  await writeReport(flags, sweepReport(resultOf(state.sweep)));
  if (saved === keep) state.tidy(keep);
  if (saved && forMerge) say(`This shard is in ${quote(state.path)}, for \`bentwave sweep merge\`.`);
}

export async function runSweep(flags: SweepFlags): Promise<void> {
  const state = await openState(flags);
  const schedule = new Schedule(new StoppingRule(state.sweep.settings), state.points);
  announceResumption(state, schedule);
  try {
    await work(state, schedule, flags.workers ?? availableParallelism());
    await (schedule.unfinished.length > 0 ? reportInterrupted : reportFinished)(flags, state);
  } catch (error) {
    if (saveOrComplain(state)) say(`The work so far is in ${quote(state.path)}.`);
    throw error;
  }
}

import type { CodeName } from '../../codes/registry.js';
import { ascending } from '../../dsp/arrays.js';
import { shapeOf } from '../../modem/body.js';
import type { OuterChoice, OuterName } from '../../modem/outer.js';
import type { WaveformName } from '../../modem/waveforms.js';
import type { DriveOptions } from '../amplifier/drive.js';

export const LEVELS = ['word', 'frame'] as const;
export type Level = (typeof LEVELS)[number];

/** Up to its target, a point keeps the place of every error. */
export const MOST_TARGET_ERRORS = 100_000;
export const MOST_TRIALS = 1e12;
export const MOST_SHARDS = 100_000;

export interface FrameLink extends DriveOptions {
  /** Null for each code's default. */
  outer: OuterChoice | null;
  waveform: WaveformName;
  frameBytes: number;
  samplesPerChip: number;
}

/** With the point and the trial's number, this decides the outcome of a trial. */
export type Experiment = { seed: number } & ({ level: 'word' } | ({ level: 'frame' } & FrameLink));

/** Takes batches `index` − 1, `index` − 1 + `count`, … of every point. */
export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

export type SweepSettings = Experiment & {
  /** 0 for none. */
  targetErrors: number;
  maxTrials: number;
  shard: Shard;
};

export interface Point {
  code: CodeName;
  ebn0Db: number;
  /** At frame level, in a result: what was sent. Another release may have another default. */
  outer?: OuterName;
}

/** What this release sends. Undefined at word level. */
export function outerOf(experiment: Experiment, code: CodeName): OuterName | undefined {
  if (experiment.level === 'word') return undefined;
  return shapeOf(code, experiment.outer ?? undefined, experiment.frameBytes).outer;
}

export function nameOfPoint({ code, ebn0Db }: Point): string {
  return `${code} at ${ebn0Db} dB`;
}

export function pointsOf(codes: readonly CodeName[], ebn0sDb: readonly number[]): Point[] {
  return [...new Set(codes)].flatMap((code) => ascending(ebn0sDb).map((ebn0Db) => ({ code, ebn0Db })));
}

/** Stored results number their trials by this, so it cannot change within a version of the format. */
export function batchTrials(experiment: Experiment): number {
  if (experiment.level === 'word') return 256;
  return Math.max(1, Math.min(16, Math.floor(2048 / (experiment.frameBytes * experiment.samplesPerChip))));
}

/** The number, in the whole sweep, of the batch that a shard takes at its turn. Both count from 0. */
export function batchAt({ index, count }: Shard, turn: number): number {
  return index - 1 + count * turn;
}

/** How many of the trials before number `end` fall to the shard. */
export function trialsBefore(settings: SweepSettings, end: number): number {
  const size = batchTrials(settings);
  const round = size * settings.shard.count;
  const intoOwnBatch = (end % round) - size * batchAt(settings.shard, 0);
  return size * Math.floor(end / round) + Math.max(0, Math.min(size, intoOwnBatch));
}

/** The settings that trials depend on, as the flags that choose them. */
export function experimentFlags(experiment: Experiment): string[] {
  const flags = [`--level ${experiment.level}`, `--seed ${experiment.seed}`];
  if (experiment.level === 'word') return flags;
  const { outer, waveform, frameBytes, samplesPerChip, amplifier, backOffDb, smoothness } = experiment;
  return [
    ...flags,
    outer ? `--outer ${outer}` : 'the default --outer',
    `--waveform ${waveform}`,
    `--frame-bytes ${frameBytes}`,
    amplifier ? `--amplifier ${amplifier}` : 'no --amplifier',
    `--back-off ${backOffDb}`,
    `--smoothness ${smoothness}`,
    `--sps ${samplesPerChip}`,
  ];
}

/** The first place where two lists of flags differ, as "X, not Y". */
export function firstDifference(found: readonly string[], wanted: readonly string[]): string | undefined {
  const at = found.findIndex((flag, i) => flag !== wanted[i]);
  return at < 0 ? undefined : `${found[at]}, not ${wanted[at]}`;
}

// Reads a result back. Only its settings and tallies are taken; the rest is computed again.
import { z } from 'zod';
import { codeNameSchema } from '../../codes/registry.js';
import { InputError, printable, quote } from '../../errors.js';
import { TRANSMIT_FIELDS } from '../../modem/options.js';
import { type OuterName, outerSchema } from '../../modem/outer.js';
import { seedSchema, wholeNumberFrom } from '../../options.js';
import { DRIVE_FIELDS } from '../amplifier/drive.js';
import { LOOPBACK_FIELDS } from '../loopback.js';
import {
  batchAt,
  batchTrials,
  LEVELS,
  MOST_SHARDS,
  MOST_TARGET_ERRORS,
  MOST_TRIALS,
  nameOfPoint,
  type SweepSettings,
} from './plan.js';
import { RESULT_FORMAT, RESULT_VERSION, type Sweep } from './result.js';
import { StoppingRule, type Tally } from './stopping.js';

const AN_OBJECT = { error: 'an object' };
const A_LIST = { error: 'a list' };
const count = wholeNumberFrom(0, 2 * MOST_TRIALS);
const trialList = z.array(count, A_LIST);

const shardSchema = z
  .object({ index: wholeNumberFrom(1, MOST_SHARDS), count: wholeNumberFrom(1, MOST_SHARDS) }, AN_OBJECT)
  .refine((shard) => shard.index <= shard.count, { error: 'an index that is at most its count' });

const tallySchema = z.object(
  { batches: count, earlierErrors: count, errorTrials: trialList, wrongTrials: trialList },
  { error: "an object, which a merge of unfinished shards lacks; use the shards' own files" },
);

const pointSchema = z.object(
  {
    code: codeNameSchema,
    outer: outerSchema
      .refine((outer): outer is OuterName => outer !== 'rs', {
        error: 'a code as a header names it, such as rs:16',
      })
      .optional(),
    ebn0Db: LOOPBACK_FIELDS.ebn0Db.unwrap(),
    trials: count,
    errors: count,
    tally: tallySchema,
  },
  AN_OBJECT,
);

const LINK_FIELDS = {
  // A result without this field was made without an outer code.
  outer: TRANSMIT_FIELDS.outer.unwrap().nullable().default('none'),
  waveform: TRANSMIT_FIELDS.waveform.unwrap(),
  frameBytes: TRANSMIT_FIELDS.frameBytes.unwrap(),
  samplesPerChip: TRANSMIT_FIELDS.samplesPerChip.unwrap(),
  ...DRIVE_FIELDS,
};

const COMMON_FIELDS = {
  version: z.unknown(),
  format: z.unknown(),
  release: z.string({ error: 'text' }),
  targetErrors: wholeNumberFrom(0, MOST_TARGET_ERRORS),
  maxTrials: wholeNumberFrom(1, MOST_TRIALS),
  shard: shardSchema,
  complete: z.boolean({ error: 'true or false' }),
  points: z.array(pointSchema, { error: 'a list of points' }).min(1),
};

// Strict, because a setting that this release does not know would change what the numbers mean.
const resultSchema = z.discriminatedUnion(
  'level',
  [
    z.strictObject({ level: z.literal('word'), seed: seedSchema, ...COMMON_FIELDS }),
    z.strictObject({ level: z.literal('frame'), seed: seedSchema, ...LINK_FIELDS, ...COMMON_FIELDS }),
  ],
  { error: `one of ${LEVELS.join(', ')}` },
);

function complaintOf(issue: z.core.$ZodIssue): string {
  return issue.code === 'unrecognized_keys'
    ? `this release does not know its setting ${quote(issue.keys[0])}`
    : `${issue.path.join('.')} must be ${issue.message}`;
}

/** Whether the shard's first batches could have given this tally. */
function isPossible(settings: SweepSettings, tally: Tally): boolean {
  const { shard, targetErrors } = settings;
  const size = batchTrials(settings);
  const wasRun = (trial: number): boolean => {
    const turn = (Math.floor(trial / size) - batchAt(shard, 0)) / shard.count;
    return Number.isInteger(turn) && turn < tally.batches;
  };
  const inOrder = (trials: number[]): boolean =>
    trials.every((trial, i) => wasRun(trial) && (i === 0 || trial > trials[i - 1]));
  const mostEarlier = targetErrors > 0 ? 0 : size * Math.max(0, tally.batches - 1);
  return inOrder(tally.errorTrials) && inOrder(tally.wrongTrials) && tally.earlierErrors <= mostEarlier;
}

/** `label` names the file in a complaint. */
export function parseSweep(value: unknown, label: string): Sweep {
  const head = (value ?? {}) as Record<string, unknown>;
  if (head.format !== RESULT_FORMAT) throw new InputError(`${label} is not the result or state of a sweep`);
  if (head.version !== RESULT_VERSION) {
    throw new InputError(
      `${label} has version ${quote(head.version)}, and this release reads version ${RESULT_VERSION}`,
    );
  }
  const parsed = resultSchema.safeParse(value);
  if (!parsed.success) throw new InputError(`cannot use ${label}: ${complaintOf(parsed.error.issues[0])}`);
  const { version, format, complete, release, points, ...settings } = parsed.data;
  const rule = new StoppingRule(settings);
  const names = new Set<string>();
  for (const { tally, ...point } of points) {
    const name = nameOfPoint(point);
    const { trials, errors } = rule.count(tally);
    if (names.has(name)) throw new InputError(`cannot use ${label}: it has ${name} twice`);
    names.add(name);
    const agrees = trials === point.trials && errors === point.errors;
    if (!agrees || !isPossible(settings, tally) || !rule.canCount(tally)) {
      throw new InputError(`cannot use ${label}: the counts of ${name} contradict each other`);
    }
  }
  return {
    release: printable(release),
    settings,
    points: points.map(({ code, outer, ebn0Db, tally }) => ({ code, outer, ebn0Db, tally })),
  };
}

// Scheduling, resuming and merging, on made-up trials whose outcome a plain loop can count.
import { describe, expect, test } from 'vitest';
import { drawOf, Random } from '../../src/dsp/random.js';
import { mergeShards } from '../../src/measure/sweep/merge.js';
import { WHOLE } from '../../src/measure/sweep/plan.js';
import { resultOf } from '../../src/measure/sweep/result.js';
import { Schedule } from '../../src/measure/sweep/schedule.js';
import { emptyTally, StoppingRule, shardQuota } from '../../src/measure/sweep/stopping.js';
import { parseSweep } from '../../src/measure/sweep/stored.js';
import { range } from '../support/signals.js';

const BATCH = 16;
const LINK = { level: 'frame', seed: 1, waveform: 'gmsk', frameBytes: 64, samplesPerChip: 2 };
const RATES = [1, 0.3, 0.02, 0.004, 0];
const fails = (point, trial) => drawOf(point, trial) < RATES[point] * 2 ** 32;
const isWrong = (point, trial) => fails(point, trial) && trial % 5 === 0;

function countPlainly(point, { targetErrors, maxTrials }) {
  const count = { trials: 0, errors: 0, wrongFrames: 0, complete: true };
  for (; count.trials < maxTrials && count.errors < (targetErrors || Infinity); count.trials++) {
    count.errors += fails(point, count.trials);
    count.wrongFrames += isWrong(point, count.trials);
  }
  return count;
}

function answer({ point, batches }, random) {
  const failures = batches.map((batch) => {
    const trials = range(BATCH).map((i) => BATCH * batch + i);
    return {
      errorTrials: trials.filter((trial) => fails(point.ebn0Db, trial)),
      wrongTrials: trials.filter((trial) => isWrong(point.ebn0Db, trial)),
    };
  });
  return { failures, elapsedMs: random.between(0, 60) };
}

/** Tasks come back in any order. The sweep is returned as a file would give it back. */
function run(stopping, { workers = 1, tasks = Infinity, from } = {}) {
  const settings = { ...LINK, shard: WHOLE, ...stopping };
  const points =
    from?.points ?? RATES.map((_, ebn0Db) => ({ code: 'bent-128', ebn0Db, tally: emptyTally() }));
  const schedule = new Schedule(new StoppingRule(settings), points);
  const random = new Random(workers);
  let open = range(workers).map(() => schedule.next());
  for (let done = 0; done < tasks && schedule.unfinished.length > 0; done++) {
    open = open.filter(Boolean);
    const at = random.uint32() % open.length;
    open[at].settle(answer(open[at].task, random));
    open[at] = schedule.next();
  }
  const label = `shard ${settings.shard.index}`;
  const stored = JSON.parse(JSON.stringify(resultOf({ release: '1', settings, points })));
  return { ...parseSweep(stored, label), label };
}

const shardsOf = (stopping, count) =>
  range(count).map((i) => run({ ...stopping, shard: { index: i + 1, count } }, { workers: 3 }));

describe.each([
  { targetErrors: 100, maxTrials: 9001 },
  { targetErrors: 1, maxTrials: 160 },
  { targetErrors: 100, maxTrials: 21 },
  { targetErrors: 0, maxTrials: 1003 },
])('%j', (stopping) => {
  const whole = resultOf(run(stopping));

  test('stops at the very trial', () => {
    expect(whole.points).toMatchObject(RATES.map((_, point) => countPlainly(point, stopping)));
  });

  test('is the same on many workers, after interruptions, and from a smaller sweep', () => {
    expect(resultOf(run(stopping, { workers: 7 }))).toEqual(whole);
    let from = run({ targetErrors: Math.ceil(stopping.targetErrors / 2), maxTrials: 19 });
    for (const tasks of [1, 5, 20, Infinity]) from = run(stopping, { workers: 4, tasks, from });
    expect(resultOf(from)).toEqual(whole);
  });

  test.each([2, 11])('is the same from %i shards in any order', (count) => {
    const merger = mergeShards(shardsOf(stopping, count).reverse());
    expect(merger).toEqual({ result: whole, missing: [], unfinished: [] });
  });
});

const STOPPING = { targetErrors: 100, maxTrials: 9001 };

test('a lower target is cut from the work of a higher one', () => {
  const lower = { targetErrors: 7, maxTrials: 500 };
  const { points } = resultOf(run(lower, { from: run(STOPPING), tasks: 0 }));
  expect(points).toMatchObject(RATES.map((_, point) => countPlainly(point, lower)));
});

test('without a target, shards split the trials with none to spare, and keep no long lists', () => {
  const firsts = shardsOf({ targetErrors: 0, maxTrials: 1003 }, 4).map((shard) => resultOf(shard).points[0]);
  expect(firsts.map(({ trials }) => trials)).toEqual([256, 256, 251, 240]);
  expect(firsts.map(({ tally }) => tally.errorTrials.length)).toEqual([16, 16, 16, 16]);
});

test("the quota of a shard is that of SciPy's binomial tail", () => {
  const table = [
    [100, 2, 76],
    [100, 8, 35],
    [100, 1000, 7],
    [10, 2, 10],
    [1, 5, 1],
    [100_000, 16, 6691],
  ];
  for (const [target, shards, quota] of table) expect(shardQuota(target, shards)).toBe(quota);
});

test('a missing or unfinished shard is named, and leaves its points incomplete', () => {
  const [first, , third] = shardsOf(STOPPING, 3);
  const completeness = ({ result }) => [result.complete, ...result.points.map(({ complete }) => complete)];
  const without = mergeShards([first, third]);
  expect(without.missing).toEqual([2]);
  expect(completeness(without)).toEqual([false, false, false, false, false, false]);
  expect(without.result.points[4].trials).toBe((188 + 187) * BATCH);

  const cut = run({ ...STOPPING, shard: { index: 2, count: 3 } }, { tasks: 20 });
  const early = mergeShards([first, cut, third]);
  expect(early.unfinished).toEqual([cut]);
  expect(completeness(early)).toEqual([false, true, true, false, false, false]);
});

test('finished shards that fall short of the whole do not pass as complete', () => {
  const [first, second] = shardsOf(STOPPING, 2);
  const errorTrials = range(shardQuota(100, 2)).map((i) => 2 * BATCH * i);
  first.points[4].tally = { ...emptyTally(), batches: errorTrials.length, errorTrials };
  expect(mergeShards([first, second])).toMatchObject({ result: { complete: false }, unfinished: [] });
});

test('shards that do not belong together are refused', () => {
  const [first, second] = shardsOf({ targetErrors: 5, maxTrials: 50 }, 2);
  const changed = (settings) => ({ ...second, settings: { ...second.settings, ...settings } });
  for (const [other, message] of [
    [first, 'shard 1 and shard 1 are both shard 1/2'],
    [changed({ seed: 2 }), 'shard 2 was made with --seed 2, not --seed 1'],
    [changed({ amplifier: 'saleh' }), '--amplifier saleh, not no --amplifier'],
    [changed({ maxTrials: 51 }), '--max-trials 51, not --max-trials 50'],
    [changed({ shard: { index: 2, count: 3 } }), '--shard I/3, not --shard I/2'],
    [
      { ...second, points: second.points.slice(1) },
      /shard 1 has bent-128 at 0 dB with rs:\d+, and shard 2 has not/,
    ],
  ]) {
    expect(() => mergeShards([first, other])).toThrow(message);
  }
});

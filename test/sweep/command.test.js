import { lstatSync, readdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseRanges } from '../../src/cli/ranges.js';
import { sweepCommand } from '../../src/cli/sweep.js';
import { planOf } from '../../src/cli/sweep-flags.js';
import { numberFrom } from '../../src/options.js';
import { SweepState } from '../../src/sweep/state.js';
import { until } from '../support/background.js';
import { scratchFolder } from '../support/command.js';

test.each([
  ['0:0.7:0.1', [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]],
  ['-0.9:0.1:0.3', [-0.9, -0.6, -0.3, 0]],
  ['3:1:1', [3, 2, 1]],
  ['−2, 1:2:1,-0', [-2, 1, 2, 0]],
])('--ebn0 %s', (text, values) => expect(parseRanges('--ebn0', numberFrom(-9, 9), text)).toEqual(values));

test('an amplifier raises the samples a chip, and its defaults are written out', () => {
  const expected = { samplesPerChip: 8, backOffDb: 0, smoothness: 2, frameBytes: 64 };
  expect(planOf({ level: 'frame', amplifier: 'rapp' }).settings).toMatchObject(expected);
});

test.each([
  ['--code bent-128,bent-7', /--code must be one of .*not 'bent-7'/],
  ['--ebn0 1:5', /FROM:TO:STEP/],
  ['--ebn0 1:5:0', /a step that is not 0/],
  ['--ebn0 0:100:1e-9', /more than 1000 values/],
  ['--ebn0 1,', /--ebn0 must be a number/],
  ['--shard 0/4', /I from 1 to N/],
  ['--shard 5/4', /I from 1 to N/],
  ['--max-trials 0', /--max-trials must be a whole number from 1/],
  ['--frame-bytes 8', /--frame-bytes needs --level frame/],
  ['--level frame --back-off 3', /--back-off needs --amplifier/],
  ['--state -', /--state must be a file/],
  ['--json --csv -', /cannot share standard output/],
  ['merge a.json --max-trials 5', /leave out --max-trials/],
])('sweep %s is refused', async (line, message) => {
  await expect(sweepCommand().parseAsync(line.split(' '), { from: 'user' })).rejects.toThrow(message);
});

test('the numbers do not depend on the workers or on the other points, and no state stays', () => {
  const { bentwave, read, folder } = scratchFolder();
  const all = bentwave(
    'sweep --code uncoded --code bent-128 --ebn0 -1:2:3 --workers 2 --json --csv c --svg s',
  );
  const alone = bentwave('sweep --ebn0 2 --workers 1 --json');
  const { points } = JSON.parse(all.stdout);
  const { trials, rate, low, high, theory } = points[3];
  expect([all.status, readdirSync(folder)]).toEqual([0, ['c', 's']]);
  expect(JSON.parse(alone.stdout)).toMatchObject({ version: 1, complete: true, points: [points[3]] });
  expect(rate).toBe(100 / trials);
  expect(all.stderr).toContain('uncoded at -1 dB: 100 errors in 100 words\n');
  expect(String(read('c'))).toContain(
    `bent-128,2,${trials},100,${rate},${low},${high},${theory},exact,,true,\n`,
  );
  expect(String(read('s'))).toMatch(/stroke-dasharray.*>theory: exact</s);
});

test('after Ctrl-C, even doubled, a smaller sweep uses the work, and leaves it for the larger', async () => {
  const { start, bentwave, folder } = scratchFolder();
  const line = 'sweep --max-trials 1G --workers 1 --csv c --ebn0';
  const running = start(`${line} 0,20`);
  await until(() => running.said().includes('at 0 dB'));
  running.child.kill('SIGINT');
  running.child.kill('SIGTERM');
  const { status, stdout, stderr } = await running;
  const [state, ...others] = readdirSync(folder);
  expect([status, others]).toEqual([1, []]);
  expect(stdout).toMatch(/\(incomplete\).* exact\n.* incomplete\n/s);
  expect(stderr).toContain(`The work is in '${state}'`);

  const lower = bentwave('sweep --max-trials 1000 --workers 1 --ebn0 0,20');
  expect(lower).toMatchObject({ status: 0, stderr: expect.stringContaining(`Resuming from '${state}'`) });
  expect(lower.stderr).not.toContain('at 0 dB');
  expect(readdirSync(folder)).toEqual([state]);
});

const openState = (path, flags) => {
  const { settings, points } = planOf(flags);
  return SweepState.named(path, settings, points, flags.force);
};

test('a named state serves a higher limit and new points, and keeps those that a run leaves out', async () => {
  const { path } = scratchFolder();
  const first = await openState(path('s'), { ebn0: [0, 1], maxTrials: 300 });
  for (const { tally } of first.points) tally.batches = 2;
  first.save();
  const batchesOf = ({ points }) => points.map(({ tally }) => tally.batches);
  expect(batchesOf(await openState(path('s'), { ebn0: [1, 2] }))).toEqual([2, 0]);
  expect(batchesOf(await openState(path('s'), { ebn0: [0, 1, 2] }))).toEqual([2, 2, 0]);
});

test('the state of other settings is refused, even with --force', async () => {
  const { path, read } = scratchFolder();
  const state = await openState(path('s'), { errors: 0 });
  state.points[0].tally.batches = 9;
  state.save();
  const before = read('s');
  for (const [flags, message] of [
    [{ seed: 2 }, 'made with --seed 1, not --seed 2'],
    [{ level: 'frame' }, '--level word, not --level frame'],
    [{ shard: { index: 1, count: 2 } }, 'no --shard, not --shard 1/2'],
    [{ errors: 5 }, '--errors 0, not a target of errors'],
    [{ maxTrials: 1000 }, 'bent-128 at 0 dB beyond --max-trials 1000'],
  ]) {
    await expect(openState(path('s'), { errors: 0, force: true, ...flags })).rejects.toThrow(message);
  }
  expect(read('s')).toEqual(before);
});

test('a file that is no sweep is only replaced with --force, through its link', async () => {
  const { path, read, write, folder } = scratchFolder();
  write('notes', '{"mine":1}');
  symlinkSync('notes', path('link'));
  await expect(openState(path('link'), {})).rejects.toThrow(/not the result or state of a sweep.*--force/);
  await expect(openState(folder, { force: true })).rejects.toThrow('must be a plain file');
  expect(String(read('notes'))).toBe('{"mine":1}');
  await openState(path('link'), { force: true });
  expect(JSON.parse(read('notes')).format).toBe('bentwave-sweep');
  expect([lstatSync(path('link')).isSymbolicLink(), readdirSync(folder)]).toEqual([true, ['link', 'notes']]);
});

test("two sweeps that share a state keep each other's work", async () => {
  const { path, read } = scratchFolder();
  const { settings, points } = planOf({ ebn0: [1, 2] });
  const open = () => SweepState.named(path('state'), settings, points, false);
  const states = [await open(), await open()];
  for (const [i, state] of states.entries()) {
    state.points[i].tally.batches = 3;
    state.save();
  }
  expect(JSON.parse(read('state')).points.map(({ trials }) => trials)).toEqual([768, 768]);
});

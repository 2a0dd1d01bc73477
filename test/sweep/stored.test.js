import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { mergeShards } from '../../src/measure/sweep/merge.js';
import { resultOf } from '../../src/measure/sweep/result.js';
import { parseSweep } from '../../src/measure/sweep/stored.js';
import { jsonLines } from '../support/command.js';

const stored = (name) => jsonLines(readFileSync(new URL(name, import.meta.url)));
const countsOf = ({ points }) => points.map(({ trials, errors }) => `${errors}/${trials}`);

test('results of version 1 still open', () => {
  const shards = stored('v1-word-shards.jsonl').map((value) => parseSweep(value, 'it'));
  expect(countsOf(mergeShards(shards).result)).toEqual(['10/166', '10/2228', '10/10', '10/10']);
  const frames = resultOf(parseSweep(stored('v1-frame.jsonl')[0], 'it'));
  expect(frames).toMatchObject({ amplifier: 'rapp', backOffDb: 3, samplesPerChip: 8, complete: true });
  expect([countsOf(frames), frames.points[0].outer]).toEqual([['4/40'], 'none']);
});

test('a result keeps the parity that it was made with, whatever the default has become', () => {
  const [value] = stored('v1-frame.jsonl');
  const withOuter = (outer) => ({ ...value, outer: null, points: [{ ...value.points[0], outer }] });
  expect(resultOf(parseSweep(withOuter('rs:99'), 'it')).points[0].outer).toBe('rs:99');
  const files = ['rs:99', 'rs:98'].map((outer) => ({ ...parseSweep(withOuter(outer), 'it'), label: outer }));
  expect(() => mergeShards(files)).toThrow('with rs:98, and rs:99 has not');
});

test.each([
  [{ format: 'other' }, 'it is not the result or state of a sweep'],
  [{ version: 2 }, 'it has version 2, and this release reads version 1'],
  [{ fading: 'slow' }, "does not know its setting 'fading'"],
  [{ level: 'chip' }, 'level must be one of word, frame'],
  [{ seed: '1' }, 'seed must be a whole number'],
  [{ shard: { index: 3, count: 2 } }, 'shard must be an index that is at most its count'],
  [{ shard: { index: 2, count: 2 } }, 'the counts of bent-128 at 1 dB contradict each other'],
  [{ points: [] }, 'points must be a list of points'],
])('a file with %j is refused', (change, message) => {
  expect(() => parseSweep({ ...stored('v1-word-shards.jsonl')[0], ...change }, 'it')).toThrow(message);
});

test.each([
  ['an edited count', ([point]) => point.errors++, 'contradict'],
  ['errors out of order', ([point]) => point.tally.errorTrials.push(0), 'contradict'],
  ['a doubled point', (points) => points.push(points[0]), 'has bent-128 at 1 dB twice'],
  ['no tally', ([point]) => delete point.tally, "use the shards' own files"],
])('%s is refused', (_name, damage, message) => {
  const [value] = stored('v1-word-shards.jsonl');
  damage(value.points);
  expect(() => parseSweep(value, 'it')).toThrow(message);
});

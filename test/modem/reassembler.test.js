import { expect, test } from 'vitest';
import { describeTransfers } from '../../src/cli/rx-transfers.js';
import { describeGap } from '../../src/modem/gap.js';
import { Reassembler } from '../../src/modem/reassembler.js';
import { range } from '../support/signals.js';

const NOTHING_ELSE = { unreadableHeaders: 0, unsupportedFrames: 0 };
const PLACE = { sample: 0, code: 'bent-128', outer: 'none' };

/**
 * `a3` is frame 3 of the transfer tagged a, with 10 bytes; `!` fails its check; `.` is a last frame of 4 bytes;
 * `'` has other data.
 */
function frameNamed(name) {
  const [last, ok] = [name.includes('.'), !name.includes('!')];
  const length = last ? 4 : 10;
  const payload = new Uint8Array(ok ? length : 0).fill(name.includes("'") ? 1 : 0);
  const sequence = Number.parseInt(name.slice(1), 10);
  return { name, transferTag: name.charCodeAt(0) & 63, sequence, last, ok, length, payload, ...PLACE };
}

const framesOf = (script) => script.split(' ').filter(Boolean).map(frameNamed);
const namesOf = (frames) => frames.map(({ name }) => name).join(' ');

function reassemble(script, counts = NOTHING_ELSE) {
  const gaps = [];
  const reassembler = new Reassembler((gap) => gaps.push(describeGap(gap)));
  const delivered = framesOf(script).filter((frame) => reassembler.accept(frame));
  reassembler.end(counts);
  return [namesOf(delivered), ...gaps];
}

/** With frames held back where that helps. */
function sort(script) {
  const [gaps, output] = [[], []];
  const reassembler = new Reassembler(
    (gap) => gaps.push(describeGap(gap)),
    (frame) => output.push(frame),
  );
  for (const frame of framesOf(script)) reassembler.accept(frame);
  reassembler.end(NOTHING_ELSE);
  return [namesOf(output), ...gaps, ...describeTransfers(reassembler)];
}

const NO_END = 'the end of the transfer never came';

test.each([
  ['a0 a1 a2.', ['a0 a1 a2.']],
  ['', ['', 'missing every frame']],
  ['a0 a2 a5.', ['a0 a2 a5.', 'missing frame 1 (bytes 10 to 19)', 'missing frames 3 to 4 (bytes 30 to 49)']],
  ['a2 a3.', ['a2 a3.', 'missing frames 0 to 1 (bytes 0 to 19)']],
  ['a3.', ['a3.', 'missing frames 0 to 2']],
  ['a0 a1', ['a0 a1', `missing frame 2 and any after it (from byte 20): ${NO_END}`]],
  ['a0 a1! a2.!', ['a0', 'missing frames 1 to 2 (bytes 10 to 23)']],
  ['a0.!', ['', 'missing frame 0 (bytes 0 to 3)']],
  ['a0 a1! a1 a1 a1! a2. a2.', ['a0 a1 a2.']],
  ['a0 a1 a2 a1 a3 a1 a2 a3 a4. a2', ['a0 a1 a2 a3 a4.']],
  ['a0 a1 a2 a1! a3.', ['a0 a1 a2 a3.']],
  ['a0 a1. b0 a1. b1.', ['a0 a1. b0 b1.']],
  ['a0. a0.', ['a0. a0.']],
  ['a0 a1. b0 b1.', ['a0 a1. b0 b1.']],
  ['a0 a1. b0!', ['a0 a1.', 'missing every frame of transfer 2']],
  ['a0 a1 a0 a1 a2.', ['a0 a1 a0 a1 a2.', `missing frame 2 and any after it (from byte 20): ${NO_END}`]],
  [
    'a0 b1.',
    ['a0 b1.', `missing frame 1 and any after it (from byte 10): ${NO_END}`, 'missing frame 0 of transfer 2'],
  ],
  ["a0 a0' a1.", ["a0 a0' a1.", `missing frame 1 and any after it (from byte 10): ${NO_END}`]],
  ['a0.! a0.', ['a0.', 'missing frame 0 (bytes 0 to 3)']],
  ['a0! a1.! a0 a1 a2.', ['a0 a1 a2.', 'missing frames 0 to 1 (bytes 0 to 13)']],
  [
    'a0 a1! a2! a0! a1 a2.',
    [
      'a0 a1 a2.',
      `missing frame 1 and any after it (from byte 10): ${NO_END}`,
      'missing frame 0 of transfer 2 (bytes 0 to 9)',
    ],
  ],
  ['a0 z4000! a2.', ['a0 a2.', 'missing frame 1 (bytes 10 to 19)']],
  ['a0 a4000! a2.', ['a0 a2.', 'missing frame 1 (bytes 10 to 19)']],
  ['a0 a1.! a2.', ['a0 a2.', 'missing frame 1 (bytes 10 to 19)']],
  ['a0 a1. a2.', ['a0 a1. a2.', 'missing frames 0 to 1 of transfer 2']],
])('frames "%s"', (script, expected) => {
  expect(reassemble(script)).toEqual(expected);
});

test('frames that were heard but not read are a gap, unless another gap explains them', () => {
  const unplaced = 'missing frames that were heard but whose headers could not be used';
  expect(reassemble('a0.', { unreadableHeaders: 1, unsupportedFrames: 0 })).toEqual(['a0.', unplaced]);
  expect(reassemble('a0.', { unreadableHeaders: 0, unsupportedFrames: 1 })).toEqual(['a0.', unplaced]);
  expect(reassemble('a1.', { unreadableHeaders: 1, unsupportedFrames: 0 })).toEqual([
    'a1.',
    'missing frame 0',
  ]);
});

const RESTARTED = 'The sender restarted with the same data, which is in the output once.';
const BROKE_OFF = 'transfer 1 had broken off: the sender restarted, or its end was lost';
const cutAt = (frame) => `missing frame ${frame} and any after it (from byte ${10 * frame}): ${NO_END}`;
const lies = (transfer, first, last, notes) =>
  `Transfer ${transfer}: bytes ${first} to ${last} of the output; ${notes}.`;

test.each([
  ['a0 a1 a2 a0 a3.', ['a0 a1 a2 a3.', 'Dropped 1 repeated frame.']],
  ['a0 a1 a0 a1 a2.', ['a0 a1 a2.', RESTARTED, 'Dropped 2 repeated frames.']],
  ['a0 a1! a2! a0 a1 a2 a3.', ['a0 a1 a2 a3.', RESTARTED, 'Dropped 1 repeated frame.']],
  ['a0 a1 a2 a0 a1! a0 a1 a2 a3.', ['a0 a1 a2 a3.', RESTARTED, 'Dropped 4 repeated frames.']],
  ['a0 a1 a2 a0 a1', ['a0 a1 a2', cutAt(3), 'Dropped 2 repeated frames.']],
  [
    "a0 a1 a0 a1' a2.",
    ["a0 a1 a0 a1' a2.", cutAt(2), lies(1, 0, 19, 'incomplete'), lies(2, 20, 43, `whole; ${BROKE_OFF}`)],
  ],
  [
    'a0 a1 a0 a1! a2.',
    [
      'a0 a1 a0 a2.',
      cutAt(2),
      'missing frame 1 of transfer 2 (bytes 10 to 19)',
      lies(1, 0, 19, 'incomplete'),
      lies(2, 20, 33, `incomplete; the data of transfer 1 sent again; ${BROKE_OFF}`),
    ],
  ],
  [
    'a0 a1. a0 a1.',
    ['a0 a1. a0 a1.', lies(1, 0, 13, 'whole'), lies(2, 14, 27, 'whole; the data of transfer 1 sent again')],
  ],
  [
    'a0 b0 a1 b1. a2.',
    [
      'a0 a1 a2. b0 b1.',
      lies(1, 0, 23, 'whole'),
      lies(2, 24, 37, 'whole; its frames alternated with those of an earlier one'),
    ],
  ],
  [
    'a0 b0. a1.',
    [
      'a0 b0. a1.',
      cutAt(1),
      lies(1, 0, 9, 'incomplete'),
      lies(2, 10, 13, `whole; ${BROKE_OFF}`),
      lies(3, 14, 17, 'the rest of transfer 1, after others came between'),
    ],
  ],
])('held back, frames "%s"', (script, expected) => {
  expect(sort(script)).toEqual(expected);
});

test.each([
  ['alternate with it', (n) => [`b${n}`, `a${n + 1}`], 10, 16_386],
  ['alternate with it, and are long', (n) => [`b${n}`, `a${n + 1}`], 8191, 2050],
  ['follow it', (n) => [`b${n}`], 10, 16],
])('few frames wait for a transfer that never ends, when they %s', (_name, namesAt, length, bound) => {
  let [held, most] = [0, 0];
  const reassembler = new Reassembler(
    () => {},
    () => held--,
  );
  const payload = new Uint8Array(length);
  for (const name of ['a0', ...range(bound + 100).flatMap(namesAt)]) {
    held++;
    reassembler.accept({ ...frameNamed(name), length, payload });
    most = Math.max(most, held);
  }
  reassembler.end(NOTHING_ELSE);
  expect(most).toBeLessThanOrEqual(bound);
  expect([most > bound - 4, held]).toEqual([true, 0]);
});

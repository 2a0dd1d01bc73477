import { expect, test } from 'vitest';
import { describeGap } from '../../src/modem/gap.js';
import { Reassembler } from '../../src/modem/reassembler.js';

/** `a3` is frame 3 of the transfer tagged a, with 10 bytes; `!` fails its check; `.` is a last frame of 4 bytes. */
function reassemble(script, counts = { unreadableHeaders: 0, unsupportedFrames: 0 }) {
  const gaps = [];
  const reassembler = new Reassembler((gap) => gaps.push(describeGap(gap)));
  const delivered = script.split(' ').filter((name) => {
    if (name === '') return false;
    const [last, ok] = [name.includes('.'), !name.includes('!')];
    const length = last ? 4 : 10;
    const payload = new Uint8Array(ok ? length : 0).fill(name.includes("'") ? 1 : 0);
    return reassembler.accept({
      transferTag: name.charCodeAt(0) & 63,
      sequence: Number.parseInt(name.slice(1), 10),
      last,
      ok,
      length,
      payload,
    });
  });
  reassembler.end(counts);
  return [delivered.join(' '), ...gaps];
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

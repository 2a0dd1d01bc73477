// The table of docs/transfers.md, through the command.
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/command.js';
import { bytesOf, join, range, transmit } from '../support/signals.js';

const FRAME_BYTES = 8;
const FILES = { a: Buffer.from(bytesOf(3 * FRAME_BYTES, 1)), b: Buffer.from(bytesOf(3 * FRAME_BYTES, 2)) };

function burstsOf(data) {
  const samples = transmit(data, { frameBytes: FRAME_BYTES, gapChips: 0 });
  return range(3).map((frame) =>
    samples.subarray((frame * samples.length) / 3, ((frame + 1) * samples.length) / 3),
  );
}

/** `a0` is frame 0 of the file a. */
function framesOf(names, partOf) {
  return names.split(' ').map(([file, frame]) => partOf(FILES[file], Number(frame)));
}

test.each([
  ['a0 a1 a1 a0 a2', 'a0 a1 a2', 'Dropped 2 repeated frames.', 0],
  ['a0 a1 a0 a1 a2', 'a0 a1 a2', 'The sender restarted with the same data', 0],
  ['a0 a1 b0 b1 b2', 'a0 a1 b0 b1 b2', 'transfer 1 had broken off', 1],
  ['a0 a1 a2 a0 a1 a2', 'a0 a1 a2 a0 a1 a2', 'the data of transfer 1 sent again', 0],
  ['a0 a1 a2 b0 b1 b2', 'a0 a1 a2 b0 b1 b2', 'Transfer 2: bytes 24 to 47 of the output; whole.', 0],
  ['a0 b0 a1 b1 a2 b2', 'a0 a1 a2 b0 b1 b2', 'its frames alternated', 0],
  ['a0 b0 a1 b1 b2', 'a0 a1 b0 b1 b2', 'Transfer 1: bytes 0 to 15 of the output; incomplete.', 1],
])('%s comes out as %s', (heard, delivered, remark, status) => {
  const { bentwave, write, read } = scratchFolder();
  write('air.cf32', join(...framesOf(heard, (data, frame) => burstsOf(data)[frame])));
  const result = bentwave('rx --from air.cf32 --out copy --json');
  const parts = framesOf(delivered, (data, frame) =>
    data.subarray(frame * FRAME_BYTES).subarray(0, FRAME_BYTES),
  );
  expect(read('copy')).toEqual(Buffer.concat(parts));
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(remark) });
  expect(JSON.parse(result.stdout).framesOk).toBe(parts.length);
});

test('a restart with another file is not spliced to the first, though it begins alike and loses a frame', () => {
  const { bentwave, write } = scratchFolder();
  const twin = Buffer.from(FILES.a).fill(7, FRAME_BYTES);
  const [first, second] = [FILES.a, twin].map(burstsOf);
  write('air.cf32', join(first[0], first[1], second[0], second[1].fill(0), second[2]));
  const { status, stdout } = bentwave('rx --from air.cf32 --json');
  expect([status, JSON.parse(stdout).transferList.map(({ whole }) => whole)]).toEqual([1, [false, false]]);
});

test('--once waits for the first transfer, when another ends inside it', () => {
  const { bentwave, write } = scratchFolder();
  write('air.cf32', join(...framesOf('a0 b0 b1 a1 b2 a2 b0', (data, frame) => burstsOf(data)[frame])));
  const bytes = Buffer.concat([FILES.a, FILES.b]);
  expect(bentwave('rx --from air.cf32 --once')).toMatchObject({ status: 0, bytes });
});

// Needs Debian's python3-numpy and python3-scipy.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { jsonLines, ROOT, scratchFolder } from '../support/command.js';
import { bytesOf } from '../support/signals.js';

const DATA = bytesOf(40);
const CARRIER = '--chip-rate 4k --offset 7.3k';

test.each([
  ['up', 'sent.cf32', 'heard.wav', '', CARRIER],
  ['down', 'sent.wav', 'heard.cf32', `--real --rate 44.1k ${CARRIER}`, ''],
])('SciPy mixes %s between baseband and a mono WAV file', (direction, sent, heard, txFlags, rxFlags) => {
  const { bentwave, run, read } = scratchFolder();
  expect(bentwave(`tx --to ${sent} ${txFlags}`, DATA).status).toBe(0);
  const script = join(ROOT, 'test/interop/tuning_scipy.py');
  const python = run('/usr/bin/python3', [script, direction, sent, heard, '7300']);
  expect(python.status, python.stderr).toBe(0);
  const { status, bytes, stderr } = bentwave(`rx --from ${heard} --frames log ${rxFlags}`);
  expect([status, new Uint8Array(bytes)], stderr).toEqual([0, DATA]);
  const [frame] = jsonLines(read('log'));
  expect(frame.cfo).toBeCloseTo(0, 4);
  expect(stderr).not.toContain('swapped');
});

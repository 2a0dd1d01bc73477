import { writeFileSync } from 'node:fs';
import { Random } from '../dist/src/dsp/random.js';
import { expectStatus, startBentwave, withFolder } from './command.mjs';
import { printTable, printTarget } from './report.mjs';

/** `tx | rx`. Exit status 0 means that every frame arrived. */
async function pipeThrough(path, bytes, frameBytes) {
  writeFileSync(path('data'), new Random(1).bytes(bytes));
  const tx = startBentwave(['tx', path('data'), '--to', '-', '--frame-bytes', String(frameBytes)], {
    stdout: 'pipe',
  });
  const rx = startBentwave(['rx', '--from', '-'], { stdin: tx.child.stdout });
  const [sent, received] = (await Promise.all([tx.done, rx.done])).map((result) => expectStatus(result, 0));
  const samples = Number(/([\d,]+) cf32/.exec(sent.messages)[1].replaceAll(',', ''));
  return { frameBytes, samples, tx: sent.megabytes, rx: received.megabytes };
}

export async function measureMemory() {
  const runs = [];
  for (const frameBytes of [64, 8191]) {
    for (const bytes of [200_000, 2_000_000])
      runs.push(await withFolder((path) => pipeThrough(path, bytes, frameBytes)));
  }
  printTable('Peak resident memory in MB, tx piped into rx', [
    ['frame bytes', 'million samples', 'tx', 'rx'],
    ...runs.map(({ frameBytes, samples, tx, rx }) => [
      frameBytes,
      ...[samples / 1e6, tx, rx].map((value) => value.toFixed(0)),
    ]),
  ]);
  const peak = Math.max(...runs.flatMap(({ tx, rx }) => [tx, rx]));
  printTarget('under 200 MB', peak.toFixed(0), peak < 200);
}

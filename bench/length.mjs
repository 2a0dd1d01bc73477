// Time and memory of the whole command, at the usual length and at ten times that.
import { rmSync, writeFileSync } from 'node:fs';
import { Random } from '../dist/src/dsp/random.js';
import { expectStatus, startBentwave, withFolder } from './command.mjs';
import { printTable, printTarget } from './report.mjs';

const USUAL_BYTES = 200_000;
/** Start-up makes the short run dearer, so linear time gives a little under 10. */
const MOST_TIME_RATIO = 12;
const MOST_MEGABYTES = 200;
/** The collector lets the heap grow this far before it is in any hurry. */
const MOST_GROWTH_MEGABYTES = 50;

const frames = (bytes) => ['--frame-bytes', String(bytes)];

/** Exit status 0 means that every frame arrived. */
const piped = (frameBytes) => async (path) => {
  const tx = startBentwave(['tx', path('data'), '--to', '-', ...frames(frameBytes)], { stdout: 'pipe' });
  const rx = startBentwave(['rx', '--from', '-'], { stdin: tx.child.stdout });
  return Promise.all([tx.done, rx.done]);
};

/** One byte a value keeps the long file under 3 GB. */
const throughFile = (name) => async (path) => {
  const sent = await startBentwave(['tx', path('data'), '--to', path(name), '--format', 'cu8', ...frames(64)])
    .done;
  rmSync(path('data'));
  return [sent, await startBentwave(['rx', '--from', path(name)]).done];
};

const ROUTES = {
  'pipe, 64-byte frames': piped(64),
  'pipe, 8,191-byte frames': piped(8191),
  WAV: throughFile('air.wav'),
  'SigMF pair': throughFile('air.sigmf-meta'),
  'SigMF archive': throughFile('air.sigmf'),
};

function runWith(route, bytes) {
  return withFolder(async (path) => {
    writeFileSync(path('data'), new Random(1).bytes(bytes));
    return (await route(path)).map((result) => expectStatus(result, 0));
  });
}

export async function measureLength() {
  const rows = [];
  for (const [name, route] of Object.entries(ROUTES)) {
    const [usual, long] = [await runWith(route, USUAL_BYTES), await runWith(route, 10 * USUAL_BYTES)];
    rows.push(...['tx', 'rx'].map((end, i) => ({ name, end, usual: usual[i], long: long[i] })));
  }
  const ratioOf = ({ usual, long }) => long.cpuSeconds / usual.cpuSeconds;
  printTable('200 kB of data, and 2 MB', [
    ['route', 'end', 'CPU s', 'at ten times', 'ratio', 'peak MB', 'at ten times'],
    ...rows.map((row) => [
      row.name,
      row.end,
      ...[row.usual.cpuSeconds, row.long.cpuSeconds, ratioOf(row)].map((value) => value.toFixed(1)),
      ...[row.usual, row.long].map(({ megabytes }) => megabytes.toFixed(0)),
    ]),
  ]);
  const worst = (figureOf) => Math.max(...rows.map(figureOf));
  for (const [target, value, limit] of [
    ['time ratio', worst(ratioOf), MOST_TIME_RATIO],
    ['peak MB', worst(({ usual, long }) => Math.max(usual.megabytes, long.megabytes)), MOST_MEGABYTES],
    ['growth in MB', worst(({ usual, long }) => long.megabytes - usual.megabytes), MOST_GROWTH_MEGABYTES],
  ])
    printTarget(`${target} under ${limit}`, value.toFixed(1), value < limit);
}

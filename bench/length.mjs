// Time and memory of the whole command, at the usual length and at ten times that.
import { writeFileSync } from 'node:fs';
import { Random } from '../dist/src/dsp/random.js';
import { expectStatus, startBentwave, withFolder } from './command.mjs';
import { printTable, printTarget } from './report.mjs';

const USUAL_BYTES = 200_000;
/** Start-up makes the short run dearer, so linear time gives a ratio under 10. */
const LIMITS = { ratio: 12, megabytes: 200, growth: 20 };
/** In any long run V8 lets its room for short-lived objects grow, to 48 MB. Without that, what grows is ours. */
const SMALL_HEAP = ['env', 'NODE_OPTIONS=--max-semi-space-size=2'];

const frames = (bytes) => ['--frame-bytes', String(bytes)];

/** Exit status 0 means that every frame arrived. */
const piped = (frameBytes) => async (path, prefix) => {
  const tx = startBentwave(['tx', path('data'), '--to', '-', ...frames(frameBytes)], {
    prefix,
    stdout: 'pipe',
  });
  const rx = startBentwave(['rx', '--from', '-'], { prefix, stdin: tx.child.stdout });
  return Promise.all([tx.done, rx.done]);
};

/** One byte a value keeps the long file under 3 GB. */
const throughFile = (name) => async (path, prefix) => {
  const run = (...args) => startBentwave(args, { prefix }).done;
  return [
    await run('tx', path('data'), '--to', path(name), '--format', 'cu8', ...frames(64)),
    await run('rx', '--from', path(name)),
  ];
};

const ROUTES = {
  'pipe, 64-byte frames': piped(64),
  'pipe, 8,191-byte frames': piped(8191),
  WAV: throughFile('air.wav'),
  'SigMF pair': throughFile('air.sigmf-meta'),
  'SigMF archive': throughFile('air.sigmf'),
};

function runWith(route, bytes, prefix) {
  return withFolder(async (path) => {
    writeFileSync(path('data'), new Random(1).bytes(bytes));
    return (await route(path, prefix)).map((result) => expectStatus(result, 0));
  });
}

/** For `tx` and for `rx`, the usual run and the long one. */
async function runBoth(route, prefix = []) {
  const [usual, long] = [
    await runWith(route, USUAL_BYTES, prefix),
    await runWith(route, 10 * USUAL_BYTES, prefix),
  ];
  return [0, 1].map((end) => [usual[end], long[end]]);
}

async function rowsOf(name, route) {
  const [plain, small] = [await runBoth(route), await runBoth(route, SMALL_HEAP)];
  return plain.map(([usual, long], end) => ({
    names: [name, ['tx', 'rx'][end]],
    seconds: [usual.cpuSeconds, long.cpuSeconds],
    ratio: long.cpuSeconds / usual.cpuSeconds,
    megabytes: [usual.megabytes, long.megabytes],
    growth: small[end][1].megabytes - small[end][0].megabytes,
  }));
}

export async function measureLength() {
  const rows = [];
  for (const [name, route] of Object.entries(ROUTES)) rows.push(...(await rowsOf(name, route)));
  printTable('200 kB of data, and 2 MB', [
    ['route', 'end', 'CPU s', 'at ten times', 'ratio', 'peak MB', 'at ten times', 'growth, small heap'],
    ...rows.map(({ names, seconds, ratio, megabytes, growth }) => [
      ...names,
      ...[...seconds, ratio].map((value) => value.toFixed(1)),
      ...[...megabytes, growth].map((value) => value.toFixed(0)),
    ]),
  ]);
  for (const [field, limit] of Object.entries(LIMITS)) {
    const worst = Math.max(...rows.flatMap((row) => row[field]));
    printTarget(`${field} under ${limit}`, worst.toFixed(1), worst < limit);
  }
}

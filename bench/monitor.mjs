import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { devNull } from 'node:os';
import { Random } from '../dist/src/dsp/random.js';
import { burstOf, frameOnAir } from './air.mjs';
import { expectStatus, ONE_CORE, startBentwave, withFolder } from './command.mjs';
import { printTable, printTarget } from './report.mjs';

const PAYLOAD_BYTES = 64;
const RECEIVED_FRAMES = 12_000;
/** About as many seconds as the receiver takes. */
const SENT_FRAMES = 60_000;
const RUNS = 7;
const PORT = 18256;

/** Stands in for a page, which connects as soon as it can. One that does not read is a frozen tab. */
function openPage(reads, isOver) {
  const page = { updates: 0, firstMs: 0, lastMs: 0 };
  const connect = () => {
    if (isOver()) return;
    const request = get({ host: '127.0.0.1', port: PORT, path: '/events' }, (response) => {
      response.on('error', () => {});
      if (response.statusCode !== 200) return void setTimeout(connect, 10);
      page.close = () => request.destroy();
      if (!reads) return;
      response.on('data', (bytes) => {
        page.lastMs = performance.now();
        page.firstMs ||= page.lastMs;
        page.updates += String(bytes).split('\n\n').length - 1;
      });
    });
    request.on('error', () => page.close || setTimeout(connect, 10));
  };
  connect();
  return page;
}

async function timeOnce(args, watcher) {
  const flags = watcher === 'none' ? [] : ['--monitor', '--port', String(PORT)];
  const { child, done } = startBentwave([...args, ...flags], { prefix: ONE_CORE });
  const page =
    watcher === 'none' ? undefined : openPage(watcher === 'reading', () => child.exitCode !== null);
  const { seconds } = expectStatus(await done, 0);
  if (page && !page.close) throw new Error('the page never connected');
  page?.close();
  return { seconds, perSecond: page && (1000 * (page.updates - 1)) / (page.lastMs - page.firstMs) };
}

/** The runs take turns, so that a change in the machine's speed meets all three alike. */
async function compare(name, args, samples) {
  const runs = { none: [], reading: [], frozen: [] };
  for (let run = 0; run < RUNS; run++) {
    for (const watcher of Object.keys(runs)) runs[watcher].push(await timeOnce(args, watcher));
  }
  const [plain, reading, frozen] = Object.values(runs).map(
    (times) => samples / Math.min(...times.map(({ seconds }) => seconds)) / 1e6,
  );
  return { name, plain, reading, frozen, perSecond: Math.min(...runs.reading.map((run) => run.perSecond)) };
}

export async function measureMonitor() {
  const results = await withFolder(async (path) => {
    const random = new Random(1);
    const air = path('air.cf32');
    for (let frame = 0; frame < RECEIVED_FRAMES; frame++)
      appendFileSync(air, frameOnAir(random.bytes(PAYLOAD_BYTES), 8, random, {}));
    writeFileSync(path('data'), random.bytes(SENT_FRAMES * PAYLOAD_BYTES));
    const send = ['tx', path('data'), '--frame-bytes', String(PAYLOAD_BYTES), '--gap', '0', '--to', devNull];
    return [
      await compare('rx', ['rx', '--from', air], statSync(air).size / 8),
      await compare('tx', send, (SENT_FRAMES * burstOf(new Uint8Array(PAYLOAD_BYTES), {}).length) / 2),
    ];
  });
  printTable(`The monitor's cost in MS/s: the whole command on one core, best of ${RUNS}`, [
    ['', 'alone', 'with a page', 'with a frozen page', 'updates a second, least'],
    ...results.map(({ name, ...figures }) => [
      name,
      ...Object.values(figures).map((value) => value.toFixed(1)),
    ]),
  ]);
  for (const { name, plain, reading, frozen, perSecond } of results) {
    const cost = 1 - Math.min(reading, frozen) / plain;
    printTarget(`${name} --monitor costs under 10%`, `${(100 * cost).toFixed(1)}%`, cost < 0.1);
    printTarget(`${name} --monitor updates 10 times a second`, perSecond.toFixed(1), perSecond >= 10);
  }
}

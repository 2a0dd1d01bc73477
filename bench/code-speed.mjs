import { CODE_NAMES } from '../dist/src/codes/registry.js';
import { Receiver } from '../dist/src/core.js';
import { joinArrays } from '../dist/src/dsp/arrays.js';
import { GaussianNoise } from '../dist/src/dsp/gaussian-noise.js';
import { Random } from '../dist/src/dsp/random.js';
import { Air } from '../dist/src/measure/sweep/air.js';
import { cpuSeconds } from './command.mjs';
import { printTable, printTarget } from './report.mjs';
import { sensitivityDb } from './sensitivity.mjs';

const CLEAN_DB = 30;
/** A link that is in use lies at least this far above the Eb/N0 at which it loses 10% of its frames. */
const MARGIN_DB = 0.5;
/** Enough to find that Eb/N0 within about 0.2 dB. */
const WALK_FRAMES = 200;
const STREAM_BYTES = 12_288;
const MOST_SECONDS = 1.5;
const LEAST_BENT_RATE = 10;

function timeReceiver(stream) {
  const receiver = new Receiver();
  const start = cpuSeconds();
  let [frames, good, samples] = [0, 0, 0];
  for (; frames < stream.length && cpuSeconds() - start < MOST_SECONDS; frames++) {
    good += receiver.push(stream[frames]).filter(({ ok }) => ok).length;
    samples += stream[frames].length / 2;
  }
  const rate = samples / (cpuSeconds() - start) / 1e6;
  good += receiver.flush().filter(({ ok }) => ok).length;
  return { rate, text: `${rate.toFixed(1)} (${frames - good}/${frames})` };
}

/** The best of several passes, since the first ones also pay for the compiler and for the channels' garbage. */
function receiveRate(link, ebn0Db) {
  const random = new Random(1);
  const air = new Air(random.bytes(STREAM_BYTES), link, { random, noise: new GaussianNoise(1) });
  const stream = Array.from({ length: STREAM_BYTES / link.frameBytes }, () =>
    joinArrays(Float32Array, [...air.nextFrame(ebn0Db)]),
  );
  const start = cpuSeconds();
  const passes = [];
  while (passes.length < 2 || cpuSeconds() - start < MOST_SECONDS) passes.push(timeReceiver(stream));
  return passes.sort((a, b) => b.rate - a.rate)[0];
}

export function measureCodeSpeed(frameBytes = 64) {
  const results = CODE_NAMES.map((code) => {
    const link = { code, frameBytes };
    const limitDb = sensitivityDb(link, WALK_FRAMES);
    const rates = [CLEAN_DB, limitDb + MARGIN_DB, limitDb].map((ebn0Db) => receiveRate(link, ebn0Db));
    return { code, limitDb, rates };
  });
  printTable(`rx in memory, ${frameBytes}-byte frames: MS/s of CPU time (frames lost/sent)`, [
    ['code', 'limit, dB', `at ${CLEAN_DB} dB`, `${MARGIN_DB} dB above the limit`, 'at the limit'],
    ...results.map(({ code, limitDb, rates }) => [
      code,
      limitDb.toFixed(1),
      ...rates.map(({ text }) => text),
    ]),
  ]);
  for (const { code, rates } of results.filter(({ code }) => code.startsWith('bent-'))) {
    const [clean, near, limit] = rates.map(({ rate }) => rate);
    printTarget(
      `${code} at least ${LEAST_BENT_RATE} MS/s, down to ${MARGIN_DB} dB above its limit`,
      `${Math.min(clean, near).toFixed(1)}, and ${limit.toFixed(1)} at the limit`,
      Math.min(clean, near) >= LEAST_BENT_RATE,
    );
  }
}

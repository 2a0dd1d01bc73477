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
/** Enough to find the limit within about 0.2 dB. */
const WALK_FRAMES = 150;
const MOST_BYTES = 16_384;
const MOST_SECONDS = 2;
const LEAST_BENT_RATE = 10;

/** Only the receiver is timed. Lost frames take far longer than the rest, so no frame is used twice. */
function receiveRate(link, ebn0Db) {
  const random = new Random(1);
  const air = new Air(random.bytes(MOST_BYTES), link, { random, noise: new GaussianNoise(1) });
  // All are made first, so that collecting the channels' garbage is not counted.
  const stream = Array.from({ length: MOST_BYTES / link.frameBytes }, () =>
    joinArrays(Float32Array, [...air.nextFrame(ebn0Db)]),
  );
  const receiver = new Receiver();
  const start = cpuSeconds();
  let [frames, good, samples] = [0, 0, 0];
  for (; frames < stream.length && cpuSeconds() - start < MOST_SECONDS; frames++) {
    good += receiver.push(stream[frames]).filter(({ ok }) => ok).length;
    samples += stream[frames].length / 2;
  }
  const seconds = cpuSeconds() - start;
  good += receiver.flush().filter(({ ok }) => ok).length;
  return { rate: samples / seconds / 1e6, lost: `${frames - good} of ${frames}` };
}

export function measureCodeSpeed(frameBytes = 64) {
  const results = CODE_NAMES.map((code) => {
    const link = { code, frameBytes };
    const limitDb = sensitivityDb(link, WALK_FRAMES);
    return { code, limitDb, weak: receiveRate(link, limitDb), clean: receiveRate(link, CLEAN_DB) };
  });
  printTable(`rx in MS/s of CPU time, in memory, frames of ${frameBytes} bytes`, [
    ['code', `at ${CLEAN_DB} dB`, 'near the limit', 'Eb/N0 there', 'frames lost'],
    ...results.map(({ code, limitDb, weak, clean }) => [
      code,
      ...[clean.rate, weak.rate, limitDb].map((value) => value.toFixed(1)),
      weak.lost,
    ]),
  ]);
  for (const { code, weak, clean } of results.filter(({ code }) => code.startsWith('bent-'))) {
    const rate = Math.min(weak.rate, clean.rate);
    printTarget(
      `${code} streams at ${LEAST_BENT_RATE} MS/s or more`,
      rate.toFixed(1),
      rate >= LEAST_BENT_RATE,
    );
  }
}

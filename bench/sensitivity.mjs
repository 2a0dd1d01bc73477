import { errorRate } from '../dist/src/measure/interval.js';
import { batchTrials } from '../dist/src/measure/sweep/plan.js';
import { batchRunner } from '../dist/src/measure/sweep/trials.js';
import { crossingDb } from './crossing.mjs';
import { printTarget } from './report.mjs';

export const CHANNEL =
  'Simulated. Each frame has its own delay, phase, offset within ±0.1 cycles a chip and clock within ±20 ppm. ' +
  "Eb/N0 counts all of a frame's energy.";

/** One batch of `sweep --level frame`. */
function runBatch({ code, frameBytes, waveform = 'gmsk', outer = null }, batch, ebn0Db) {
  const experiment = { level: 'frame', seed: 1, outer, waveform, frameBytes, samplesPerChip: 2 };
  const { errorTrials, wrongTrials } = batchRunner(experiment, { code, ebn0Db })(batch);
  if (wrongTrials.length > 0) throw new Error('a wrong frame was delivered');
  return { frames: batchTrials(experiment), lost: errorTrials.length };
}

/** The rate of lost frames with its interval, from `mostFrames` frames or until `mostLost` are lost. */
export function frameLoss(link, ebn0Db, mostFrames, mostLost = Number.POSITIVE_INFINITY) {
  let [frames, lost] = [0, 0];
  for (let batch = 0; frames < mostFrames && lost < mostLost; batch++) {
    const result = runBatch(link, batch, ebn0Db);
    frames += result.frames;
    lost += result.lost;
  }
  return errorRate(lost, frames);
}

/** Steps up until few frames are lost. */
export function lossCurve(link, fromDb, stepDb, mostFrames) {
  const points = [];
  for (let x = fromDb; !(points.at(-1)?.y < 10 / mostFrames); x += stepDb) {
    const { rate, low, high } = frameLoss(link, x, mostFrames, 40);
    points.push({ x, y: rate, low, high });
  }
  return points;
}

export function sensitivityDb(link, frames) {
  return crossingDb((batch, ebn0Db) => runBatch(link, batch, ebn0Db), frames, 2);
}

export function measureSensitivity() {
  console.log('\nEb/N0 at 10% frame loss, gmsk\n');
  for (const [code, frameBytes, frames, targetDb] of [
    ['bent-128', 64, 2000, 4.3],
    ['dg-112', 64, 2000, 4.3],
    ['bent-128', 1024, 300, 2.5],
    ['dg-112', 1024, 300, 2.5],
  ]) {
    const neededDb = sensitivityDb({ code, frameBytes }, frames);
    printTarget(
      `${code}, ${frameBytes} bytes, at most ${targetDb} dB`,
      neededDb.toFixed(2),
      neededDb <= targetDb,
    );
  }
}

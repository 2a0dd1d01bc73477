import { Channel, Receiver } from '../dist/src/core.js';
import { joinArrays } from '../dist/src/dsp/arrays.js';
import { toDb } from '../dist/src/dsp/decibels.js';
import { Random } from '../dist/src/dsp/random.js';
import { BLOCK_SAMPLES } from '../dist/src/dsp/samples.js';
import { noisePowerFor } from '../dist/src/measure/power.js';
import { LARGEST_CFO, LARGEST_CLOCK_PPM } from '../dist/src/measure/sweep/air.js';
import { Body, CHECK_BYTES, shapeOf } from '../dist/src/modem/body.js';
import { BurstQueue } from '../dist/src/modem/bursts.js';
import { formOf } from '../dist/src/modem/form.js';
import { TRANSFER_IDS } from '../dist/src/modem/header.js';
import { TRANSMIT_FIELDS } from '../dist/src/modem/options.js';
import { parseOptions } from '../dist/src/options.js';
import { powerOf } from './air.mjs';
import { crossingDb } from './crossing.mjs';
import { Genie } from './genie.mjs';
import { printTable } from './report.mjs';

const LINKS = [
  { code: 'bent-128', frameBytes: 64, frames: 6000 },
  { code: 'dg-112', frameBytes: 64, frames: 6000 },
  { code: 'dg-112', frameBytes: 1024, frames: 1000 },
];

/** The same frames, paths and noise for every receiver, so that chance drops out of their differences. */
export function batchOf({ code, outer, frameBytes }, batch, ebn0Db) {
  const random = new Random(batch);
  // Each is a whole transfer, so that no header can be expected from the one before.
  const loneFrames = {
    next: () => ({
      transfer: random.uint32() % TRANSFER_IDS,
      sequence: 0,
      last: true,
      payload: random.bytes(frameBytes),
    }),
  };
  const bursts = new BurstQueue(parseOptions(TRANSMIT_FIELDS, { code, outer, frameBytes }), loneFrames);
  const frames = [];
  while (frames.length < Math.min(16, 2048 / frameBytes)) {
    const burst = bursts.next();
    // Silence after the burst, for a receiver that takes it to be later than it is.
    const sent = new Float32Array(2 * (burst.samples + 256));
    for (let at = 0; at < burst.samples; at += BLOCK_SAMPLES) {
      burst.render(at, sent.subarray(2 * at, 2 * Math.min(at + BLOCK_SAMPLES, burst.samples)));
    }
    const path = {
      delayChips: random.between(100, 1100),
      phaseRadians: random.between(0, 2 * Math.PI),
      cfo: random.between(-LARGEST_CFO, LARGEST_CFO),
      clockPpm: random.between(-LARGEST_CLOCK_PPM, LARGEST_CLOCK_PPM),
    };
    const noisePower = noisePowerFor(ebn0Db, powerOf(sent).energy, frameBytes);
    const channel = new Channel({ ...path, noisePower, seed: random.uint32() });
    const samples = joinArrays(Float32Array, [channel.push(sent), channel.flush()]);
    frames.push({ samples, path, frame: burst.frame });
  }
  return frames;
}

function byGenie(given) {
  const genie = new Genie();
  return (frames) => frames.filter((frame) => genie.delivers(frame, given)).length;
}

function byReceiver(frames) {
  const receiver = new Receiver();
  const received = [...frames.flatMap(({ samples }) => receiver.push(samples)), ...receiver.flush()];
  return received.filter(({ ok }) => ok).length;
}

/** Each is told less than the one before. */
export const RECEIVERS = [
  byGenie({ track: true, header: true }),
  byGenie({ track: true }),
  byGenie({}),
  byReceiver,
];

function budgetOf(link) {
  const needsDb = [];
  for (const countDelivered of RECEIVERS) {
    const run = (batch, ebn0Db) => {
      const frames = batchOf(link, batch, ebn0Db);
      return { frames: frames.length, lost: frames.length - countDelivered(frames) };
    };
    needsDb.push(crossingDb(run, link.frames, 2));
  }
  const shape = shapeOf(link.code, link.outer, link.frameBytes);
  const { words } = new Body(shape);
  const overheadDb = toDb((1 + formOf(shape).bodyStart / words) * (1 + CHECK_BYTES / link.frameBytes));
  const steps = needsDb.slice(1).map((needDb, i) => needDb - needsDb[i]);
  return [needsDb[0] - overheadDb, overheadDb, ...steps, needsDb.at(-1)].map((part) => part.toFixed(2));
}

export function measureBudget(links = LINKS) {
  printTable('Loss budget of lone frames: Eb/N0 at 10% frame loss, dB', [
    ['link', 'frames', 'code', 'overhead', 'header errors', 'tracking', 'acquisition', 'total'],
    ...links.map((link) => [`${link.code}, ${link.frameBytes} bytes`, link.frames, ...budgetOf(link)]),
  ]);
}

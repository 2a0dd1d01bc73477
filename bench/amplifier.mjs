// Holds the `amplifier` command's method against whole frames through the Transmitter, Channel and Receiver.
import { saturationFor } from '../dist/src/channel/amplifier.js';
import { Channel, Receiver } from '../dist/src/core.js';
import { fromDb } from '../dist/src/dsp/decibels.js';
import { Random } from '../dist/src/dsp/random.js';
import { AMPLIFIED_SAMPLES_PER_CHIP } from '../dist/src/measure/amplifier/drive.js';
import { ERROR_TARGET } from '../dist/src/measure/amplifier/noise-limit.js';
import { setUpRig } from '../dist/src/measure/amplifier/rig.js';
import { Body } from '../dist/src/modem/body.js';
import { attachProbe } from '../dist/src/modem/receiver/receiver.js';
import { burstOf, powerOf } from './air.mjs';
import { printTable, printTarget } from './report.mjs';

const samplesPerChip = AMPLIFIED_SAMPLES_PER_CHIP;
const STEP_DB = 0.5;
const TOLERANCE_DB = 0.3;
/** `snrDb` is where the search for the linear case starts. Each drive is a model and an input back-off. */
const CASES = [
  {
    code: 'bent-128',
    waveform: 'gmsk',
    frames: 400,
    snrDb: -11.5,
    drives: [
      ['rapp', -10],
      ['saleh', 0],
    ],
  },
  {
    code: 'bent-128',
    waveform: 'rrc',
    frames: 400,
    snrDb: -11.5,
    drives: [
      ['hard-limiter', -4],
      ['saleh', 4],
    ],
  },
  { code: 'bent-128', waveform: 'rect', frames: 400, snrDb: -11.5, drives: [['rapp', 0]] },
  {
    code: 'uncoded',
    waveform: 'rrc',
    frames: 1500,
    snrDb: 8,
    drives: [
      ['rapp', 4],
      ['rapp', 8],
      ['hard-limiter', 4],
      ['saleh', 9],
    ],
  },
  {
    code: 'uncoded',
    waveform: 'gmsk',
    frames: 1500,
    snrDb: 8,
    drives: [
      ['rapp', 3],
      ['saleh', 8],
    ],
  },
];

/** `snrDb` is Ec/N0 at the amplifier's saturated power, or at the signal's own if there is no amplifier. */
function frameLoss({ code, waveform, frames }, [model, backOffDb = 0], snrDb) {
  const random = new Random(1);
  const receiver = new Receiver({ waveform, samplesPerChip });
  let delivered = 0;
  // The method counts a payload with any wrong word as lost, so one that a list rescued must not count here.
  attachProbe(receiver, {
    onFrame({ ok, outer, length, payload }, { bodyWords }) {
      const decided = new Body({ code, outer, length }).bytesOf(bodyWords);
      if (ok && payload.every((byte, i) => byte === decided[i])) delivered++;
    },
  });
  for (let frame = 0; frame < frames; frame++) {
    const burst = burstOf(random.bytes(ERROR_TARGET.payloadBytes), {
      code,
      outer: 'none',
      waveform,
      samplesPerChip,
    });
    const saturation = saturationFor((2 * powerOf(burst).energy) / burst.length, backOffDb);
    const channel = new Channel({
      samplesPerChip,
      amplifier: model && { model, saturation },
      // Every case then meets the same noise, but for its scale.
      amplitude: 1 / saturation,
      noisePower: samplesPerChip / fromDb(snrDb),
      delayChips: random.between(100, 200),
      phaseRadians: random.between(0, 2 * Math.PI),
      cfo: random.between(-0.01, 0.01),
      seed: random.uint32(),
    });
    receiver.push(channel.push(burst));
    receiver.push(channel.flush());
  }
  receiver.flush();
  return 1 - delivered / frames;
}

/** Steps from a guess until it crosses the target, then interpolates the logarithm of the loss. */
function neededSnrDb(link, drive, guessDb) {
  const excessAt = (snrDb) => Math.log(frameLoss(link, drive, snrDb) / ERROR_TARGET.lossRate);
  let before = excessAt(guessDb);
  const step = before > 0 ? STEP_DB : -STEP_DB;
  for (let snrDb = guessDb; Math.abs(snrDb - guessDb) < 10; snrDb += step) {
    const after = excessAt(snrDb + step);
    if (after * step <= 0) return snrDb + (step * before) / (before - after);
    before = after;
  }
  return Number.NaN;
}

function predictedDb({ code, waveform }, [model, backOffDb]) {
  const setUp = setUpRig({ code, waveform }, { model, smoothness: 2 }, 1);
  let step = setUp.next();
  while (!step.done) step = setUp.next();
  return step.value.measure(backOffDb).totalDegradationDb;
}

export function measureAmplifier() {
  const results = CASES.flatMap((link) => {
    const linearDb = neededSnrDb(link, [], link.snrDb);
    return link.drives.map((drive) => {
      const predicted = predictedDb(link, drive);
      return { link, drive, predicted, measured: neededSnrDb(link, drive, linearDb + predicted) - linearDb };
    });
  });
  printTable(
    `Total degradation in dB, and the same from whole frames of ${ERROR_TARGET.payloadBytes} bytes`,
    [
      ['signal', 'amplifier', 'input back-off', 'the command', 'frames', 'frames a point'],
      ...results.map(({ link, drive, predicted, measured }) => [
        `${link.code} ${link.waveform}`,
        ...drive,
        predicted.toFixed(2),
        measured.toFixed(2),
        link.frames,
      ]),
    ],
  );
  const worst = Math.max(...results.map(({ predicted, measured }) => Math.abs(measured - predicted)));
  printTarget(`frames agree within ${TOLERANCE_DB} dB`, `${worst.toFixed(2)} dB`, worst <= TOLERANCE_DB);
}

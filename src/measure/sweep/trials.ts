import { DEFAULT_KEY } from '../../codes/bent/square.js';
import { codeNamed } from '../../codes/registry.js';
import { bitsPerWord, WORD_CHIPS } from '../../codes/word-code.js';
import { fromDb } from '../../dsp/decibels.js';
import type { ReceivedFrame } from '../../modem/receiver/received-frame.js';
import { Receiver } from '../../modem/receiver/receiver.js';
import { Air, type Chance } from './air.js';
import { indexDrawer, PointChance } from './chance.js';
import { batchTrials, type Experiment, type FrameLink, type Point } from './plan.js';

/** Trials by their numbers, in order. */
export interface Failures {
  errorTrials: number[];
  /** Where a frame passed its check with bytes that were not sent. */
  wrongTrials: number[];
}

/** Runs `count` trials, and numbers them from 0. */
type Trials = (chance: Chance, count: number) => Failures;

function wordTrials({ code: name, ebn0Db }: Point): Trials {
  const code = codeNamed(name);
  const drawIndex = indexDrawer(code.words);
  // A word's energy is 256, and a real chip meets noise of variance N0/2.
  const deviation = Math.sqrt(WORD_CHIPS / bitsPerWord(code) / fromDb(ebn0Db) / 2);
  const chips = new Float32Array(WORD_CHIPS);
  return ({ random, noise }, count) => {
    const errorTrials: number[] = [];
    for (let trial = 0; trial < count; trial++) {
      const index = drawIndex(random);
      code.spread(index, DEFAULT_KEY, chips);
      noise.addTo(chips, deviation);
      if (code.decode(chips, DEFAULT_KEY) !== index) errorTrials.push(trial);
    }
    return { errorTrials, wrongTrials: [] };
  };
}

export interface SentFrame {
  /** The first sample of its stretch of the stream, which begins with its delay. */
  start: number;
  payload: Uint8Array;
}

/** Frames are told apart by their places, because short payloads repeat. */
export function judgeFrames(sent: readonly SentFrame[], received: readonly ReceivedFrame[]): Failures {
  const delivered = received.filter(({ ok }) => ok);
  const failures: Failures = { errorTrials: [], wrongTrials: [] };
  sent.forEach(({ start, payload }, trial) => {
    const end = sent[trial + 1]?.start ?? Number.POSITIVE_INFINITY;
    const matches = delivered
      .filter(({ sample }) => sample >= start && sample < end)
      .map((frame) => frame.payload.join() === payload.join());
    if (!matches.includes(true)) failures.errorTrials.push(trial);
    if (matches.includes(false)) failures.wrongTrials.push(trial);
  });
  return failures;
}

/** The frames of a batch pass through one receiver, as one stream. */
function frameTrials(link: FrameLink, { code, ebn0Db }: Point): Trials {
  const { waveform, samplesPerChip, frameBytes, amplifier, backOffDb, smoothness } = link;
  const outer = link.outer ?? undefined;
  const sender = { code, outer, waveform, samplesPerChip, frameBytes, amplifier, backOffDb, smoothness };
  return (chance, count) => {
    const data = chance.random.bytes(count * frameBytes);
    const air = new Air(data, sender, chance);
    const receiver = new Receiver({ waveform, samplesPerChip });
    const sent: SentFrame[] = [];
    const received: ReceivedFrame[] = [];
    for (let at = 0, samples = 0; at < data.length; at += frameBytes) {
      sent.push({ start: samples, payload: data.subarray(at, at + frameBytes) });
      for (const block of air.nextFrame(ebn0Db)) {
        received.push(...receiver.push(block));
        samples += block.length / 2;
      }
    }
    return judgeFrames(sent, [...received, ...receiver.flush()]);
  };
}

export type BatchRunner = (batch: number) => Failures;

/** A batch is always run whole, so that no trial depends on where the point stops. */
export function batchRunner(experiment: Experiment, point: Point): BatchRunner {
  const trials = experiment.level === 'word' ? wordTrials(point) : frameTrials(experiment, point);
  const chance = new PointChance(experiment, point);
  const size = batchTrials(experiment);
  return (batch) => {
    const { errorTrials, wrongTrials } = trials(chance.ofBatch(batch), size);
    const inPoint = (trial: number): number => size * batch + trial;
    return { errorTrials: errorTrials.map(inPoint), wrongTrials: wrongTrials.map(inPoint) };
  };
}

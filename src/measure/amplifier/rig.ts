// One signal on the test bench: its frames are made once, and then amplified at any back-off.
import { type AmplifierModel, amplify, saturationFor } from '../../channel/amplifier.js';
import { codeNamed } from '../../codes/registry.js';
import { bitsPerWord, WORD_CHIPS } from '../../codes/word-code.js';
import { toDb } from '../../dsp/decibels.js';
import { Periodogram } from '../../dsp/periodogram.js';
import { Random } from '../../dsp/random.js';
import { adjacentPowerDb } from '../bands.js';
import { decodedLimits } from './decoded-limits.js';
import { AMPLIFIED_SAMPLES_PER_CHIP } from './drive.js';
import type { NoiseLimit, NoiseLimits } from './noise-limit.js';
import { dot, softWordsOf } from './soft-words.js';
import { bodyOf, type SignalName, type TestFrame, testFrame } from './test-signal.js';
import { uncodedLimits } from './uncoded-limits.js';

/** The same for every signal. It holds all of `rrc`, and the main lobe of `gmsk`. */
export const CHANNEL_PLAN = { widthChipRates: 1.5, spacingChipRates: 1.5 } as const;
/** Uncoded distortion comes from rare peaks, so it takes more words to average. */
const UNCODED_FRAMES = 8;
/** The window spreads a line over ±0.03 chip rates, well short of the 0.075 between `rrc` and its neighbour. */
const SPECTRUM_BINS = 1024;
const NUDGE_DB = 0.05;

export interface LinearCase {
  /** The stronger neighbour's power over the channel's. */
  adjacentPowerDb: number;
  /** What the error target takes, counting the body's energy alone. */
  ebn0Db: number;
  /** Half of the 95% interval of `ebn0Db`. */
  uncertaintyDb: number;
}

export interface BackOffPoint {
  inputBackOffDb: number;
  /** The amplifier's largest output power over the mean power that it gives. */
  outputBackOffDb: number;
  adjacentPowerDb: number;
  /** This and the next two are null at an error floor. */
  extraEbn0Db: number | null;
  /** `outputBackOffDb` + `extraEbn0Db`. */
  totalDegradationDb: number | null;
  /** Half of its 95% interval. */
  uncertaintyDb: number | null;
  /** Whether distortion alone misses the error target. */
  errorFloor: boolean;
  /** Whether less drive would give more output, as in an overdriven tube. */
  pastSaturation: boolean;
}

export interface Rig {
  linear: LinearCase;
  measure(inputBackOffDb: number): BackOffPoint;
}

function meanPowerOf(blocks: readonly Float32Array[]): number {
  return blocks.reduce((sum, block) => sum + (2 * dot(block, block)) / block.length, 0) / blocks.length;
}

function adjacentPowerOf(bodies: readonly Float32Array[]): number {
  const periodogram = new Periodogram(SPECTRUM_BINS);
  const powers = bodies
    .map((body) => periodogram.meanOf(body))
    .reduce((sum, spectrum) => sum.map((power, bin) => power + spectrum[bin]));
  const { lowerDb, upperDb } = adjacentPowerDb(powers, {
    centre: 0,
    width: CHANNEL_PLAN.widthChipRates / AMPLIFIED_SAMPLES_PER_CHIP,
    spacing: CHANNEL_PLAN.spacingChipRates / AMPLIFIED_SAMPLES_PER_CHIP,
  });
  return Math.max(lowerDb as number, upperDb as number);
}

/** Pauses often, and yields the share of its work that is done. */
export function* setUpRig(
  signal: SignalName,
  amplifier: { model: AmplifierModel; smoothness: number },
  seed: number,
): Generator<number, Rig> {
  const code = codeNamed(signal.code);
  const isUncoded = signal.code === 'uncoded';
  const random = new Random(seed);
  const noiseSeed = random.uint32();
  const frames: TestFrame[] = Array.from({ length: isUncoded ? UNCODED_FRAMES : 1 }, () =>
    testFrame(signal, random),
  );
  const sent = frames.flatMap(({ words }) => words);
  const inputs = frames.map(({ samples }) => samples);
  const bodiesOf = (bursts: Float32Array[]): Float32Array[] => bursts.map((burst) => bodyOf(burst, signal));
  const wordsOf = (bursts: Float32Array[]): Float32Array[] =>
    bursts.flatMap((burst) => softWordsOf(burst, signal));
  const ebn0DbOf = (power: number, { varianceDb }: NoiseLimit): number =>
    toDb((power * AMPLIFIED_SAMPLES_PER_CHIP * WORD_CHIPS) / bitsPerWord(code) / 2) - varianceDb;

  const limits: NoiseLimits = isUncoded
    ? uncodedLimits(sent, wordsOf(inputs))
    : yield* decodedLimits(code, sent, wordsOf(inputs), noiseSeed);
  const inputPower = meanPowerOf(bodiesOf(inputs));
  const linear = {
    adjacentPowerDb: adjacentPowerOf(bodiesOf(inputs)),
    ebn0Db: ebn0DbOf(inputPower, limits.linear),
    uncertaintyDb: limits.linear.uncertaintyDb,
  };

  const drive = (bursts: Float32Array[], backOffDb: number): Float32Array[] =>
    bursts.map((burst) => amplify(burst, { ...amplifier, saturation: saturationFor(inputPower, backOffDb) }));
  const backOffDbOf = (bursts: Float32Array[], inputBackOffDb: number): number =>
    Math.max(0, inputBackOffDb + toDb(inputPower / meanPowerOf(bodiesOf(bursts))));

  const measure = (inputBackOffDb: number): BackOffPoint => {
    const outputs = drive(inputs, inputBackOffDb);
    const outputBackOffDb = backOffDbOf(outputs, inputBackOffDb);
    const limit = limits.after(wordsOf(outputs));
    const extraEbn0Db = limit ? ebn0DbOf(meanPowerOf(bodiesOf(outputs)), limit) - linear.ebn0Db : null;
    const gentlerDb = inputBackOffDb + NUDGE_DB;
    const outputRiseDb =
      backOffDbOf(outputs.slice(0, 1), inputBackOffDb) -
      backOffDbOf(drive(inputs.slice(0, 1), gentlerDb), gentlerDb);
    return {
      inputBackOffDb,
      outputBackOffDb,
      adjacentPowerDb: adjacentPowerOf(bodiesOf(outputs)),
      extraEbn0Db,
      totalDegradationDb: extraEbn0Db === null ? null : outputBackOffDb + extraEbn0Db,
      uncertaintyDb: limit?.uncertaintyDb ?? null,
      errorFloor: limit === undefined,
      // A limiter's output is flat there, but for rounding.
      pastSaturation: outputRiseDb > 1e-5,
    };
  };
  return { linear, measure };
}

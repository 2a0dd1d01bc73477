// The table and the plot of the outer codes in docs/choosing-a-code.md.
import { ERROR_BLOCK_OUTERS } from '../dist/src/codes/error-block/outer.js';
import { QUASI_CYCLIC_OUTERS } from '../dist/src/codes/quasi-cyclic/outer.js';
import { WORD_CHIPS } from '../dist/src/codes/word-code.js';
import { Channel, Receiver, Transmitter } from '../dist/src/core.js';
import { toDb } from '../dist/src/dsp/decibels.js';
import { Random } from '../dist/src/dsp/random.js';
import { shapeOf } from '../dist/src/modem/body.js';
import { formOf } from '../dist/src/modem/form.js';
import { wordsInFrame } from '../dist/src/modem/frame.js';
import { printTable, writePlot } from './report.mjs';
import { CHANNEL, frameLoss, lossCurve, sensitivityDb } from './sensitivity.mjs';

const FRAME_BYTES = 64;
const STEP_DB = 0.5;
const WORD_VALUES = 4 * WORD_CHIPS;
/** A chip's SNR of −3 dB, at which no word that arrives is wrong. */
const NOISE_POWER = 2 * 2 * 0.7 ** 2;
const DROPOUT_TRIALS = 10;

/** The last is drawn on top. */
const FAMILIES = [
  ['qc, all 19', QUASI_CYCLIC_OUTERS.names],
  ['leb, all 13', ERROR_BLOCK_OUTERS.names],
  ['rs:2, rs:4, rs:128', ['rs:2', 'rs:4', 'rs:128']],
  ['none', ['none']],
  ['rs, the default', ['rs']],
];

/** Between the two points on either side of 10%, on the logarithmic axis. */
function crossingOf(points) {
  const after = points.findIndex(({ y }) => y < 0.1);
  const [a, b] = [points[after - 1], points[after]];
  return a.x + (STEP_DB * Math.log(a.y / 0.1)) / Math.log(a.y / (b.y || b.high));
}

function survivesDropout(link, shape, lostWords, seed) {
  const random = new Random(seed);
  const transmitter = new Transmitter(link);
  transmitter.write(random.bytes(FRAME_BYTES));
  transmitter.end();
  const [{ bodyStart }, words] = [formOf(shape), wordsInFrame(shape)];
  const samples = transmitter.read(new Float32Array((words + 8) * WORD_VALUES));
  const first = Math.floor(random.between(bodyStart, words - lostWords + 1));
  samples.fill(0, first * WORD_VALUES + 8, (first + lostWords) * WORD_VALUES + 8);
  const receiver = new Receiver();
  const heard = new Channel({ noisePower: NOISE_POWER, seed }).push(samples);
  return [...receiver.push(heard), ...receiver.flush()].some(({ ok }) => ok);
}

/** The most words in a row that the body can lose, at seeded places, in every trial. */
function longestDropout(link, shape) {
  let [survived, failed] = [0, wordsInFrame(shape) - formOf(shape).bodyStart];
  while (failed - survived > 1) {
    const words = (survived + failed) >> 1;
    const seeds = Array.from({ length: DROPOUT_TRIALS }, (_, seed) => seed);
    if (seeds.every((seed) => survivesDropout(link, shape, words, seed))) survived = words;
    else failed = words;
  }
  return survived;
}

function measureOne(code, outer) {
  const link = { code, outer, frameBytes: FRAME_BYTES };
  const shape = shapeOf(code, outer, FRAME_BYTES);
  const words = wordsInFrame(shape);
  const chipOverBitDb = toDb((8 * FRAME_BYTES) / (words * WORD_CHIPS));
  // Downwards, because a hopeless frame costs the decoder most.
  let fromDb = Math.ceil(-8 - chipOverBitDb);
  while (frameLoss(link, fromDb, 16).rate < 0.4) fromDb -= STEP_DB;
  const points = lossCurve(link, fromDb, STEP_DB, outer.startsWith('qc') ? 300 : 1000);
  const ebn0Db = crossingOf(points);
  const figures = [ebn0Db.toFixed(1), (ebn0Db + chipOverBitDb).toFixed(1), longestDropout(link, shape)];
  return { points, row: [shape.outer, words, ...figures] };
}

function measurePanel(code) {
  const families = FAMILIES.map(([name, outers]) => ({
    name,
    results: outers.map((outer) => measureOne(code, outer)),
  }));
  printTable(`${code}, frames of ${FRAME_BYTES} bytes, at 10% loss`, [
    ['outer', 'words', 'Eb/N0, dB', 'chip SNR, dB', 'longest dropout, words'],
    ...families.flatMap(({ results }) => results.map(({ row }) => row)),
  ]);
  // A gap keeps a line from joining two codes of a family.
  const curveOf = ({ points }) => [
    ...points.map(({ x, y }) => ({ x, y })),
    { x: points[0].x, y: Number.NaN },
  ];
  return {
    title: `Outer codes over ${code}, frames of ${FRAME_BYTES} bytes`,
    xLabel: 'Eb/N0, dB',
    yLabel: 'frames lost',
    logY: true,
    yRange: [0.01, 1],
    series: families.map(({ name, results }) => ({
      name,
      style: results.length > 1 ? 'line' : 'marked',
      points: results.flatMap(curveOf),
    })),
  };
}

function measureLongFrames() {
  const outers = ['none', 'rs', 'leb:12', 'leb:16', 'leb:24', 'leb:32', 'leb:64', 'leb:hamming'];
  const neededDb = (outer) => sensitivityDb({ code: 'bent-128', outer, frameBytes: 1024 }, 300).toFixed(1);
  printTable('bent-128, frames of 1,024 bytes, at 10% loss', [
    ['outer', 'Eb/N0, dB'],
    ...outers.map((outer) => [outer, neededDb(outer)]),
  ]);
}

export function measureOuterCurves() {
  measureLongFrames();
  writePlot(
    'outer-codes.svg',
    ['bent-128', 'bent-96'].map(measurePanel),
    `${CHANNEL} A line is one code, with a point every ${STEP_DB} dB from 40 lost frames, or from 1,000 frames (300 for qc).`,
  );
}

// What the searches with a limit on their work lose against the exact ones, on the same words, and what they save.
import { REACH_NATS } from '../dist/src/codes/belief.js';
import { codeNamed } from '../dist/src/codes/registry.js';
import { GaussianNoise } from '../dist/src/dsp/gaussian-noise.js';
import { Random } from '../dist/src/dsp/random.js';
import { printTable, printTarget } from './report.mjs';

const KEY = 0x8080;
const MOST_LOSS_DB = 0.05;
/** The step of Es/N0 over which the slope of an error rate is taken. */
const STEP_DB = 0.3;
/** Es/N0 is about where frames begin to fail. */
const CASES = [
  { name: 'kerdock-120', esn0Db: 12, words: 20_000, lists: 10_000 },
  { name: 'dg-112', esn0Db: 13, words: 20_000, lists: 6000 },
  { name: 'dg-96', esn0Db: 14, words: 6000, lists: 1000 },
];

const varianceAt = (esn0Db) => 128 / 10 ** (esn0Db / 10);
const reachAt = (esn0Db) => REACH_NATS * varianceAt(esn0Db);

/** The same words and the same noise at every level. */
function received(code, esn0Db, count) {
  const random = new Random(1);
  const noise = new GaussianNoise(1);
  return Array.from({ length: count }, () => {
    const index = BigInt(random.uint32()) % code.words;
    const chips = new Float32Array(256);
    code.spread(index, KEY, chips);
    noise.addTo(chips, Math.sqrt(varianceAt(esn0Db)));
    return { index, chips };
  });
}

/** Errors of both searches, and the rise in Es/N0 that would make up the difference. */
function compare(code, esn0Db, count, exact, bounded) {
  const errors = (finds, level) =>
    received(code, level, count).filter(({ index, chips }) => !finds(chips, index, reachAt(level))).length;
  const [least, actual, stronger] = [
    errors(exact, esn0Db),
    errors(bounded, esn0Db),
    errors(bounded, esn0Db + STEP_DB),
  ];
  return { count, least, actual, lossDb: (STEP_DB * Math.log(actual / least)) / Math.log(actual / stronger) };
}

function lossesOf({ name, esn0Db, words, lists }) {
  const code = codeNamed(name);
  const decodes = (method) => (chips, sent) => code[method](chips, KEY) === sent;
  const includes = (method) => (chips, sent, reach) =>
    code[method](chips, KEY, reach).some(({ index }) => index === sent);
  return [
    {
      name,
      esn0Db,
      error: 'wrong word',
      ...compare(code, esn0Db, words, decodes('decode'), decodes('decodeBounded')),
    },
    {
      name,
      esn0Db,
      error: 'not in the list',
      ...compare(code, esn0Db, lists, includes('exactCandidates'), includes('candidates')),
    },
  ];
}

/** Processor time, the best of three passes. */
function microseconds(words, search) {
  const passes = [0, 1, 2].map(() => {
    const start = process.cpuUsage();
    for (const { chips } of words) search(chips);
    const { user, system } = process.cpuUsage(start);
    return (user + system) / words.length;
  });
  return Number(Math.min(...passes).toPrecision(2));
}

function timesOf({ name, esn0Db, lists }) {
  const code = codeNamed(name);
  const count = lists / 10;
  const inputs = [
    [`${esn0Db} dB`, received(code, esn0Db, count), reachAt(esn0Db)],
    [`${esn0Db + 3} dB`, received(code, esn0Db + 3, count), reachAt(esn0Db + 3)],
    ['clean', received(code, 40, 2000), reachAt(40)],
    ['noise', received(code, -60, count), Number.POSITIVE_INFINITY],
    // Equal chips are one sign of a codeword, on which all words tie.
    ['all ties', Array(3).fill({ chips: new Float32Array(256).fill(1) }), Number.POSITIVE_INFINITY],
  ];
  return inputs.map(([label, words, reach]) => [
    name,
    label,
    ...['decode', 'decodeBounded', 'exactCandidates', 'candidates'].map((method) =>
      microseconds(words, (chips) => code[method](chips, KEY, reach)),
    ),
  ]);
}

export function measureBounded() {
  const losses = CASES.flatMap(lossesOf);
  printTable('Errors of the exact and the bounded search on the same words', [
    ['code', 'Es/N0, dB', 'error', 'words', 'exact', 'bounded', 'loss, dB'],
    ...losses.map(({ name, esn0Db, error, count, least, actual, lossDb }) => [
      name,
      esn0Db,
      error,
      count,
      least,
      actual,
      lossDb.toFixed(3),
    ]),
  ]);
  printTable('Searches, µs a word', [
    ['code', 'Es/N0', 'exact word', 'bounded word', 'exact list', 'bounded list'],
    ...CASES.flatMap(timesOf),
  ]);
  const worst = Math.max(...losses.map(({ lossDb }) => lossDb));
  printTarget(
    `a bounded search loses under ${MOST_LOSS_DB} dB`,
    `${worst.toFixed(3)} dB`,
    worst < MOST_LOSS_DB,
  );
}

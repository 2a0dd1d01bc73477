import { REACH_NATS } from '../dist/src/codes/belief.js';
import { CODE_NAMES, codeNamed } from '../dist/src/codes/registry.js';
import { bitsPerWord, WORD_CHIPS } from '../dist/src/codes/word-code.js';
import { GaussianNoise } from '../dist/src/dsp/gaussian-noise.js';
import { Random } from '../dist/src/dsp/random.js';
import { indexDrawer } from '../dist/src/measure/sweep/chance.js';
import { printTable, printTarget } from './report.mjs';

const KEY = 0x8080;
const MOST_WORDS = 1000;
const MILLISECONDS = 400;
/** A batch this long is seldom interrupted, and still long against the clock's own cost. */
const BATCH_MILLISECONDS = 0.2;
const TARGET_MICROSECONDS = { 'bent-128': 0.6, 'kerdock-120': 20, 'bent-64': 25, 'mm-16': 20 };
/** About where frames begin to fail, and the receiver asks for lists. */
const WEAK_WORD_ERRORS = 0.1;

function deviationAt(code, ebn0Db) {
  return Math.sqrt(WORD_CHIPS / bitsPerWord(code) / 10 ** (ebn0Db / 10) / 2);
}

/** The same words and the same noise at every level. */
function received(code, ebn0Db, isSent = true) {
  const random = new Random(1);
  const noise = new GaussianNoise(1);
  const drawIndex = indexDrawer(code.words);
  return Array.from({ length: MOST_WORDS }, () => {
    const index = drawIndex(random);
    const chips = new Float32Array(WORD_CHIPS);
    if (isSent) code.spread(index, KEY, chips);
    noise.addTo(chips, deviationAt(code, ebn0Db));
    return { index, chips };
  });
}

/** In steps of half a dB, downwards. */
function weakEbn0Db(code) {
  const decode = (code.decodeBounded ?? code.decode).bind(code);
  for (let ebn0Db = 3; ; ebn0Db -= 0.5) {
    const wrong = received(code, ebn0Db).filter(({ index, chips }) => decode(chips, KEY) !== index);
    if (wrong.length >= WEAK_WORD_ERRORS * MOST_WORDS) return ebn0Db;
  }
}

function millisecondsFor(words, work) {
  const start = performance.now();
  for (const word of words) work(word);
  return performance.now() - start;
}

/** The mean over as many words as the time allows, each batch of them at its best of several passes. */
function microsecondsPerWord(words, work) {
  let count = 0;
  const begin = performance.now();
  while (count < words.length && performance.now() - begin < MILLISECONDS / 2) work(words[count++]);
  const size = Math.ceil((BATCH_MILLISECONDS * count) / (performance.now() - begin));
  const batches = Array.from({ length: Math.ceil(count / size) }, (_, batch) => ({
    words: words.slice(batch * size, Math.min(count, (batch + 1) * size)),
    best: Number.POSITIVE_INFINITY,
  }));
  for (let pass = 0; pass < 2 || performance.now() - begin < MILLISECONDS; pass++) {
    for (const batch of batches) batch.best = Math.min(batch.best, millisecondsFor(batch.words, work));
  }
  return Number(((1000 * batches.reduce((sum, { best }) => sum + best, 0)) / count).toPrecision(2));
}

function timesOf(name) {
  const code = codeNamed(name);
  const weakDb = weakEbn0Db(code);
  const [strong, weak, noise] = [received(code, 3), received(code, weakDb), received(code, weakDb, false)];
  const reach = REACH_NATS * deviationAt(code, weakDb) ** 2;
  const output = new Float32Array(WORD_CHIPS);
  return {
    name,
    weakDb,
    spread: microsecondsPerWord(strong, ({ index }) => code.spread(index, KEY, output)),
    exact: [strong, weak, noise].map((words) =>
      microsecondsPerWord(words, ({ chips }) => code.decode(chips, KEY)),
    ),
    lists: [weak, noise].map((words) =>
      microsecondsPerWord(words, ({ chips }) => code.candidates(chips, KEY, reach)),
    ),
  };
}

export function measureDecoders() {
  const times = CODE_NAMES.filter((name) => name !== 'uncoded').map(timesOf);
  printTable(`Codes, µs a word. Weak is the Eb/N0 from which ${100 * WEAK_WORD_ERRORS}% of words are wrong`, [
    ['code', 'weak, dB', 'spread', 'exact ML: 3 dB', 'weak', 'noise', 'list: weak', 'noise'],
    ...times.map(({ name, weakDb, spread, exact, lists }) => [name, weakDb, spread, ...exact, ...lists]),
  ]);
  for (const [target, most] of Object.entries(TARGET_MICROSECONDS)) {
    const [measured] = times.find(({ name }) => name === target).exact;
    printTarget(`${target} decodes a word at 3 dB in ${most} µs`, `${measured} µs`, measured <= most);
  }
}

// Frames of perfectly synchronised words in white noise, drawn from pools so that the inner decoder runs only once.

import { largestPrimeUpTo } from '../dist/src/algebra/primes.js';
import { beliefOf, REACH_NATS } from '../dist/src/codes/belief.js';
import { codeNamed } from '../dist/src/codes/registry.js';
import { WORD_CHIPS } from '../dist/src/codes/word-code.js';
import { GaussianNoise } from '../dist/src/dsp/gaussian-noise.js';
import { Random } from '../dist/src/dsp/random.js';
import { MOST_CHECKS } from '../dist/src/modem/body.js';

const KEY = 0x8080;
const TARGET_LOSS = 0.1;

export function below(random, limit) {
  let value = 0n;
  for (let reach = 1n; reach < limit << 16n; reach <<= 32n) value = (value << 32n) | BigInt(random.uint32());
  return value % limit;
}

export class WordChannel {
  pools = new Map();

  /** Levels are Es/N0 of a word, in dB. There is a pool every `stepDb`, and a level between two mixes them. */
  constructor(name, poolWords, stepDb) {
    this.code = codeNamed(name);
    this.prime = largestPrimeUpTo(this.code.words);
    this.poolWords = poolWords;
    this.stepDb = stepDb;
  }

  /** Every level has the same words and the same noise, scaled. */
  simulate(levelDb, count) {
    const { code } = this;
    const [random, noise, chips] = [new Random(1), new GaussianNoise(1), new Float32Array(WORD_CHIPS)];
    const variance = WORD_CHIPS / 2 / 10 ** (levelDb / 10);
    return Array.from({ length: count }, () => {
      const sent = below(random, this.prime);
      code.spread(sent, KEY, chips);
      noise.addTo(chips, Math.sqrt(variance));
      return { sent, ...beliefOf(code.candidates(chips, KEY, REACH_NATS * variance), 1 / variance) };
    });
  }

  /** The first whole number of dB at which fewer than one word in five is wrong. */
  workingLevelDb() {
    const isWrong = ({ sent, indices }) => indices[0] !== sent;
    let levelDb = 8;
    while (this.simulate(levelDb, 50).filter(isWrong).length >= 10) levelDb++;
    return levelDb;
  }

  /** A belief for each word: one from a pool, with its indices moved round the field to suit the word. */
  beliefs(words, levelDb, random) {
    const { prime, stepDb } = this;
    return words.map((word) => {
      const step = Math.floor(levelDb / stepDb + random.between(0, 1));
      if (!this.pools.has(step)) this.pools.set(step, this.simulate(step * stepDb, this.poolWords));
      const { sent, indices, chances } = this.pools.get(step)[random.uint32() % this.poolWords];
      const shift = word + prime - sent;
      return { indices: indices.map((index) => (index < prime ? (index + shift) % prime : index)), chances };
    });
  }
}

/** What a perfect check makes of an outer code's offers. */
export function check(offers, data) {
  let wrongOffers = 0;
  for (const offer of offers) {
    if (offer.every((symbol, i) => symbol === data[i])) return { isLost: false, wrongOffers };
    if (++wrongOffers === MOST_CHECKS) break;
  }
  return { isLost: true, wrongOffers };
}

/**
 * The level at which 10% of frames are lost, by Robbins and Monro's staircase: a loss raises the level nine times as
 * far as a success lowers it. The first quarter of the frames only approach it. `loss` draws a frame, and gives its
 * chance of being lost.
 */
export function thresholdDb(loss, { frames, frameWords, startDb }) {
  const gain = Math.min(0.08, 0.5 / Math.sqrt(frameWords));
  const settled = Math.ceil(frames / 4);
  let [levelDb, sum] = [startDb, 0];
  for (let frame = 0; frame < frames; frame++) {
    const miss = loss(levelDb, new Random(frame)) - TARGET_LOSS;
    levelDb += (frame < settled / 2 ? 3 : 1) * gain * miss;
    if (frame >= settled) sum += levelDb;
  }
  return sum / (frames - settled);
}

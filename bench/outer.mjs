import { blockCodeFor } from '../dist/src/codes/reed-solomon/block-code.js';
import { parityOf } from '../dist/src/codes/reed-solomon/reed-solomon.js';
import { CODE_NAMES, codeNamed } from '../dist/src/codes/registry.js';
import { bitsPerWord } from '../dist/src/codes/word-code.js';
import { toDb } from '../dist/src/dsp/decibels.js';
import { Random } from '../dist/src/dsp/random.js';
import { Body, CHECK_BYTES, shapeOf } from '../dist/src/modem/body.js';
import { formOf } from '../dist/src/modem/form.js';
import { createOuter } from '../dist/src/modem/outer.js';
import { printTable } from './report.mjs';
import { below, check, thresholdDb, WordChannel } from './word-channel.mjs';

const CODES = ['bent-128', 'dg-112'];
const FRAMES = { 64: 4000, 1024: 480 };
/** Enough that the unfilled end of the last word does not count. */
const MANY_BYTES = 2 ** 24;
const POOL_WORDS = 20_000;
/** Offsets from the operating point, in dB. The last leaves noise alone. */
const OFFSETS_DB = [0, -0.5, -1, -2, -30];

/** The words of each block, the least reliable first, as whether each is wrong. */
function blocksOf(words, beliefs, blocks) {
  return Array.from({ length: blocks }, (_, block) =>
    [...words.keys()]
      .filter((at) => at % blocks === block)
      .sort((a, b) => beliefs[a].chances[0] - beliefs[b].chances[0])
      .map((at) => beliefs[at].indices[0] !== words[at]),
  );
}

/** Whether 2·errors + erasures ≤ parity when the first few words are erased, up to `mostErasures`. */
function isWithinDistance(isWrong, parity, mostErasures) {
  let errors = isWrong.filter(Boolean).length;
  for (let erasures = 0; erasures <= mostErasures; errors -= isWrong[erasures++]) {
    if (2 * errors + erasures <= parity) return true;
  }
  return false;
}

/** The simpler decoders succeed exactly when a count says so. */
const byCounting = (share) => (link, words, beliefs) => {
  const blocks = link.parity === 0 ? 1 : (words.length - link.symbols) / link.parity;
  return !blocksOf(words, beliefs, blocks).every((block) =>
    isWithinDistance(block, link.parity, share * link.parity),
  );
};
const byList = ({ outer, symbols }, words, beliefs) =>
  check(outer.candidates(beliefs, symbols), words.slice(0, symbols)).isLost;

const DECODERS = [
  { title: 'no outer code', choice: 'none', isLost: byCounting(0) },
  { title: 'with CRC list', choice: 'none', isLost: byList },
  { title: 'RS, hard', choice: 'rs', isLost: byCounting(0) },
  { title: 'RS, GMD', choice: 'rs', isLost: byCounting(1) },
  { title: 'RS, list', choice: 'rs', isLost: byList },
];

function linkOf(channel, name, choice, length) {
  const shape = shapeOf(name, choice, length);
  const [parity, { dataWords: symbols, words }] = [parityOf(shape.outer) ?? 0, new Body(shape)];
  const outer = createOuter(shape.outer, channel.code);
  const send = (random) => outer.encode(Array.from({ length: symbols }, () => below(random, channel.prime)));
  return {
    outer,
    parity,
    symbols,
    words,
    send,
    ebn0OverLevelDb: toDb((formOf(shape).bodyStart + words) / (8 * length)),
  };
}

/** Wrong offers a frame, and µs a word. */
function costsAt(channel, link, levelDb, frames) {
  let [wrongOffers, microseconds] = [0, 0];
  for (let frame = 0; frame < frames; frame++) {
    const random = new Random(frame);
    const words = link.send(random);
    const beliefs = channel.beliefs(words, levelDb, random);
    const start = process.cpuUsage();
    wrongOffers += check(
      link.outer.candidates(beliefs, link.symbols),
      words.slice(0, link.symbols),
    ).wrongOffers;
    const { user, system } = process.cpuUsage(start);
    microseconds += user + system;
  }
  return `${(wrongOffers / frames).toFixed(2)} (${(microseconds / frames / link.words).toFixed(0)})`;
}

function measureLink(channel, coarseChannel, name, length) {
  const frames = FRAMES[length];
  let [link, levelDb] = [undefined, channel.workingLevelDb() + 2];
  const needs = DECODERS.map(({ choice, isLost }) => {
    link = linkOf(channel, name, choice, length);
    const lossIn = (medium) => (atDb, random) => {
      const words = link.send(random);
      return Number(isLost(link, words, medium.beliefs(words, atDb, random)));
    };
    const startDb = thresholdDb(lossIn(coarseChannel), { frames: 120, frameWords: 1, startDb: levelDb });
    levelDb = thresholdDb(lossIn(channel), { frames, frameWords: link.words, startDb });
    return (levelDb + link.ebn0OverLevelDb).toFixed(2);
  });
  const title = `${name}, ${length} bytes, rs:${link.parity}`;
  const costs = OFFSETS_DB.map((offsetDb) =>
    costsAt(
      offsetDb === 0 ? channel : coarseChannel,
      link,
      levelDb + offsetDb,
      frames / (offsetDb === 0 ? 4 : 16),
    ),
  );
  return { needs: [title, ...needs], costs: [title, ...costs] };
}

function measureRounding() {
  const rows = CODE_NAMES.map((code) => {
    const bits = bitsPerWord(codeNamed(code));
    const inPrime = bits - Math.log2(Number(blockCodeFor(codeNamed(code).words).field.order));
    const { dataWords } = new Body({ code, outer: 'rs:1', length: MANY_BYTES });
    return [code, inPrime.toFixed(4), (bits - (8 * (MANY_BYTES + CHECK_BYTES)) / dataWords).toFixed(3)];
  });
  printTable('Bits a word lost to rounding', [['code', 'to the prime', 'with packing'], ...rows]);
}

export function measureOuter(codes = CODES) {
  const results = codes.flatMap((name) => {
    const channels = [new WordChannel(name, POOL_WORDS, 0.25), new WordChannel(name, 2000, 0.5)];
    return Object.keys(FRAMES).map((length) => measureLink(...channels, name, Number(length)));
  });
  printTable('Eb/N0 at 10% frame loss, dB: perfect synchronisation and header, all energy counted', [
    ['link', ...DECODERS.map(({ title }) => title)],
    ...results.map(({ needs }) => needs),
  ]);
  printTable('The list decoder: wrong candidates a frame that reach the CRC (and µs a word)', [
    ['link', ...OFFSETS_DB.map((offsetDb) => `${offsetDb} dB`)],
    ...results.map(({ costs }) => costs),
  ]);
  measureRounding();
}

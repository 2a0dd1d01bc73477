// Finds the table in src/codes/reed-solomon/parity.ts. Run `npm run build` first.
// Usage: node scripts/find-parity.mjs [CODE…]. A code takes a minute or two.
import { below, check, thresholdDb, WordChannel } from '../bench/word-channel.mjs';
import { MOST_PARITY } from '../dist/src/codes/reed-solomon/reed-solomon.js';
import { CODE_NAMES } from '../dist/src/codes/registry.js';
import { Body } from '../dist/src/modem/body.js';
import { formOf, LONG_FORM, SHORT_FORM } from '../dist/src/modem/form.js';
import { MAX_PAYLOAD_BYTES } from '../dist/src/modem/header.js';
import { createOuter, nameOfOuter } from '../dist/src/modem/outer.js';

/** Parity within this of the best is as good, and more of it is better at lower loss rates. */
const FLAT_DB = 0.02;
/**
 * Preamble and header lose 10% of frames at this Es/N0 of a word, and half as many for each HALVING_DB more. Measured
 * by `sweep --level frame --frame-bytes 1 --outer rs:10`, with `bent-128` and `kerdock-120`.
 */
const FRONT_LOSS = { longDb: 9, shortDb: 11.75 };
const HALVING_DB = 0.42;
const WORDS_PER_POINT = 24_000;
const TABLE_SYMBOLS = [4, 10, 25, 61, 150, 380];

/** The most data symbols in a frame of the short form. */
function lastShortSymbols(code) {
  let length = 0;
  while (length < MAX_PAYLOAD_BYTES && formOf({ code, length: length + 1 }) === SHORT_FORM) length++;
  return length === 0 ? 0 : new Body({ code, outer: 'rs:1', length }).dataWords;
}

/** The parity jumps where the form changes, so both sides are in the table. */
function tableSymbols(name) {
  const last = lastShortSymbols(name);
  if (last === 0 || last > TABLE_SYMBOLS.at(-1)) return TABLE_SYMBOLS;
  const apart = TABLE_SYMBOLS.filter((symbols) => Math.abs(symbols - last) > last / 4);
  return [...apart, last, last + 1].sort((a, b) => a - b);
}

/** The energy of a frame at 10% loss, in dB over N0, and that of one word. */
function measure(channel, name, symbols, parity, startDb) {
  const { code, prime } = channel;
  const outer = createOuter(nameOfOuter(parity), code);
  const form = symbols <= lastShortSymbols(name) ? SHORT_FORM : LONG_FORM;
  const frontDb = form === SHORT_FORM ? FRONT_LOSS.shortDb : FRONT_LOSS.longDb;
  const loss = (levelDb, random) => {
    const data = Array.from({ length: symbols }, () => below(random, prime));
    const offers = outer.candidates(channel.beliefs(outer.encode(data), levelDb, random), symbols);
    return check(offers, data).isLost ? 1 : Math.min(1, 0.1 * 2 ** ((frontDb - levelDb) / HALVING_DB));
  };
  const frames = Math.round(Math.min(800, Math.max(160, WORDS_PER_POINT / symbols)));
  const frameWords = outer.wordsFor(symbols);
  const levelDb = thresholdDb(loss, { frames, frameWords, startDb: Math.max(startDb, frontDb) });
  return { parity, levelDb, energyDb: levelDb + 10 * Math.log10(form.bodyStart + frameWords) };
}

/** Steps up through the parities until the energy has clearly risen again. */
function curveOf(channel, name, symbols, startDb) {
  const most = Math.min(MOST_PARITY, Number(channel.prime) - 1 - symbols);
  const curve = [];
  let parity = Math.max(Math.floor(symbols ** 1.25 / 36), name === 'uncoded' ? 1 : 0);
  for (; ; parity = Math.min(most, Math.max(parity + 1, Math.round(1.35 * parity)))) {
    const point = measure(channel, name, symbols, parity, curve.at(-1)?.levelDb ?? startDb);
    curve.push(point);
    if (parity === most || point.energyDb > Math.min(...curve.map(({ energyDb }) => energyDb)) + 0.08)
      return curve;
  }
}

/** Where the curve last rises through FLAT_DB above its lowest point. */
function choose(curve) {
  const limit = Math.min(...curve.map(({ energyDb }) => energyDb)) + FLAT_DB;
  const at = curve.findLastIndex(({ energyDb }) => energyDb <= limit);
  const [low, high] = [curve[at], curve[at + 1]];
  if (!high) return low.parity;
  return Math.floor(
    low.parity + ((high.parity - low.parity) * (limit - low.energyDb)) / (high.energyDb - low.energyDb),
  );
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : CODE_NAMES) {
  const channel = new WordChannel(name, name === 'dg-96' ? 2000 : 6000, 0.5);
  const startDb = channel.workingLevelDb();
  const row = tableSymbols(name).map((symbols) => {
    const curve = curveOf(channel, name, symbols, startDb);
    const points = curve.map(
      ({ parity, levelDb, energyDb }) => `${parity}: ${energyDb.toFixed(2)} (${levelDb.toFixed(1)})`,
    );
    console.error(`${name}, ${symbols} symbols. ${points.join(', ')}`);
    return `${symbols}: ${choose(curve)}`;
  });
  console.log(`'${name}': { ${row.join(', ')} },`);
}

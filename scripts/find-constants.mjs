// Finds the constants of the frame format again. Run `npm run build` first. All of them go on air, so a
// different result would need a new format version.
import { generateGroup, invertibleMatrices } from '../dist/src/algebra/gf2-matrix.js';
import { gabidulinCoset } from '../dist/src/codes/bent/permutations.js';
import { signsOf } from '../dist/src/codes/signs.js';
import { Random } from '../dist/src/dsp/random.js';

const hex = (value) => `0x${value.toString(16)}`;
const range = (length) => Array.from({ length }, (_, i) => i);

function firstLowest(candidates, cost) {
  const costs = candidates.map(cost);
  const lowest = costs.reduce((a, b) => Math.min(a, b));
  return [candidates[costs.indexOf(lowest)], lowest];
}

function findCoset() {
  const cosets = range(256).map((n) => [n >> 4, n & 15]);
  const [coset, cost] = firstLowest(cosets, (fixed) => -gabidulinCoset(fixed).length);
  return `BEST_COSET ${coset.join(', ')}: ${-cost} matrices`;
}

/** Every subgroup of A8 with 2,520 members is an A7. */
function findGenerators() {
  const matrices = invertibleMatrices();
  const random = new Random(1);
  for (;;) {
    const pair = range(2).map(() => matrices[random.uint32() % matrices.length]);
    if (generateGroup(pair).length === 2520) return `A7_GENERATORS ${pair.map(hex).join(', ')}`;
  }
}

/** The highest false peak of the periodic pattern, over every lag and the detector's frequency aliases. */
function worstAmbiguity(bits) {
  const chips = signsOf(bits, 32);
  const cos = range(32).map((k) => Math.cos((Math.PI * k) / 16));
  let worst = 0;
  for (let lag = 1; lag <= 16; lag++) {
    for (let alias = 0; alias < 8; alias++) {
      let re = 0;
      let im = 0;
      for (let k = 0; k < 32; k++) {
        const product = chips[k] * chips[(k + lag) & 31];
        re += product * cos[(alias * k) & 31];
        im += product * cos[(alias * k + 24) & 31];
      }
      // Echoes lie at alias 0, so sidelobes there count double.
      worst = Math.max(worst, (Math.hypot(re, im) / 32) * (alias === 0 ? 2 : 1));
    }
  }
  return Number(worst.toFixed(9));
}

function findPeriod() {
  const random = new Random(1);
  const balanced = range(2_000_000)
    .map(() => random.uint32())
    .filter((bits) => bits.toString(2).replaceAll('0', '').length === 16);
  const [bits, worst] = firstLowest(balanced, worstAmbiguity);
  return `PERIOD_BITS ${hex(bits)}: false peaks of at most ${worst.toFixed(3)}`;
}

/** The signs of the last eight periods that make the preamble least like itself shifted by whole periods. */
function findSyncSigns() {
  const likeness = (bits) => {
    const signs = [...Array(32).fill(1), ...signsOf(bits, 8)];
    const overlap = (shift) => signs.reduce((sum, sign, i) => sum + sign * (signs[i + shift] ?? 0), 0);
    return Math.max(...range(39).map((shift) => Math.abs(overlap(shift + 1))));
  };
  const [bits, worst] = firstLowest(range(256), likeness);
  return `SYNC_BITS ${hex(bits)}: at most ${worst} of 40`;
}

for (const find of [findCoset, findGenerators, findPeriod, findSyncSigns]) console.log(find());

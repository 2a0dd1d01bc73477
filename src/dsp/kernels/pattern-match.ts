// The detector's second stage. Each lane works on one of the four bins that the first stage chose.
import { CELL, firstPass, GROUP, imagOf, realOf, secondPass, storeCell } from './cell-fft';
import { COLUMN_GROUPS } from './repetition';
import { add, max, maxLanes, mul, productIm, productRe, sub, tagged } from './simd';

/** Offsets of up to this many whole cycles a period are tried, either way. */
const LARGEST_ALIAS: usize = 3;

/** 32 cells, and one more to close the cycle. */
const period = memory.data(32 * 33, 16);
/** 32 cells, continued at each end for the aliases. */
const spectrum = memory.data(32 * 38, 16) + LARGEST_ALIAS * CELL;
const halfDone = memory.data(32 * 32, 16);

/** Ends the FFT across the periods for one bin, and lays its 32 columns out down one lane of `period`. */
function gatherBin(lane: usize, groups: usize, bin: u32, turns: usize): void {
  for (let cell: usize = 0; cell < 8; cell++) {
    const group = groups + cell * COLUMN_GROUPS + (bin & 7) * GROUP;
    // Cell r + 4 is turned as cell r is, but for a sign.
    const sign = v128.load32_splat(turns + 32 * (bin & 8));
    let re = f32x4.splat(0);
    let im = re;
    for (let r: usize = 0; r < 4; r++) {
      const from = group + r * CELL;
      const pairRe = add(v128.load(from), mul(v128.load(from, 128), sign));
      const pairIm = add(v128.load(from, 16), mul(v128.load(from, 144), sign));
      const turn = turns + 8 * ((r * (bin & 56)) & 63);
      const cos = v128.load32_splat(turn);
      const sin = v128.load32_splat(turn, 4);
      re = add(re, inline.always(productRe(pairRe, pairIm, cos, sin)));
      im = add(im, inline.always(productIm(pairRe, pairIm, cos, sin)));
    }
    const to = lane + 4 * cell * CELL;
    inline.always(scatter(to, re));
    inline.always(scatter(to + 16, im));
  }
}

function scatter(lane: usize, values: v128): void {
  store<f32>(lane, f32x4.extract_lane(values, 0));
  store<f32>(lane, f32x4.extract_lane(values, 1), 32);
  store<f32>(lane, f32x4.extract_lane(values, 2), 64);
  store<f32>(lane, f32x4.extract_lane(values, 3), 96);
}

/** A bin's phase step from period to period is also a slow turn within the period. */
function undoTurn(bins: usize, chipTurns: usize): void {
  for (let lane: usize = 0; lane < 16; lane += 4) {
    const turn = chipTurns + 8 * load<u32>(bins + lane);
    store<f32>(halfDone + lane, load<f32>(turn));
    store<f32>(halfDone + lane, load<f32>(turn, 4), 16);
  }
  const stepCos = realOf(halfDone);
  const stepSin = imagOf(halfDone);
  let cos = stepCos;
  let sin = stepSin;
  for (let cell = period + CELL; cell < period + 32 * CELL; cell += CELL) {
    const re = realOf(cell);
    const im = imagOf(cell);
    storeCell(cell, inline.always(productRe(re, im, cos, sin)), inline.always(productIm(re, im, cos, sin)));
    const nextCos = inline.always(productRe(cos, sin, stepCos, stepSin));
    sin = inline.always(productIm(cos, sin, stepCos, stepSin));
    cos = nextCos;
  }
}

/** The 32-point FFT of `source`, each of whose cells is first multiplied by a complex weight, if there are any. */
// biome-ignore format: one complex value a line
function transform(target: usize, source: usize, weights: usize, turns: usize): void {
  for (let r: usize = 0; r < 8; r++) {
    const from = source + r * CELL;
    let aRe = v128.load(from), aIm = v128.load(from, 16);
    let bRe = v128.load(from, 256), bIm = v128.load(from, 272);
    let cRe = v128.load(from, 512), cIm = v128.load(from, 528);
    let dRe = v128.load(from, 768), dIm = v128.load(from, 784);
    if (weights) {
      const weight = weights + 8 * r;
      let cos = v128.load32_splat(weight), sin = v128.load32_splat(weight, 4), re = aRe;
      aRe = sub(mul(re, cos), mul(aIm, sin)); aIm = add(mul(re, sin), mul(aIm, cos));
      cos = v128.load32_splat(weight, 64); sin = v128.load32_splat(weight, 68); re = bRe;
      bRe = sub(mul(re, cos), mul(bIm, sin)); bIm = add(mul(re, sin), mul(bIm, cos));
      cos = v128.load32_splat(weight, 128); sin = v128.load32_splat(weight, 132); re = cRe;
      cRe = sub(mul(re, cos), mul(cIm, sin)); cIm = add(mul(re, sin), mul(cIm, cos));
      cos = v128.load32_splat(weight, 192); sin = v128.load32_splat(weight, 196); re = dRe;
      dRe = sub(mul(re, cos), mul(dIm, sin)); dIm = add(mul(re, sin), mul(dIm, cos));
    }
    inline.always(firstPass(halfDone + r * CELL, GROUP, turns, r, 0, aRe, aIm, bRe, bIm, cRe, cIm, dRe, dIm));
  }
  const rootHalf = v128.load32_splat(turns, 64);
  for (let group: usize = 0; group < 4; group++) {
    inline.always(secondPass(target + group * CELL, 4 * CELL, false, halfDone + group * GROUP, rootHalf));
  }
}

/** The highest power at the cells of `period`. */
function highestOnCells(): v128 {
  let highest = f32x4.splat(0);
  for (let cell = period; cell < period + 32 * CELL; cell += 4 * CELL) {
    const first = max(inline.always(powerOf(cell, 0)), inline.always(powerOf(cell, 1)));
    highest = max(highest, max(first, max(inline.always(powerOf(cell, 2)), inline.always(powerOf(cell, 3)))));
  }
  return highest;
}

function powerOf(cells: usize, index: usize): v128 {
  const re = realOf(cells + index * CELL);
  const im = imagOf(cells + index * CELL);
  return add(mul(re, re), mul(im, im));
}

/** The highest power in `period`, at its cells and halfway between them, tagged from `firstTag` up. */
function highestPower(firstTag: u32, halfwayGain: f32): v128 {
  storeCell(period + 32 * CELL, realOf(period), imagOf(period));
  const gain = f32x4.splat(halfwayGain);
  const one = i32x4.splat(1);
  let tag = i32x4.splat(firstTag);
  let onCells = f32x4.splat(0);
  let between = onCells;
  for (let cell = period; cell < period + 32 * CELL; cell += CELL) {
    const re = realOf(cell);
    const im = imagOf(cell);
    const sumRe = add(re, v128.load(cell, 32));
    const sumIm = add(im, v128.load(cell, 48));
    onCells = max(onCells, tagged(add(mul(re, re), mul(im, im)), tag));
    tag = i32x4.add(tag, one);
    between = max(between, tagged(mul(add(mul(sumRe, sumRe), mul(sumIm, sumIm)), gain), tag));
    tag = i32x4.add(tag, one);
  }
  return max(onCells, between);
}

/**
 * Correlates each of the four `bins` with a pattern of 32 chips, at every lag and alias. `pattern` is the
 * conjugate of its spectrum, and `chipTurns` holds exp(−2πjb/2048) for b = 0 to 31 and −32 to −1. Half lags are
 * the sum of their neighbours, with the power multiplied by `halfwayGain`.
 *
 * `matches` receives each bin's highest power. Its nine lowest bits are 64 × (alias + 3) + (−lag mod 64), with
 * the lag in half chips. A power below `least` may be given as a lower one.
 */
export function matchPattern(
  matches: usize,
  bins: usize,
  groups: usize,
  pattern: usize,
  halfwayGain: f32,
  least: f32,
  turns: usize,
  chipTurns: usize,
): void {
  for (let lane: usize = 0; lane < 16; lane += 4)
    gatherBin(period + lane, groups, load<u32>(bins + lane), turns);
  undoTurn(bins, chipTurns);
  transform(spectrum, period, 0, turns);
  const margin = LARGEST_ALIAS * CELL;
  for (let at: usize = 0; at < margin; at += 16) {
    v128.store(spectrum - margin + at, v128.load(spectrum + 32 * CELL - margin + at));
    v128.store(spectrum + 32 * CELL + at, v128.load(spectrum + at));
  }
  let best = f32x4.splat(0);
  for (let shift: usize = 0; shift <= 2 * LARGEST_ALIAS; shift++) {
    // The forward FFT serves as the inverse, with the lags in reverse.
    transform(period, spectrum - margin + shift * CELL, pattern, turns);
    // Halfway between two cells there is at most 4 × halfwayGain of the greater power.
    const needed = least / Mathf.max(1, 4 * halfwayGain);
    if (maxLanes(highestOnCells()) >= needed) best = max(best, highestPower(64 * <u32>shift, halfwayGain));
  }
  v128.store(matches, best);
}

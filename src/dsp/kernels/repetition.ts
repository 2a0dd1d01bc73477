// The detector's first stage. A row is one period of 32 chips, as eight cells; a window is 32 rows.
import { CELL, firstPass, GROUP, secondPass } from './cell-fft';
import {
  add,
  evenLanes,
  highHalves,
  lowHalves,
  max,
  maxLanes,
  mul,
  oddLanes,
  sub,
  sumEach,
  sumLanes,
  tagged,
} from './simd';

const ROW: usize = 8 * CELL;
/** What the first pass makes of four columns of the window. */
export const COLUMN_GROUPS: usize = 8 * GROUP;

/** A vector for each bin, and later the bins that are peaks. */
const scratch = memory.data(16 * 64, 16);

function filterChip(chip: usize, taps0: v128, taps1: v128, taps2: v128): v128 {
  const outer = add(mul(v128.load(chip), taps0), mul(v128.load(chip, 32), taps2));
  return add(outer, mul(v128.load(chip, 16), taps1));
}

/**
 * Moves the window on by `count` rows. The new ones are `samples`, two a chip, filtered with six taps (each
 * stored twice), of which one output a chip is kept.
 */
export function filterPeriods(window: usize, samples: usize, count: usize, taps: usize): void {
  const taps0 = v128.load(taps);
  const taps1 = v128.load(taps, 16);
  const taps2 = v128.load(taps, 32);
  const kept = (32 - count) * ROW;
  memory.copy(window, window + count * ROW, kept);
  let chip = samples;
  for (let cell = window + kept; cell < window + 32 * ROW; cell += CELL) {
    const a = inline.always(filterChip(chip, taps0, taps1, taps2));
    const b = inline.always(filterChip(chip + 16, taps0, taps1, taps2));
    const c = inline.always(filterChip(chip + 32, taps0, taps1, taps2));
    const d = inline.always(filterChip(chip + 48, taps0, taps1, taps2));
    const ab = add(lowHalves(a, b), highHalves(a, b));
    const cd = add(lowHalves(c, d), highHalves(c, d));
    v128.store(cell, evenLanes(ab, cd));
    v128.store(cell, oddLanes(ab, cd), 16);
    chip += 64;
  }
}

/** The first pass of a 64-point FFT down four columns. The 32 rows that are padding cost nothing. */
// biome-ignore format: one complex value a line
function startColumns(groups: usize, columns: usize, turns: usize, rootHalf: v128): void {
  for (let r: usize = 0; r < 8; r++) {
    const from = columns + r * ROW;
    const cell = groups + r * CELL;
    inline.always(firstPass(
      cell, 2 * GROUP, turns, r, 0,
      v128.load(from), v128.load(from, 16),
      v128.load(from, 2048), v128.load(from, 2064),
      v128.load(from, 4096), v128.load(from, 4112),
      v128.load(from, 6144), v128.load(from, 6160),
    ));
    const bRe = mul(v128.load(from, 2048), rootHalf), bIm = mul(v128.load(from, 2064), rootHalf);
    const minusRootHalf = v128.load32_splat(turns, 68);
    const minusDRe = mul(v128.load(from, 6144), minusRootHalf), minusDIm = mul(v128.load(from, 6160), minusRootHalf);
    // The same four, turned by 0, 1, 2 and 3 eighths.
    inline.always(firstPass(
      cell + GROUP, 2 * GROUP, turns, r, 1,
      v128.load(from), v128.load(from, 16),
      add(bRe, bIm), sub(bIm, bRe),
      v128.load(from, 4112), sub(f32x4.splat(0), v128.load(from, 4096)),
      sub(minusDRe, minusDIm), add(minusDRe, minusDIm),
    ));
  }
}

/** The four highest peaks of the 64 powers, without a branch: noise would make each a guess. */
function choosePeaks(bins: usize, powers: usize): void {
  store<f32>(powers - 4, load<f32>(powers, 252));
  store<f32>(powers, load<f32>(powers), 256);
  let numbers = i32x4(0, 1, 2, 3);
  for (let at: usize = 0; at < 256; at += 16) {
    const power = v128.load(powers + at);
    const isPeak = f32x4.ge(power, max(v128.load(powers + at - 4), v128.load(powers + at, 4)));
    v128.store(scratch + at, tagged(v128.and(power, isPeak), numbers));
    numbers = i32x4.add(numbers, i32x4.splat(4));
  }
  let last = f32.POSITIVE_INFINITY;
  for (let bin = bins; bin < bins + 16; bin += 4) {
    let best = f32x4.splat(0);
    for (let at = scratch; at < scratch + 256; at += 16) {
      best = max(best, v128.and(v128.load(at), f32x4.lt(v128.load(at), f32x4.splat(last))));
    }
    last = maxLanes(best);
    store<u32>(bin, reinterpret<u32>(last) & 63);
  }
}

/**
 * Takes the 64-point FFT down each column of the window, and adds the columns' powers. `powers` receives them
 * with a neighbour from the other end on each side, 66 in all, and `bins` the four highest peaks. `groups`
 * keeps the first pass (16 kB) for `matchPattern`. Returns the mean power.
 */
export function findRepetition(bins: usize, powers: usize, groups: usize, window: usize, turns: usize): f32 {
  const rootHalf = v128.load32_splat(turns, 64);
  memory.fill(scratch, 0, 16 * 64);
  for (let cell: usize = 0; cell < 8; cell++) {
    const first = groups + cell * COLUMN_GROUPS;
    startColumns(first, window + cell * CELL, turns, rootHalf);
    for (let group: usize = 0; group < 8; group++) {
      inline.always(secondPass(scratch + 16 * group, 128, true, first + group * GROUP, rootHalf));
    }
  }
  let total = f32x4.splat(0);
  for (let at: usize = 0; at < 256; at += 16) {
    const from = scratch + 4 * at;
    const four = sumEach(v128.load(from), v128.load(from, 16), v128.load(from, 32), v128.load(from, 48));
    v128.store(powers + at, four, 4);
    total = add(total, four);
  }
  choosePeaks(bins, powers + 4);
  return sumLanes(total) / 64;
}

// Finds and removes what stands out of the spectrum of a block of 512 samples, at two samples a chip.
// A level is a bin's power over the block's floor. Bins are judged in groups of eight, because the preamble has a
// line in every eighth bin, and so looks no different from noise.
import { fft } from './fft';
import { add, max, maxLanes, mul, sub, sumEach, sumLanes } from './simd';

const SIZE: usize = 512;
const PLANE: usize = 4 * SIZE;
/** The floor is the median of this many groups on each side of the centre, where any of our signals is nearly flat. */
const FLOOR_GROUPS: usize = 12;
const MEDIAN = 12;
const UPPER_QUARTILE = 18;
/** Neither noise nor our own signal gives a group this level in one block, or the second as an average. */
const SUDDEN_LEVEL: f32 = 8;
const STEADY_LEVEL: f32 = 2.5;
/** Once something has been found, this is taken to be part of it. */
const SKIRT_LEVEL: f32 = 3;
/** So that a strong burst is forgotten soon after its end. */
const HIGHEST_AVERAGED: f32 = 16;
const AVERAGING: f32 = 1.0 / 16;

/** The sums of each four bins, with room for the neighbours from the other end. */
const suddenFours = memory.data(4 * 136, 16) + 16;
const steadyFours = memory.data(4 * 136, 16) + 16;
const floorGroups = memory.data(4 * 24, 16);

/** Returns the highest sum of eight. */
function sumFours(fours: usize, values: usize): f32 {
  for (let at: usize = 0; at < SIZE; at += 16) {
    const from = values + 4 * at;
    const sums = sumEach(v128.load(from), v128.load(from, 16), v128.load(from, 32), v128.load(from, 48));
    v128.store(fours + at, sums);
  }
  store<f32>(fours - 4, load<f32>(fours + SIZE - 4));
  store<f32>(fours + SIZE, load<f32>(fours));
  let highest = f32x4.splat(0);
  for (let at = fours; at < fours + SIZE; at += 16)
    highest = max(highest, add(v128.load(at), v128.load(at, 4)));
  return maxLanes(highest);
}

/** For each of four fours, a bit that says whether a group which holds it is above `least`. */
function groupsAbove(fours: usize, least: f32): i32 {
  const groups = add(v128.load(fours), max(v128.load(fours - 4), v128.load(fours, 4)));
  return i32x4.bitmask(f32x4.gt(groups, f32x4.splat(least)));
}

/** Of the groups around the centre, the one that has `rank` below it. */
function rankedGroup(fours: usize, rank: i32): f32 {
  for (let group: usize = 0; group < 2 * FLOOR_GROUPS; group++) {
    const four = fours + ((8 * (group - FLOOR_GROUPS)) & (SIZE - 1));
    store<f32>(floorGroups + 4 * group, load<f32>(four) + load<f32>(four, 4));
  }
  let ranked = f32x4.splat(0);
  for (let at: usize = 0; at < 8 * FLOOR_GROUPS; at += 16) {
    const own = v128.load(floorGroups + at);
    let lower = i32x4.splat(0);
    for (let other: usize = 0; other < 8 * FLOOR_GROUPS; other += 4) {
      lower = i32x4.sub(lower, f32x4.lt(v128.load32_splat(floorGroups + other), own));
    }
    ranked = max(ranked, v128.and(own, i32x4.le_s(lower, i32x4.splat(rank))));
  }
  return maxLanes(ranked);
}

/** Echoes give a strong signal broad peaks of its own, so a group must also stand above the upper quartile. */
function standsOut(fours: usize, values: usize, least: f32, overQuartile: f32): bool {
  const highest = sumFours(fours, values);
  return highest > least && highest > overQuartile * rankedGroup(fours, UPPER_QUARTILE);
}

/** The mean power of a bin that holds no interference. It is 0 under a pure tone, where only leakage, rounding and spurs lie. */
export function findFloor(powers: usize): f32 {
  const least: f32 = <f32>1e-9 * sumFours(suddenFours, powers);
  const floor = rankedGroup(suddenFours, MEDIAN);
  return floor > least ? floor / 8 : 0;
}

/**
 * Moves each bin's average level on, and writes the share of it to cut. What is kept is one over its level, which
 * is the weight that a matched filter gives to noise of that power. `powers` needs a spare float at each end.
 * Returns the power that is cut, or 0 if nothing stands out; then `cuts` is not written.
 */
export function chooseCuts(cuts: usize, averages: usize, powers: usize, floor: f32): f32 {
  const perFloor = f32x4.splat(1 / floor);
  for (let at: usize = 0; at < PLANE; at += 16) {
    const level = f32x4.pmin(mul(v128.load(powers + at), perFloor), f32x4.splat(HIGHEST_AVERAGED));
    const average = v128.load(averages + at);
    v128.store(averages + at, add(average, mul(sub(level, average), f32x4.splat(AVERAGING))));
  }
  const isSteady = standsOut(steadyFours, averages, 8 * STEADY_LEVEL, STEADY_LEVEL / 1.1);
  const isSudden = standsOut(suddenFours, powers, 8 * SUDDEN_LEVEL * floor, SUDDEN_LEVEL / 1.5);
  if (!isSteady && !isSudden) return 0;

  store<f32>(powers - 4, load<f32>(powers + PLANE - 4));
  store<f32>(powers + PLANE, load<f32>(powers));
  memory.fill(cuts, 0, PLANE);
  const one = f32x4.splat(1);
  let total = f32x4.splat(0);
  for (let fours: usize = 0; fours < SIZE; fours += 16) {
    const steady = groupsAbove(steadyFours + fours, 8 * STEADY_LEVEL);
    for (
      let left = steady | groupsAbove(suddenFours + fours, 8 * SKIRT_LEVEL * floor);
      left;
      left &= left - 1
    ) {
      const at = 4 * fours + 16 * ctz(left);
      const power = v128.load(powers + at);
      const own = mul(power, perFloor);
      const neighbours = mul(add(v128.load(powers + at - 4), v128.load(powers + at, 4)), perFloor);
      // One bin of one block says little. Where there is no average to go by yet, its neighbours help.
      const level =
        steady & left & -left
          ? v128.and(own, f32x4.gt(own, f32x4.splat(SUDDEN_LEVEL)))
          : mul(add(add(own, own), neighbours), f32x4.splat(0.25));
      const cut = sub(one, f32x4.div(one, max(max(level, v128.load(averages + at)), one)));
      v128.store(cuts + at, cut);
      total = add(total, mul(cut, power));
    }
  }
  return sumLanes(total);
}

/** Adds the cut part of `bins`, as 512 samples, to `removed`. `bins` is one of the two halves of `work`. */
export function addCuts(removed: usize, bins: usize, cuts: usize, work: usize, turns: usize): void {
  // With real and imaginary parts exchanged before and after, the forward transform is the inverse.
  const spare = bins === work ? work + 2 * PLANE : work;
  for (let at: usize = 0; at < PLANE; at += 16) {
    const share = mul(v128.load(cuts + at), f32x4.splat(1 / <f32>SIZE));
    v128.store(spare + at, mul(v128.load(bins + PLANE + at), share));
    v128.store(spare + PLANE + at, mul(v128.load(bins + at), share));
  }
  const samples = fft(spare, bins, turns, SIZE);
  for (let at: usize = 0; at < PLANE; at += 16) {
    const re = v128.load(samples + PLANE + at);
    const im = v128.load(samples + at);
    const to = removed + 2 * at;
    v128.store(to, add(v128.load(to), v128.shuffle<f32>(re, im, 0, 4, 1, 5)));
    v128.store(to, add(v128.load(to, 16), v128.shuffle<f32>(re, im, 2, 6, 3, 7)), 16);
  }
}

/** Takes the first half of `removed` from 256 samples, and moves it on by that half. */
export function subtractHalf(samples: usize, removed: usize): void {
  for (let at: usize = 0; at < PLANE; at += 16) {
    v128.store(samples + at, sub(v128.load(samples + at), v128.load(removed + at)));
    v128.store(removed + at, v128.load(removed + PLANE + at));
    v128.store(removed + PLANE + at, f32x4.splat(0));
  }
}

/** The mean power of a short run of samples, an even number of them. */
export function meanPower(samples: usize, count: usize): f32 {
  let sum = f32x4.splat(0);
  for (let at = samples; at < samples + 8 * count; at += 16)
    sum = add(sum, mul(v128.load(at), v128.load(at)));
  return sumLanes(sum) / <f32>count;
}

import { add, evenLanes, mul, oddLanes, productIm, productRe, sub, sumLanes } from './simd';

/** 256 chips and room for a filter of 32 taps. */
const PLANE_BYTES: usize = 4 * (256 + 16);
/** The derotated samples: even real, even imaginary, odd real, odd imaginary. */
const planes = memory.data(4 * 4 * (256 + 16), 16);
const phasors = memory.data(64, 16);

/** Multiplies sample n by exp(j(phase + n·step)), and splits the result into `planes`. */
function derotate(samples: usize, chips: usize, phase: f64, step: f64): void {
  const stepRe = Math.cos(step);
  const stepIm = Math.sin(step);
  let re = Math.cos(phase);
  let im = Math.sin(phase);
  for (let n: usize = 0; n < 8; n++) {
    const lane = phasors + 32 * (n & 1) + 4 * (n >> 1);
    store<f32>(lane, <f32>re);
    store<f32>(lane, <f32>im, 16);
    const nextRe = re * stepRe - im * stepIm;
    im = re * stepIm + im * stepRe;
    re = nextRe;
  }
  const leapRe = f32x4.splat(<f32>Math.cos(8 * step));
  const leapIm = f32x4.splat(<f32>Math.sin(8 * step));
  let evenCos = v128.load(phasors);
  let evenSin = v128.load(phasors, 16);
  let oddCos = v128.load(phasors, 32);
  let oddSin = v128.load(phasors, 48);
  for (let at: usize = 0; at < 4 * chips; at += 16) {
    const from = samples + 4 * at;
    const firstRe = evenLanes(v128.load(from), v128.load(from, 16));
    const firstIm = oddLanes(v128.load(from), v128.load(from, 16));
    const lastRe = evenLanes(v128.load(from, 32), v128.load(from, 48));
    const lastIm = oddLanes(v128.load(from, 32), v128.load(from, 48));
    const evenRe = evenLanes(firstRe, lastRe);
    const evenIm = evenLanes(firstIm, lastIm);
    const oddRe = oddLanes(firstRe, lastRe);
    const oddIm = oddLanes(firstIm, lastIm);
    v128.store(planes + at, inline.always(productRe(evenRe, evenIm, evenCos, evenSin)));
    v128.store(planes + PLANE_BYTES + at, inline.always(productIm(evenRe, evenIm, evenCos, evenSin)));
    v128.store(planes + 2 * PLANE_BYTES + at, inline.always(productRe(oddRe, oddIm, oddCos, oddSin)));
    v128.store(planes + 3 * PLANE_BYTES + at, inline.always(productIm(oddRe, oddIm, oddCos, oddSin)));
    const nextEvenCos = inline.always(productRe(evenCos, evenSin, leapRe, leapIm));
    evenSin = inline.always(productIm(evenCos, evenSin, leapRe, leapIm));
    evenCos = nextEvenCos;
    const nextOddCos = inline.always(productRe(oddCos, oddSin, leapRe, leapIm));
    oddSin = inline.always(productIm(oddCos, oddSin, leapRe, leapIm));
    oddCos = nextOddCos;
  }
}

function tapPair(plane: usize, evenTap: v128, oddTap: v128): v128 {
  return add(mul(v128.load(plane), evenTap), mul(v128.load(plane + 2 * PLANE_BYTES), oddTap));
}

/**
 * Turns samples, two a chip, into one word of soft chips: derotates, filters, undoes the quarter turn a chip
 * if there is one, and multiplies by `cover`. `taps` holds `tapCount` (even, at most 32) matched
 * taps and then as many slope taps. `soft` receives 256 values each of in-phase, quadrature and slope.
 */
export function demodulateWord(
  soft: usize,
  samples: usize,
  phase: f64,
  step: f64,
  taps: usize,
  tapCount: usize,
  quarterTurn: u32,
  cover: usize,
): void {
  derotate(samples, 256 + tapCount / 2, phase, step);
  const turnCos = quarterTurn ? f32x4(1, 0, -1, 0) : f32x4.splat(1);
  const turnSin = quarterTurn ? f32x4(0, 1, 0, -1) : f32x4.splat(0);
  const slopeTaps: usize = 4 * tapCount;
  for (let at: usize = 0; at < 1024; at += 16) {
    let re = f32x4.splat(0);
    let im = re;
    let slopeRe = re;
    let slopeIm = re;
    let plane = planes + at;
    for (let tap = taps; tap < taps + slopeTaps; tap += 8) {
      const even = v128.load32_splat(tap);
      const odd = v128.load32_splat(tap, 4);
      const evenSlope = v128.load32_splat(tap + slopeTaps);
      const oddSlope = v128.load32_splat(tap + slopeTaps, 4);
      re = add(re, inline.always(tapPair(plane, even, odd)));
      im = add(im, inline.always(tapPair(plane + PLANE_BYTES, even, odd)));
      slopeRe = add(slopeRe, inline.always(tapPair(plane, evenSlope, oddSlope)));
      slopeIm = add(slopeIm, inline.always(tapPair(plane + PLANE_BYTES, evenSlope, oddSlope)));
      plane += 4;
    }
    const cos = mul(turnCos, v128.load(cover + at));
    const sin = mul(turnSin, v128.load(cover + at));
    v128.store(soft + at, add(mul(re, cos), mul(im, sin)));
    v128.store(soft + at, sub(mul(im, cos), mul(re, sin)), 1024);
    v128.store(soft + at, add(mul(slopeRe, cos), mul(slopeIm, sin)), 2048);
  }
}

/**
 * Compares `soft` with the decided chips. Writes the correlations of its three parts and the in-phase
 * energy to `sums`, and returns how many in-phase values have the wrong sign.
 */
export function correlateWord(sums: usize, soft: usize, chips: usize): i32 {
  let inPhase = f32x4.splat(0);
  let quadrature = inPhase;
  let slope = inPhase;
  let energy = inPhase;
  let wrong = 0;
  for (let at: usize = 0; at < 1024; at += 16) {
    const decided = v128.load(chips + at);
    const value = v128.load(soft + at);
    inPhase = add(inPhase, mul(value, decided));
    quadrature = add(quadrature, mul(v128.load(soft + at, 1024), decided));
    slope = add(slope, mul(v128.load(soft + at, 2048), decided));
    energy = add(energy, mul(value, value));
    wrong += popcnt(i32x4.bitmask(f32x4.lt(mul(value, decided), f32x4.splat(0))));
  }
  store<f32>(sums, sumLanes(inPhase));
  store<f32>(sums, sumLanes(quadrature), 4);
  store<f32>(sums, sumLanes(slope), 8);
  store<f32>(sums, sumLanes(energy), 12);
  return wrong;
}

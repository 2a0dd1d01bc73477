import { add, evenLanes, mul, oddLanes, productIm, productRe, sumEach, sumLanes } from './simd';

/** The derotated samples, 256 chips and room for a filter of 32 taps in each of four planes. */
const planes = memory.data(4 * 4 * (256 + 16), 16);
const EVEN_RE: usize = 0;
const ODD_RE: usize = 4 * (256 + 16);
const EVEN_IM: usize = 2 * ODD_RE;
const ODD_IM: usize = 3 * ODD_RE;
const phasors = memory.data(64, 16);
const signedTaps = memory.data(32, 16);

/** Multiplies sample n by exp(j(phase + n·step)), and by j^(−turn·floor(n/2)). Fills `planes`. */
function derotate(samples: usize, chips: usize, phase: f64, step: f64, turn: i32): void {
  Math.sincos(step);
  const stepRe = Math.sincos_cos;
  const stepIm = Math.sincos_sin;
  Math.sincos(phase);
  let re = Math.sincos_cos;
  let im = Math.sincos_sin;
  let leapRe: f64 = 1;
  let leapIm: f64 = 0;
  for (let n: usize = 0; n < 8; n++) {
    const lane = phasors + 32 * (n & 1) + 4 * (n >> 1);
    store<f32>(lane, <f32>re);
    store<f32>(lane, <f32>im, 16);
    const nextRe = re * stepRe - im * stepIm;
    const nextIm = re * stepIm + im * stepRe;
    re = n & turn & 1 ? turn * nextIm : nextRe;
    im = n & turn & 1 ? -turn * nextRe : nextIm;
    const nextLeapRe = leapRe * stepRe - leapIm * stepIm;
    leapIm = leapRe * stepIm + leapIm * stepRe;
    leapRe = nextLeapRe;
  }
  const leapCos = f32x4.splat(<f32>leapRe);
  const leapSin = f32x4.splat(<f32>leapIm);
  let evenCos = v128.load(phasors);
  let evenSin = v128.load(phasors, 16);
  let oddCos = v128.load(phasors, 32);
  let oddSin = v128.load(phasors, 48);
  for (let to = planes, from = samples; to < planes + 4 * chips; to += 16, from += 64) {
    const a = v128.load(from);
    const b = v128.load(from, 16);
    const c = v128.load(from, 32);
    const d = v128.load(from, 48);
    const firstRe = evenLanes(a, b);
    const firstIm = oddLanes(a, b);
    const lastRe = evenLanes(c, d);
    const lastIm = oddLanes(c, d);
    const evenRe = evenLanes(firstRe, lastRe);
    const evenIm = evenLanes(firstIm, lastIm);
    const oddRe = oddLanes(firstRe, lastRe);
    const oddIm = oddLanes(firstIm, lastIm);
    v128.store(to, inline.always(productRe(evenRe, evenIm, evenCos, evenSin)), EVEN_RE);
    v128.store(to, inline.always(productIm(evenRe, evenIm, evenCos, evenSin)), EVEN_IM);
    v128.store(to, inline.always(productRe(oddRe, oddIm, oddCos, oddSin)), ODD_RE);
    v128.store(to, inline.always(productIm(oddRe, oddIm, oddCos, oddSin)), ODD_IM);
    const nextEvenCos = inline.always(productRe(evenCos, evenSin, leapCos, leapSin));
    evenSin = inline.always(productIm(evenCos, evenSin, leapCos, leapSin));
    evenCos = nextEvenCos;
    const nextOddCos = inline.always(productRe(oddCos, oddSin, leapCos, leapSin));
    oddSin = inline.always(productIm(oddCos, oddSin, leapCos, leapSin));
    oddCos = nextOddCos;
  }
}

/**
 * One part of the filter's output, times `cover`. Chips 0 and 2 of every four come from the planes at `own`, and
 * chips 1 and 3 from those at `other`. Each is multiplied by its lane of `signs`.
 */
// biome-ignore format: one chip a line
function filter(output: usize, own: usize, other: usize, signs: v128, taps: usize, tapCount: usize, cover: usize): void {
  for (let done: usize = 0; done < tapCount; done += 8) {
    v128.store(signedTaps, mul(v128.load(taps + 4 * done), v128.shuffle<f32>(signs, signs, 0, 0, 1, 1)));
    v128.store(signedTaps, mul(v128.load(taps + 4 * done, 16), v128.shuffle<f32>(signs, signs, 2, 2, 3, 3)), 16);
    const even0 = v128.load32_splat(signedTaps), odd0 = v128.load32_splat(signedTaps, 4);
    const even1 = v128.load32_splat(signedTaps, 8), odd1 = v128.load32_splat(signedTaps, 12);
    const even2 = v128.load32_splat(signedTaps, 16), odd2 = v128.load32_splat(signedTaps, 20);
    const even3 = v128.load32_splat(signedTaps, 24), odd3 = v128.load32_splat(signedTaps, 28);
    const first = own + 2 * done, second = other + 2 * done;
    for (let at: usize = 0; at < 1024; at += 16) {
      const a = first + at, b = second + at;
      const chip0 = add(mul(v128.load(a), even0), mul(v128.load(a, ODD_RE), odd0));
      const chip1 = add(mul(v128.load(b, 4), even1), mul(v128.load(b, ODD_RE + 4), odd1));
      const chip2 = add(mul(v128.load(a, 8), even2), mul(v128.load(a, ODD_RE + 8), odd2));
      const chip3 = add(mul(v128.load(b, 12), even3), mul(v128.load(b, ODD_RE + 12), odd3));
      const sum = mul(add(add(chip0, chip1), add(chip2, chip3)), v128.load(cover + at));
      v128.store(output + at, done ? add(sum, v128.load(output + at)) : sum);
    }
  }
}

/**
 * Turns samples, two a chip, into one word of soft chips: derotates, filters, undoes `turn` (1, 0 or −1) quarter
 * turns a chip, and multiplies by `cover`. `taps` holds `tapCount` (8, 16, 24 or 32) matched taps and then
 * as many slope taps. `soft` receives 256 values each of in-phase, quadrature and slope.
 */
export function demodulateWord(
  soft: usize,
  samples: usize,
  phase: f64,
  step: f64,
  taps: usize,
  tapCount: usize,
  turn: i32,
  cover: usize,
): void {
  derotate(samples, 256 + tapCount / 2, phase, step, turn);
  // With the turn undone before the filter, the taps of chip i take on j^i, and the slope needs no imaginary part.
  const re = planes + EVEN_RE;
  const im = planes + EVEN_IM;
  const forward = f32x4(1, -1, -1, 1);
  const backward = f32x4(1, 1, -1, -1);
  const realSigns = turn ? (turn > 0 ? forward : backward) : f32x4.splat(1);
  const imaginarySigns = turn ? (turn > 0 ? backward : forward) : f32x4.splat(1);
  filter(soft, re, turn ? im : re, realSigns, taps, tapCount, cover);
  filter(soft + 1024, im, turn ? re : im, imaginarySigns, taps, tapCount, cover);
  filter(soft + 2048, re, turn ? im : re, realSigns, taps + 4 * tapCount, tapCount, cover);
}

/** Adds `weight` times a finger's soft chips to `soft`, or starts it with them. */
export function addFinger(soft: usize, finger: usize, weight: f32, isFirst: bool): void {
  for (let at: usize = 0; at < 3072; at += 16) {
    const part = mul(v128.load(finger + at), f32x4.splat(weight));
    v128.store(soft + at, isFirst ? part : add(part, v128.load(soft + at)));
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
  let wrong = i32x4.splat(0);
  for (let at: usize = 0; at < 1024; at += 16) {
    const decided = v128.load(chips + at);
    const value = v128.load(soft + at);
    const product = mul(value, decided);
    inPhase = add(inPhase, product);
    quadrature = add(quadrature, mul(v128.load(soft + at, 1024), decided));
    slope = add(slope, mul(v128.load(soft + at, 2048), decided));
    energy = add(energy, mul(value, value));
    wrong = i32x4.sub(wrong, f32x4.lt(product, f32x4.splat(0)));
  }
  v128.store(sums, inline.always(sumEach(inPhase, quadrature, slope, energy)));
  return <i32>sumLanes(f32x4.convert_i32x4_s(wrong));
}

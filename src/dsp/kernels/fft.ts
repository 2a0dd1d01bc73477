// Stockham's FFT, which leaves the bins in order. Values lie in two planes of `size` floats: real, then imaginary.
// `turns` holds exp(−2πjk/size) in the same way.
import { add, evenLanes, highHalves, lowHalves, mul, oddLanes, productIm, productRe, sub } from './simd';

/** Stores the product of a value and a turn. */
function storeTurned(to: usize, plane: usize, re: v128, im: v128, cos: v128, sin: v128): void {
  v128.store(to, inline.always(productRe(re, im, cos, sin)));
  v128.store(to + plane, inline.always(productIm(re, im, cos, sin)));
}

/** The four-point transform of values a quarter of a plane apart. Output i is turned i times, and stored i × `stride` on. */
// biome-ignore format: one complex value a line
function butterfly(to: usize, stride: usize, from: usize, plane: usize, cos: v128, sin: v128): void {
  const b = from + (plane >> 2), c = from + (plane >> 1), d = b + (plane >> 1);
  const evenSumRe = add(v128.load(from), v128.load(c)), evenSumIm = add(v128.load(from + plane), v128.load(c + plane));
  const evenGapRe = sub(v128.load(from), v128.load(c)), evenGapIm = sub(v128.load(from + plane), v128.load(c + plane));
  const oddSumRe = add(v128.load(b), v128.load(d)), oddSumIm = add(v128.load(b + plane), v128.load(d + plane));
  const oddGapRe = sub(v128.load(b), v128.load(d)), oddGapIm = sub(v128.load(b + plane), v128.load(d + plane));
  v128.store(to, add(evenSumRe, oddSumRe));
  v128.store(to + plane, add(evenSumIm, oddSumIm));
  inline.always(storeTurned(to + stride, plane, add(evenGapRe, oddGapIm), sub(evenGapIm, oddGapRe), cos, sin));
  const cos2 = inline.always(productRe(cos, sin, cos, sin)), sin2 = mul(add(cos, cos), sin);
  inline.always(storeTurned(to + 2 * stride, plane, sub(evenSumRe, oddSumRe), sub(evenSumIm, oddSumIm), cos2, sin2));
  const cos3 = inline.always(productRe(cos2, sin2, cos, sin)), sin3 = inline.always(productIm(cos2, sin2, cos, sin));
  inline.always(storeTurned(to + 3 * stride, plane, sub(evenGapRe, oddGapIm), add(evenGapIm, oddGapRe), cos3, sin3));
}

function transpose(at: usize): void {
  const lowAb = lowHalves(v128.load(at), v128.load(at, 16));
  const lowCd = lowHalves(v128.load(at, 32), v128.load(at, 48));
  const highAb = highHalves(v128.load(at), v128.load(at, 16));
  const highCd = highHalves(v128.load(at, 32), v128.load(at, 48));
  v128.store(at, evenLanes(lowAb, lowCd));
  v128.store(at, oddLanes(lowAb, lowCd), 16);
  v128.store(at, evenLanes(highAb, highCd), 32);
  v128.store(at, oddLanes(highAb, highCd), 48);
}

/** Each lane has a butterfly of its own, so the outputs must be interleaved. */
function firstStage(to: usize, from: usize, plane: usize, turns: usize): void {
  for (let at: usize = 0; at < plane >> 2; at += 16) {
    const cos = v128.load(turns + at);
    inline.always(butterfly(to + 4 * at, 16, from + at, plane, cos, v128.load(turns + plane + at)));
    inline.always(transpose(to + 4 * at));
    inline.always(transpose(to + plane + 4 * at));
  }
}

/** A run of `stride` bytes shares a turn. */
function laterStage(to: usize, from: usize, plane: usize, turns: usize, stride: usize): void {
  for (let at: usize = 0; at < plane >> 2; at += 16) {
    const run = at & ~(stride - 1);
    const cos = v128.load32_splat(turns + run);
    const sin = v128.load32_splat(turns + plane + run);
    inline.always(butterfly(to + 3 * run + at, stride, from + at, plane, cos, sin));
  }
}

/** For a size that is no power of four. */
function lastPairs(to: usize, from: usize, plane: usize): void {
  const half = plane >> 1;
  for (let part: usize = 0; part < 2 * plane; part += plane) {
    for (let at = part; at < part + half; at += 16) {
      const first = v128.load(from + at);
      const second = v128.load(from + half + at);
      v128.store(to + at, add(first, second));
      v128.store(to + half + at, sub(first, second));
    }
  }
}

/** Transforms `values`, a power of two from 16 up. Returns where the bins lie: there, or in `spare`. Both are overwritten. */
export function fft(values: usize, spare: usize, turns: usize, size: usize): usize {
  const plane: usize = 4 * size;
  firstStage(spare, values, plane, turns);
  let from = spare;
  for (let stride: usize = 16; stride < plane; stride *= 4) {
    const to = values + spare - from;
    if (stride < plane >> 1) laterStage(to, from, plane, turns, stride);
    else lastPairs(to, from, plane);
    from = to;
  }
  return from;
}

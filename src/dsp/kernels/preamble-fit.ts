// The synchroniser's sums. A period is 32 chips, despread to one complex number.
import { CELL, imagOf, realOf, storeCell } from './cell-fft';
import { add, max, maxLanes, mul, productIm, productRe, sub, sumEach, tagged } from './simd';

/** Running sums of up to 127 periods, a lane for each frequency: cell p covers the periods before p. */
const sums = memory.data(32 * 128, 16);

/** Adds up each period of a word of `demodulateWord`, and scales the sum to unit energy. Writes eight periods. */
export function despreadPeriods(periods: usize, soft: usize): void {
  for (let period: usize = 0; period < 8; period++) {
    let re = f32x4.splat(0);
    let im = re;
    let energy = re;
    for (let at = soft + 128 * period; at < soft + 128 * (period + 1); at += 16) {
      const inPhase = v128.load(at);
      const quadrature = v128.load(at, 1024);
      re = add(re, inPhase);
      im = add(im, quadrature);
      energy = add(energy, add(mul(inPhase, inPhase), mul(quadrature, quadrature)));
    }
    const totals = inline.always(sumEach(re, im, energy, energy));
    const total = f32x4.extract_lane(totals, 2);
    const scale: f32 = total > 0 ? 1 / sqrt<f32>(total) : 0;
    v128.store64_lane(periods + 8 * period, mul(totals, f32x4.splat(scale)), 0);
  }
}

function accumulate(periods: usize, count: usize, turn: usize): void {
  const stepCos = realOf(turn);
  const stepSin = imagOf(turn);
  let cos = f32x4.splat(1);
  let sin = f32x4.splat(0);
  let re = sin;
  let im = sin;
  for (let period: usize = 0; period < count; period++) {
    const periodRe = v128.load32_splat(periods + 8 * period);
    const periodIm = v128.load32_splat(periods + 8 * period, 4);
    re = add(re, inline.always(productRe(periodRe, periodIm, cos, sin)));
    im = add(im, inline.always(productIm(periodRe, periodIm, cos, sin)));
    storeCell(sums + (period + 1) * CELL, re, im);
    const nextCos = inline.always(productRe(cos, sin, stepCos, stepSin));
    sin = inline.always(productIm(cos, sin, stepCos, stepSin));
    cos = nextCos;
  }
}

/**
 * Correlates `count` periods with a preamble of `plainCount` plain ones and then `signs`, wherever it fits, and
 * at each frequency. `turns` holds what each frequency multiplies by from one period to the next, in cells of four.
 *
 * `strengths` receives, for each first period, the highest power over the preamble's length. Its nine lowest bits
 * are the number of that frequency.
 */
export function fitPreamble(
  strengths: usize,
  periods: usize,
  count: usize,
  plainCount: usize,
  signs: usize,
  signCount: usize,
  turns: usize,
  turnCount: usize,
): void {
  const length = plainCount + signCount;
  for (let turn: usize = 0; turn < turnCount; turn += 4) {
    accumulate(periods, count, turns + 8 * turn);
    const tags = i32x4.add(i32x4.splat(<i32>turn), i32x4(0, 1, 2, 3));
    for (let first: usize = 0; first + length <= count; first++) {
      let cell = sums + (first + plainCount) * CELL;
      let re = sub(realOf(cell), realOf(sums + first * CELL));
      let im = sub(imagOf(cell), imagOf(sums + first * CELL));
      for (let at = signs; at < signs + 4 * signCount; at += 4, cell += CELL) {
        const sign = v128.load32_splat(at);
        re = add(re, mul(sign, sub(realOf(cell + CELL), realOf(cell))));
        im = add(im, mul(sign, sub(imagOf(cell + CELL), imagOf(cell))));
      }
      const power = tagged(f32x4.div(add(mul(re, re), mul(im, im)), f32x4.splat(<f32>length)), tags);
      const strength = strengths + 4 * first;
      store<f32>(strength, maxLanes(turn ? max(power, v128.load32_splat(strength)) : power));
    }
  }
}

// The two passes of a 32-point or 64-point FFT, four transforms at a time. A cell holds one point of each: four
// real parts, then four imaginary parts. `turns` holds exp(−2πjk/64) for k from 0 to 63.
//
// With n = r + 8a, the first pass sums over a and leaves groups of eight cells, one cell for each r. The second
// sums over r. Of 64 points, group g gives the bins g, g + 8, …; of 32 points, it gives g, g + 4, ….
import { add, mul, productIm, productRe, sub } from './simd';

export const CELL: usize = 32;
export const GROUP: usize = 8 * CELL;

export function realOf(cell: usize): v128 {
  return v128.load(cell);
}

export function imagOf(cell: usize): v128 {
  return v128.load(cell, 16);
}

export function storeCell(cell: usize, re: v128, im: v128): void {
  v128.store(cell, re);
  v128.store(cell, im, 16);
}

function storeTurned(cell: usize, re: v128, im: v128, turn: usize): void {
  const cos = v128.load32_splat(turn);
  const sin = v128.load32_splat(turn, 4);
  storeCell(cell, inline.always(productRe(re, im, cos, sin)), inline.always(productIm(re, im, cos, sin)));
}

/**
 * The 4-point transform of a, b, c, d, into cell r of four groups `stride` apart. Output i is turned by
 * r·(2i + odd) steps.
 */
// biome-ignore format: one complex value a line
export function firstPass(
  cell: usize, stride: usize, turns: usize, r: usize, odd: usize,
  aRe: v128, aIm: v128,
  bRe: v128, bIm: v128,
  cRe: v128, cIm: v128,
  dRe: v128, dIm: v128,
): void {
  const evenSumRe = add(aRe, cRe), evenSumIm = add(aIm, cIm);
  const evenGapRe = sub(aRe, cRe), evenGapIm = sub(aIm, cIm);
  const oddSumRe = add(bRe, dRe), oddSumIm = add(bIm, dIm);
  const oddGapRe = sub(bRe, dRe), oddGapIm = sub(bIm, dIm);
  const turn = turns + 8 * r * odd;
  if (odd) inline.always(storeTurned(cell, add(evenSumRe, oddSumRe), add(evenSumIm, oddSumIm), turn));
  else storeCell(cell, add(evenSumRe, oddSumRe), add(evenSumIm, oddSumIm));
  inline.always(storeTurned(cell + 2 * stride, sub(evenSumRe, oddSumRe), sub(evenSumIm, oddSumIm), turn + 32 * r));
  inline.always(storeTurned(cell + stride, add(evenGapRe, oddGapIm), sub(evenGapIm, oddGapRe), turn + 16 * r));
  inline.always(storeTurned(cell + 3 * stride, sub(evenGapRe, oddGapIm), add(evenGapIm, oddGapRe), turn + 48 * r));
}

function deliver(target: usize, asPower: bool, re: v128, im: v128): void {
  if (asPower) v128.store(target, add(v128.load(target), add(mul(re, re), mul(im, im))));
  else storeCell(target, re, im);
}

// biome-ignore format: one complex value a line
function deliverFour(
  target: usize, stride: usize, asPower: bool,
  aRe: v128, aIm: v128,
  bRe: v128, bIm: v128,
  cRe: v128, cIm: v128,
  dRe: v128, dIm: v128,
): void {
  const evenSumRe = add(aRe, cRe), evenSumIm = add(aIm, cIm);
  const evenGapRe = sub(aRe, cRe), evenGapIm = sub(aIm, cIm);
  const oddSumRe = add(bRe, dRe), oddSumIm = add(bIm, dIm);
  const oddGapRe = sub(bRe, dRe), oddGapIm = sub(bIm, dIm);
  inline.always(deliver(target, asPower, add(evenSumRe, oddSumRe), add(evenSumIm, oddSumIm)));
  inline.always(deliver(target + 2 * stride, asPower, sub(evenSumRe, oddSumRe), sub(evenSumIm, oddSumIm)));
  inline.always(deliver(target + stride, asPower, add(evenGapRe, oddGapIm), sub(evenGapIm, oddGapRe)));
  inline.always(deliver(target + 3 * stride, asPower, sub(evenGapRe, oddGapIm), add(evenGapIm, oddGapRe)));
}

/**
 * The 8-point transform of a group, into places `stride` apart: as cells, or `asPower` added to one vector each.
 * The group is read twice, since all of it would not fit in the registers.
 */
// biome-ignore format: one complex value a line
export function secondPass(target: usize, stride: usize, asPower: bool, group: usize, rootHalf: v128): void {
  inline.always(deliverFour(
    target, 2 * stride, asPower,
    add(v128.load(group), v128.load(group, 128)), add(v128.load(group, 16), v128.load(group, 144)),
    add(v128.load(group, 32), v128.load(group, 160)), add(v128.load(group, 48), v128.load(group, 176)),
    add(v128.load(group, 64), v128.load(group, 192)), add(v128.load(group, 80), v128.load(group, 208)),
    add(v128.load(group, 96), v128.load(group, 224)), add(v128.load(group, 112), v128.load(group, 240)),
  ));
  const bRe = mul(sub(v128.load(group, 32), v128.load(group, 160)), rootHalf);
  const bIm = mul(sub(v128.load(group, 48), v128.load(group, 176)), rootHalf);
  const minusDRe = mul(sub(v128.load(group, 224), v128.load(group, 96)), rootHalf);
  const minusDIm = mul(sub(v128.load(group, 240), v128.load(group, 112)), rootHalf);
  // The differences, turned by 0, 1, 2 and 3 eighths.
  inline.always(deliverFour(
    target + stride, 2 * stride, asPower,
    sub(v128.load(group), v128.load(group, 128)), sub(v128.load(group, 16), v128.load(group, 144)),
    add(bRe, bIm), sub(bIm, bRe),
    sub(v128.load(group, 80), v128.load(group, 208)), sub(v128.load(group, 192), v128.load(group, 64)),
    sub(minusDRe, minusDIm), add(minusDRe, minusDIm),
  ));
}

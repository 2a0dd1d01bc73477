// A matrix here has 64 rows. A row holds `columns` real parts, then `columns` imaginary parts.
import { add, mul, productIm, productRe, sub, sumLanes } from './simd';

function storeTurned(target: usize, imOffset: usize, re: v128, im: v128, twiddle: usize): void {
  const cos = v128.load32_splat(twiddle);
  const sin = v128.load32_splat(twiddle, 4);
  v128.store(target, inline.always(productRe(re, im, cos, sin)));
  v128.store(target + imOffset, inline.always(productIm(re, im, cos, sin)));
}

/** One radix-4 butterfly on four rows `stride` bytes apart, for every column. */
function butterfly(row: usize, stride: usize, half: usize, twiddles: usize, turn: usize): void {
  for (let a = row; a < row + half; a += 16) {
    const b = a + stride;
    const c = b + stride;
    const d = c + stride;
    const evenSumRe = add(v128.load(a), v128.load(c));
    const evenSumIm = add(v128.load(a + half), v128.load(c + half));
    const evenGapRe = sub(v128.load(a), v128.load(c));
    const evenGapIm = sub(v128.load(a + half), v128.load(c + half));
    const oddSumRe = add(v128.load(b), v128.load(d));
    const oddSumIm = add(v128.load(b + half), v128.load(d + half));
    const oddGapRe = sub(v128.load(b), v128.load(d));
    const oddGapIm = sub(v128.load(b + half), v128.load(d + half));
    v128.store(a, add(evenSumRe, oddSumRe));
    v128.store(a + half, add(evenSumIm, oddSumIm));
    inline.always(storeTurned(b, half, add(evenGapRe, oddGapIm), sub(evenGapIm, oddGapRe), twiddles + turn));
    inline.always(
      storeTurned(c, half, sub(evenSumRe, oddSumRe), sub(evenSumIm, oddSumIm), twiddles + 2 * turn),
    );
    inline.always(
      storeTurned(d, half, sub(evenGapRe, oddGapIm), add(evenGapIm, oddGapRe), twiddles + 3 * turn),
    );
  }
}

/**
 * The 64-point FFT of every column, in place. A bin ends in the row whose base-4 digits are its own, reversed.
 * `twiddles` holds exp(−2πjk/64); `columns` is a multiple of four.
 */
export function fftColumns(matrix: usize, columns: usize, twiddles: usize): void {
  const rowBytes: usize = 8 * columns;
  for (let quarter: usize = 16; quarter > 0; quarter >>= 2) {
    for (let block: usize = 0; block < 64; block += 4 * quarter) {
      for (let k: usize = 0; k < quarter; k++) {
        const turn = k * (128 / quarter);
        butterfly(matrix + (block + k) * rowBytes, quarter * rowBytes, 4 * columns, twiddles, turn);
      }
    }
  }
}

/** The energy of each row of a transformed matrix, in the natural order of the bins. */
export function rowPowers(powers: usize, matrix: usize, columns: usize): void {
  for (let bin: usize = 0; bin < 64; bin++) {
    const row = matrix + 8 * columns * (((bin & 3) << 4) | (bin & 12) | (bin >> 4));
    let sum = f32x4.splat(0);
    for (let at = row; at < row + 4 * columns; at += 16) {
      const re = v128.load(at);
      const im = v128.load(at + 4 * columns);
      sum = add(sum, add(mul(re, re), mul(im, im)));
    }
    store<f32>(powers + 4 * bin, sumLanes(sum));
  }
}

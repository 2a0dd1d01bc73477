// A word is a 16 × 16 float32 matrix, 64 bytes a row. H256 = H16 ⊗ H16, so its transform is one transform
// down the columns, where SIMD needs no shuffles, and one along the rows.
import { add, evenLanes, highHalves, lowHalves, mul, oddLanes, sub } from './simd';

const scratch = memory.data(1024, 16);

export function walsh4(source: usize, target: usize, stride: usize): void {
  const x0 = v128.load(source);
  const x1 = v128.load(source + stride);
  const x2 = v128.load(source + 2 * stride);
  const x3 = v128.load(source + 3 * stride);
  v128.store(target, add(add(x0, x1), add(x2, x3)));
  v128.store(target + stride, add(sub(x0, x1), sub(x2, x3)));
  v128.store(target + 2 * stride, sub(add(x0, x1), add(x2, x3)));
  v128.store(target + 3 * stride, sub(sub(x0, x1), sub(x2, x3)));
}

/** The 16-point transform of every column. `target` may be `source`. */
export function walshColumns(source: usize, target: usize): void {
  for (let group: usize = 0; group < 1024; group += 256) {
    for (let at = group; at < group + 64; at += 16) inline.always(walsh4(source + at, target + at, 64));
  }
  for (let at = target; at < target + 256; at += 16) inline.always(walsh4(at, at, 256));
}

export function transpose(source: usize, target: usize): void {
  for (let i: usize = 0; i < 4; i++) {
    for (let j: usize = 0; j < 4; j++) {
      const from = source + 256 * i + 16 * j;
      const to = target + 256 * j + 16 * i;
      const topLeft = lowHalves(v128.load(from), v128.load(from, 64));
      const topRight = highHalves(v128.load(from), v128.load(from, 64));
      const bottomLeft = lowHalves(v128.load(from, 128), v128.load(from, 192));
      const bottomRight = highHalves(v128.load(from, 128), v128.load(from, 192));
      v128.store(to, evenLanes(topLeft, bottomLeft));
      v128.store(to, oddLanes(topLeft, bottomLeft), 64);
      v128.store(to, evenLanes(topRight, bottomRight), 128);
      v128.store(to, oddLanes(topRight, bottomRight), 192);
    }
  }
}

export function scaleRow(source: usize, target: usize, factor: f32): void {
  const factors = f32x4.splat(factor);
  v128.store(target, mul(v128.load(source), factors));
  v128.store(target, mul(v128.load(source, 16), factors), 16);
  v128.store(target, mul(v128.load(source, 32), factors), 32);
  v128.store(target, mul(v128.load(source, 48), factors), 48);
}

/** values ← values·H/16 in place. This scale makes spreading its own inverse. */
export function walsh256(values: usize): void {
  walshColumns(values, values);
  transpose(values, scratch);
  walshColumns(scratch, scratch);
  transpose(scratch, values);
  for (let row = values; row < values + 1024; row += 64) inline.always(scaleRow(row, row, 0.0625));
}

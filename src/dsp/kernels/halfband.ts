import { add, highHalves, lowHalves, mul } from './simd';

/**
 * output[n] = input[2n]/2 + Σ taps[k]·(input[2n − 2k − 1] + input[2n + 2k + 1]), for k below `pairs`. Each tap is
 * stored four times. `count` is rounded up to a multiple of 8, and `odds` is scratch for 2·pairs samples more.
 */
export function halveRate(
  output: usize,
  count: usize,
  input: usize,
  taps: usize,
  pairs: usize,
  odds: usize,
): void {
  const bytes: usize = 8 * ((count + 7) & ~7);
  // With the odd samples side by side, one load serves two outputs.
  for (let to = odds, from = input - 16 * pairs; to < odds + bytes + 16 * pairs; to += 16, from += 32) {
    v128.store(to, highHalves(v128.load(from), v128.load(from, 16)));
  }
  const half = f32x4.splat(0.5);
  for (let at: usize = 0; at < bytes; at += 64) {
    const evens = input + 2 * at;
    let a = mul(half, lowHalves(v128.load(evens), v128.load(evens, 16)));
    let b = mul(half, lowHalves(v128.load(evens, 32), v128.load(evens, 48)));
    let c = mul(half, lowHalves(v128.load(evens, 64), v128.load(evens, 80)));
    let d = mul(half, lowHalves(v128.load(evens, 96), v128.load(evens, 112)));
    let late = odds + at + 8 * pairs;
    let early = late - 8;
    for (let tap = taps; tap < taps + 16 * pairs; tap += 16, late += 8, early -= 8) {
      const weight = v128.load(tap);
      a = add(a, mul(weight, add(v128.load(early), v128.load(late))));
      b = add(b, mul(weight, add(v128.load(early, 16), v128.load(late, 16))));
      c = add(c, mul(weight, add(v128.load(early, 32), v128.load(late, 32))));
      d = add(d, mul(weight, add(v128.load(early, 48), v128.load(late, 48))));
    }
    v128.store(output + at, a);
    v128.store(output + at, b, 16);
    v128.store(output + at, c, 32);
    v128.store(output + at, d, 48);
  }
}

import { add, mul, swapNeighbours } from './simd';

/** Two complex samples times (re + j·im), where `signedIm` is −im, im, −im, im. */
function times(samples: v128, re: v128, signedIm: v128): v128 {
  return add(mul(samples, re), mul(swapNeighbours(samples), signedIm));
}

/**
 * In place, samples[n] = (I + j·qGain·Q)·turns[n]·(re + j·im), where `qGain` is 1, 0 or −1. Each row of `turns`
 * serves two samples: their real parts, each twice, then their imaginary parts, each negated and as it is.
 * Without `keepsQ`, Q comes out as 0. An odd count touches one sample more.
 */
export function mixSamples(
  samples: usize,
  count: usize,
  turns: usize,
  re: f32,
  im: f32,
  qGain: i32,
  keepsQ: i32,
): void {
  // Masks, not products, so that a NaN in a Q that is not wanted goes with it.
  const onlyI = i32x4(-1, 0, -1, 0);
  const taken = qGain === 0 ? onlyI : i32x4.splat(-1);
  const flipped = qGain < 0 ? i32x4.shl(v128.not(onlyI), 31) : i32x4.splat(0);
  const kept = keepsQ === 0 ? onlyI : i32x4.splat(-1);
  const startRe = f32x4.splat(re);
  const startIm = mul(f32x4.splat(im), f32x4(-1, 1, -1, 1));
  for (let at = samples, row = turns; at < samples + 8 * count; at += 16, row += 32) {
    const turned = times(
      v128.xor(v128.and(v128.load(at), taken), flipped),
      v128.load(row),
      v128.load(row, 16),
    );
    v128.store(at, v128.and(times(turned, startRe, startIm), kept));
  }
}

/** sum[n] += samples[n]·(re + j·im). An odd count touches one sample more. */
export function addScaled(sum: usize, samples: usize, count: usize, re: f32, im: f32): void {
  const gainRe = f32x4.splat(re);
  const gainIm = mul(f32x4.splat(im), f32x4(-1, 1, -1, 1));
  for (let at: usize = 0; at < 8 * count; at += 16) {
    v128.store(sum + at, add(v128.load(sum + at), times(v128.load(samples + at), gainRe, gainIm)));
  }
}

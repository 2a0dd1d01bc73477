// Both kernels read 32 periods of 32 chips, at two samples a chip: one vector holds one chip.
import { add, evenLanes, highHalves, lowHalves, mul, oddLanes, swapNeighbours } from './simd';

function filterChip(chip: usize, taps0: v128, taps1: v128, taps2: v128): v128 {
  const outer = add(mul(v128.load(chip), taps0), mul(v128.load(chip, 32), taps2));
  return add(outer, mul(v128.load(chip, 16), taps1));
}

/**
 * Filters with six taps (each stored twice), keeps one output a chip, and lays the periods out as the first
 * 32 rows of a 32-column matrix for `fftColumns`. The other rows are zeroed.
 */
export function filterPeriods(matrix: usize, samples: usize, taps: usize): void {
  const taps0 = v128.load(taps);
  const taps1 = v128.load(taps, 16);
  const taps2 = v128.load(taps, 32);
  let chip = samples;
  for (let row = matrix; row < matrix + 32 * 256; row += 256) {
    for (let at = row; at < row + 128; at += 16) {
      const a = inline.always(filterChip(chip, taps0, taps1, taps2));
      const b = inline.always(filterChip(chip + 16, taps0, taps1, taps2));
      const c = inline.always(filterChip(chip + 32, taps0, taps1, taps2));
      const d = inline.always(filterChip(chip + 48, taps0, taps1, taps2));
      const ab = add(lowHalves(a, b), highHalves(a, b));
      const cd = add(lowHalves(c, d), highHalves(c, d));
      v128.store(at, evenLanes(ab, cd));
      v128.store(at, oddLanes(ab, cd), 128);
      chip += 64;
    }
  }
  memory.fill(matrix + 32 * 256, 0, 32 * 256);
}

/** folded[i] = Σ samples[64p + i]·(cos + j·sin)^p, for 64 values of i. */
export function foldPeriods(folded: usize, samples: usize, cos: f64, sin: f64): void {
  memory.fill(folded, 0, 512);
  let re: f64 = 1;
  let im: f64 = 0;
  for (let period = samples; period < samples + 32 * 512; period += 512) {
    const straight = f32x4.splat(<f32>re);
    const crossed = mul(f32x4.splat(<f32>im), f32x4(-1, 1, -1, 1));
    for (let at: usize = 0; at < 512; at += 16) {
      const chip = v128.load(period + at);
      const turned = add(mul(chip, straight), mul(swapNeighbours(chip), crossed));
      v128.store(folded + at, add(v128.load(folded + at), turned));
    }
    const nextRe = re * cos - im * sin;
    im = re * sin + im * cos;
    re = nextRe;
  }
}

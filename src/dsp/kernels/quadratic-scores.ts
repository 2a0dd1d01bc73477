import { bar, enterWord } from './short-list';
import { abs, add, max, mul, sub, walshLanes } from './simd';

const scores = memory.data(64, 16);

function gather(table: usize, at: u32, first: u32, second: u32): v128 {
  const one = v128.load32_zero(table + at);
  const two = v128.load32_lane(table + (at ^ first), one, 1);
  const three = v128.load32_lane(table + (at ^ second), two, 2);
  return v128.load32_lane(table + (at ^ first ^ second), three, 3);
}

function enterScores(firstIndex: u32): void {
  for (let v: u32 = 0; v < 16; v++) {
    const score = load<f32>(scores + 4 * v);
    if (Mathf.abs(score) > bar) enterWord(Mathf.abs(score), firstIndex + v + (score < 0 ? 16 : 0));
  }
}

/** Offers the 32 sign words of one form and shift to the short list. */
export function scoreShift(spectra: usize, signs: usize, form: u32, shift: u32, firstIndex: u32): void {
  const table = spectra + 1024 * (form >> 22);
  const outer = signs + 64 * (form & 63);
  // Each bit of r moves to another row, and by a column of M within it.
  const move0 = 64 | ((form >> 16) & 60);
  const move1 = 128 | ((form >> 12) & 60);
  const move2 = 256 | ((form >> 8) & 60);
  const move3 = 512 | ((form >> 4) & 60);
  const at = 4 * shift;
  const t0 = mul(inline.always(gather(table, at, move0, move1)), v128.load(outer));
  const t1 = mul(inline.always(gather(table, at ^ move2, move0, move1)), v128.load(outer, 16));
  const t2 = mul(inline.always(gather(table, at ^ move3, move0, move1)), v128.load(outer, 32));
  const t3 = mul(inline.always(gather(table, at ^ move2 ^ move3, move0, move1)), v128.load(outer, 48));
  const s0 = inline.always(walshLanes(add(add(t0, t1), add(t2, t3))));
  const s1 = inline.always(walshLanes(add(sub(t0, t1), sub(t2, t3))));
  const s2 = inline.always(walshLanes(sub(add(t0, t1), add(t2, t3))));
  const s3 = inline.always(walshLanes(sub(sub(t0, t1), sub(t2, t3))));
  if (!v128.any_true(f32x4.gt(max(max(abs(s0), abs(s1)), max(abs(s2), abs(s3))), f32x4.splat(bar)))) return;
  v128.store(scores, s0);
  v128.store(scores, s1, 16);
  v128.store(scores, s2, 32);
  v128.store(scores, s3, 48);
  enterScores(firstIndex);
}

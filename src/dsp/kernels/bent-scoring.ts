// Where the bent-square search leaves its rounded tables: words are scored on T itself, and listed.
import { SLACK } from './bent-rounding';
import { rowsOf, spectra, WALSH4 } from './bent-transform';
import { bar, enterWord } from './short-list';
import { abs, add, mul } from './simd';

/** A list in noise takes a few hundred. More means that many words tie, and then bounds are of no use. */
const MOST_SCORINGS = 4096;
const ABOVE_ALL_BOUNDS = 1 << 20;

const scores = memory.data(16, 16);
let scale: f32 = 0;
let scoringsLeft: i32 = 0;
/** A word whose score on the rounded table is below this cannot beat the bar. */
export let floor: i32 = 0;

/** `least` is in the table's units: lower scores may be passed over. */
export function startScoring(tableScale: f32, least: f32): void {
  scale = tableScale;
  floor = max<i32>(0, <i32>least - SLACK);
  scoringsLeft = MOST_SCORINGS;
}

export function gaveUp(): bool {
  return scoringsLeft <= 0;
}

function fourScores(columns: u32, lowShift: u32, signs: u32): v128 {
  let rows = inline.always(rowsOf(columns, signs));
  const second = load<f32>(16 * lowShift, WALSH4 + 4);
  const third = load<f32>(16 * lowShift, WALSH4 + 8);
  let sums = f32x4.splat(0);
  for (let at: usize = 0; at < 1024; at += 256, rows >>= 16) {
    const a = load<f32>(at + 4 * (u32(rows) & 15), spectra);
    const b = load<f32>(at + 4 * (u32(rows >> 4) & 15), spectra + 64);
    const c = load<f32>(at + 4 * (u32(rows >> 8) & 15), spectra + 128);
    const d = load<f32>(at + 4 * (u32(rows >> 12) & 15), spectra + 192);
    sums = add(sums, mul(f32x4.splat(a + second * b + third * (c + second * d)), v128.load(at >> 4, WALSH4)));
  }
  return sums;
}

/** Scores the words that differ only in their sign and in the two high bits of their shift. */
export function scoreWords(place: u32, columns: u32, lowShift: u32, signs: u32): void {
  v128.store(scores, fourScores(columns, lowShift, signs));
  let above = i32x4.bitmask(f32x4.gt(abs(v128.load(scores)), f32x4.splat(bar)));
  for (; above; above &= above - 1) {
    const signed = load<f32>(scores + 4 * ctz(above));
    const index = 512 * place + 32 * (4 * ctz(above) + lowShift) + 16 * u32(signed < 0) + signs;
    if (Mathf.abs(signed) > bar) enterWord(Mathf.abs(signed), index);
  }
  scoringsLeft--;
  floor = gaveUp() ? ABOVE_ALL_BOUNDS : max<i32>(floor, <i32>Mathf.max(0, bar * scale) - SLACK);
}

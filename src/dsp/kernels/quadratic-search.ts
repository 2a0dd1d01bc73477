// Best-first search of a sorted set of quadratic forms. Bounds in bytes choose what to score; scores are floats.
import {
  boundFamilies,
  boundForms,
  FAMILIES,
  fillShifts,
  joinFour,
  largestByte,
  quarterAt,
  shiftOf,
} from './quadratic-bounds';
import { fillSpectra } from './quadratic-spectra';
import { bar, enterWord } from './short-list';
import { abs, add, max, mul, sub, walshLanes } from './simd';

/** Steps of a byte to the word's rms value. Wrong words' bounds then end just short of saturation. */
const STEPS_PER_RMS: f64 = 2;
/** Sixteen roundings of half a step, and a little for those of the floats. */
const ROUNDING: f32 = 8.01;
/** Bounds this close are taken in one sweep. */
const BAND: i32 = 6;
/** The work of scoring one shift, where bounding one form is 1. */
const SHIFT_WORK: i32 = 8;

const scores = memory.data(64, 16);

let forms: usize = 0;
let formCount: u32 = 0;
let familyStarts: usize = 0;
let signs: usize = 0;
let spectra: usize = 0;
let sizes: usize = 0;
let bounds: usize = 0;

let scale: f32 = 0;
/** The least bound under which a word could still pass the bar. */
let needed: i32 = 0;
let workLeft: i32 = 0;

/** @param scratch 96 KiB of zeros */
export function bindQuadraticSearch(
  formsAt: usize,
  count: u32,
  startsAt: usize,
  signsAt: usize,
  scratch: usize,
): void {
  forms = formsAt;
  formCount = count;
  familyStarts = startsAt;
  signs = signsAt;
  spectra = scratch;
  sizes = spectra + 65536;
  bounds = sizes + 16384;
  fillShifts();
}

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
  needed = <i32>Mathf.min(255, Mathf.max(0, Mathf.ceil(bar * scale - ROUNDING)));
}

/** Scores the 32 sign words of one form and shift. */
function scoreShift(place: u32, form: u32, shift: u32): void {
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
  workLeft -= SHIFT_WORK;
  if (!v128.any_true(f32x4.gt(max(max(abs(s0), abs(s1)), max(abs(s2), abs(s3))), f32x4.splat(bar)))) return;
  v128.store(scores, s0);
  v128.store(scores, s1, 16);
  v128.store(scores, s2, 32);
  v128.store(scores, s3, 48);
  enterScores(512 * place + 32 * shift);
}

/** Forms of one family. */
function visit(start: u32, end: u32): void {
  if (start === end) return;
  const leader = load<u32>(forms + 4 * start);
  const rows = sizes + 256 * (leader >> 22);
  const q0 = inline.always(quarterAt(rows, leader));
  const q1 = inline.always(quarterAt(rows + 64, leader));
  const q2 = inline.always(quarterAt(rows + 128, leader));
  const q3 = inline.always(quarterAt(rows + 192, leader));
  let least = i8x16.splat(<i8>needed);
  for (let place = start; place < end; place++) {
    const form = load<u32>(forms + 4 * place);
    const sums = inline.always(joinFour(q0, q1, q2, q3, shiftOf(form, 2), shiftOf(form, 3)));
    for (let open = i8x16.bitmask(i8x16.ge_u(sums, least)); open !== 0; open &= open - 1) {
      scoreShift(place, form, ctz(open));
      least = i8x16.splat(<i8>needed);
    }
  }
  workLeft -= SHIFT_WORK + end - start;
}

function visitBestFirst(count: u32, byFamily: bool): void {
  let largest = i8x16.splat(0);
  for (let at: u32 = 0; at < count; at += 16) largest = i8x16.max_u(largest, v128.load(bounds + at));
  for (let high = <i32>largestByte(largest); high >= needed; high -= BAND) {
    const highs = i8x16.splat(<i8>high);
    const width = i8x16.splat(<i8>(high < BAND ? high : BAND - 1));
    for (let at: u32 = 0; at < count; at += 16) {
      const inBand = i8x16.le_u(i8x16.sub(highs, v128.load(bounds + at)), width);
      for (let open = i8x16.bitmask(inBand); open !== 0; open &= open - 1) {
        const unit = at + ctz(open);
        if (unit >= count || <i32>load<u8>(bounds + unit) < needed) continue;
        if (byFamily) visit(load<u32>(familyStarts + 4 * unit), load<u32>(familyStarts + 4 * unit, 4));
        else visit(unit, unit + 1);
        if (workLeft < 0) return;
      }
    }
  }
}

/** In float64, where no square overflows. */
function energyOf(word: usize): f64 {
  let sum = f64x2.splat(0);
  for (let at = word; at < word + 1024; at += 16) {
    const low = f64x2.promote_low_f32x4(v128.load64_zero(at));
    const high = f64x2.promote_low_f32x4(v128.load64_zero(at, 8));
    sum = f64x2.add(sum, f64x2.add(f64x2.mul(low, low), f64x2.mul(high, high)));
  }
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** Fills the short list from a despread word. It is exact unless `work` runs out; returns what is left of that. */
export function quadraticSearch(word: usize, work: i32): i32 {
  const rms = Math.sqrt(energyOf(word)) / 16;
  workLeft = work;
  needed = 0;
  if (!(rms > 1e-36 && rms < 1e36)) {
    // Silence, or values that floats cannot score: no word is better than another.
    memory.fill(scores, 0, 64);
    enterScores(0);
    return work;
  }
  scale = <f32>(STEPS_PER_RMS / rms);
  fillSpectra(spectra, sizes, word, scale);
  const byFamily = formCount > FAMILIES;
  if (byFamily) boundFamilies(bounds, sizes);
  else boundForms(bounds, sizes, forms, formCount);
  visitBestFirst(byFamily ? FAMILIES : formCount, byFamily);
  return workLeft;
}

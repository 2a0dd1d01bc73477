// Best-first search of a sorted set of quadratic forms. Bounds in bytes choose what to score; scores are floats.
import {
  boundFamilies,
  boundForms,
  boundShifts,
  boundThirdColumns,
  FAMILIES,
  fillShifts,
  largestByte,
  openFamily,
} from './quadratic-bounds';
import { ceilingOfOthers, energyOf, guessForm, NO_FORM } from './quadratic-guess';
import { scoreShift } from './quadratic-scores';
import { fillSpectra, fillSpectrum, startSpectra } from './quadratic-spectra';
import { bar, bestScore, enterWord } from './short-list';
import { swapHalves } from './simd';

/** Steps of a byte to the word's rms value. Wrong words' bounds then end just short of saturation. */
const STEPS_PER_RMS: f64 = 2;
/** Bounds this close are taken in one sweep. */
const BAND: i32 = 6;

let forms: usize = 0;
let formCount: u32 = 0;
let familyStarts: usize = 0;
let distance: u32 = 0;
let signs: usize = 0;
let spectra: usize = 0;
let sizes: usize = 0;
let bounds: usize = 0;

let scale: f32 = 0;
let allowance: f32 = 0;
/** The least bound under which a word could still pass the bar. */
let needed: i32 = 0;
/** Opening a family, walking its forms of one third column, and scoring one shift are a step each. */
let stepsLeft: i32 = 0;
/** The form whose words have been offered already. */
let guess: u32 = NO_FORM;

/** @param scratch 96 KiB of zeros */
export function bindQuadraticSearch(
  formsAt: usize,
  count: u32,
  startsAt: usize,
  least: u32,
  signsAt: usize,
  scratch: usize,
): void {
  forms = formsAt;
  formCount = count;
  familyStarts = startsAt;
  distance = least;
  signs = signsAt;
  spectra = scratch;
  sizes = spectra + 65536;
  bounds = sizes + 16384;
  fillShifts();
}

function formAt(place: u32): u32 {
  return load<u32>(forms + 4 * place);
}

/** The place of the first form that is not below this one. Counting beats bisection, which waits for each cache miss in turn. */
function placeOf(form: u32): u32 {
  const start = load<u32>(familyStarts + 4 * (form >> 14));
  const end = forms + 4 * load<u32>(familyStarts + 4 * (form >> 14), 4);
  let below = i32x4.splat(0);
  for (let at = forms + 4 * start; at < end; at += 32) {
    const target = i32x4.splat(form);
    below = i32x4.sub(
      below,
      i32x4.add(i32x4.lt_s(v128.load(at), target), i32x4.lt_s(v128.load(at, 16), target)),
    );
  }
  const halves = i32x4.add(below, swapHalves(below));
  return start + i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

/** A bit for each of 16 bounds that is high enough. */
function reaching(sixteen: v128): u32 {
  return i8x16.bitmask(i8x16.ge_u(sixteen, i8x16.splat(<i8>needed)));
}

/** Its family must be open. */
function visitForm(place: u32, form: u32): void {
  for (
    let open = reaching(inline.always(boundShifts(form)));
    open !== 0 && form !== guess;
    open &= open - 1
  ) {
    const before = bar;
    scoreShift(spectra, signs, form, ctz(open), 512 * place + 32 * ctz(open));
    if (bar > before) needed = <i32>Mathf.min(255, Mathf.max(0, Mathf.ceil(bar * scale - allowance)));
    stepsLeft--;
  }
}

function visitAlone(place: u32): void {
  inline.always(openFamily(sizes, formAt(place)));
  inline.always(visitForm(place, formAt(place)));
  stepsLeft--;
}

function visitFamily(family: u32): void {
  inline.always(openFamily(sizes, family << 14));
  for (let open = reaching(inline.always(boundThirdColumns())); open !== 0; open &= open - 1) {
    const shared = 16 * family + ctz(open);
    for (let place = inline.always(placeOf(shared << 10)); formAt(place) >> 10 === shared; place++) {
      inline.always(visitForm(place, formAt(place)));
    }
    stepsLeft--;
  }
  stepsLeft--;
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
        if (byFamily) visitFamily(unit);
        else visitAlone(unit);
        if (stepsLeft < 0) return;
      }
    }
  }
}

/** Whether a guess at the form fills the list beyond doubt. */
function settleByGuess(word: usize, energy: f64): bool {
  const form = guessForm(word, energy);
  guess = NO_FORM;
  if (form === NO_FORM || formAt(placeOf(form)) !== form) return false;
  fillSpectrum(spectra, sizes, scale, form >> 22);
  visitAlone(placeOf(form));
  guess = form;
  return ceilingOfOthers(bestScore(), energy, distance) < bar;
}

/**
 * Fills the short list from a despread word, and returns what is left of `steps`. It is exact if they last and
 * `rounding` covers the worst error of a bound: sixteen halves of a byte's step.
 */
export function quadraticSearch(word: usize, steps: i32, rounding: f32): i32 {
  const energy = energyOf(word);
  const rms = Math.sqrt(energy) / 16;
  if (!(rms > 1e-36 && rms < 1e36)) {
    // Silence, or values that floats cannot score: no word is better than another.
    for (let index: u32 = 0; index < 2; index++) if (bar < 0) enterWord(0, index);
    return steps;
  }
  scale = <f32>(STEPS_PER_RMS / rms);
  allowance = rounding;
  needed = 0;
  stepsLeft = steps;
  startSpectra(word);
  if (settleByGuess(word, energy)) return stepsLeft;
  fillSpectra(spectra, sizes, scale);
  const byFamily = formCount > FAMILIES;
  if (byFamily) boundFamilies(bounds, sizes);
  else boundForms(bounds, sizes, forms, formCount);
  visitBestFirst(byFamily ? FAMILIES : formCount, byFamily);
  return stepsLeft;
}

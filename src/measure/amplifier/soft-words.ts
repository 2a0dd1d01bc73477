// A receiver for a test frame without noise. It is given the timing, and finds the phase as the modem's does:
// from the preamble, then from its own decisions. It needs no gain, since no scale changes an ML decision.
import { DEFAULT_KEY } from '../../codes/bent/square.js';
import { codeNamed } from '../../codes/registry.js';
import { WORD_CHIPS } from '../../codes/word-code.js';
import { coverOf, PILOT } from '../../modem/scrambler.js';
import { WAVEFORMS, type Waveform } from '../../modem/waveforms.js';
import { AMPLIFIED_SAMPLES_PER_CHIP as SAMPLES_PER_CHIP } from './drive.js';
import { MEASURED_WORDS, type SignalName, testForm } from './test-signal.js';

/** A word of the preamble that the burst's start does not reach. */
const PILOT_WORD = 1;
/** AM/PM turns a body further than its preamble, so the first decisions are poor and the second are good. */
const DECISION_PASSES = 2;

interface ComplexWord {
  re: Float32Array;
  im: Float32Array;
}

/** The pulse at unit energy, so that noise of power N0 in a sample gives N0/2 in a soft chip. */
function matchedTaps({ pulse, halfSpan }: Waveform): Float64Array {
  const count = 2 * halfSpan * SAMPLES_PER_CHIP;
  const taps = new Float64Array(count).map((_, tap) => pulse((tap - (count - 1) / 2) / SAMPLES_PER_CHIP));
  const size = Math.hypot(...taps);
  return taps.map((tap) => tap / size);
}

function filterWord(burst: Float32Array, word: number, signal: SignalName, taps: Float64Array): ComplexWord {
  const waveform = WAVEFORMS[signal.waveform];
  const cover = coverOf(word, testForm(signal.code).preambleWords);
  const turns = waveform.quarterTurn ? 3 : 0;
  const first = (word * WORD_CHIPS + waveform.guardChips + 0.5) * SAMPLES_PER_CHIP - taps.length / 2;
  const chips = { re: new Float32Array(WORD_CHIPS), im: new Float32Array(WORD_CHIPS) };
  for (let chip = 0; chip < WORD_CHIPS; chip++) {
    let re = 0;
    let im = 0;
    for (let tap = 0, at = 2 * (first + chip * SAMPLES_PER_CHIP); tap < taps.length; tap++, at += 2) {
      re += taps[tap] * burst[at];
      im += taps[tap] * burst[at + 1];
    }
    // Times the cover and j^−chip.
    const sign = cover[chip] * (1 - (chip & turns & 2));
    chips.re[chip] = sign * (chip & turns & 1 ? im : re);
    chips.im[chip] = sign * (chip & turns & 1 ? -re : im);
  }
  return chips;
}

export function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function inPhaseOf({ re, im }: ComplexWord, radians: number): Float32Array {
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  const chips = new Float32Array(WORD_CHIPS);
  for (let chip = 0; chip < chips.length; chip++) chips[chip] = cos * re[chip] + sin * im[chip];
  return chips;
}

/** The descrambled soft chips of each measured word. */
export function softWordsOf(burst: Float32Array, signal: SignalName): Float32Array[] {
  const code = codeNamed(signal.code);
  const taps = matchedTaps(WAVEFORMS[signal.waveform]);
  const pilot = filterWord(burst, PILOT_WORD, signal, taps);
  const words = Array.from({ length: MEASURED_WORDS }, (_, word) =>
    filterWord(burst, testForm(signal.code).bodyStart + word, signal, taps),
  );
  const decided = new Float32Array(WORD_CHIPS);
  let radians = Math.atan2(dot(pilot.im, PILOT), dot(pilot.re, PILOT));
  for (let pass = 0; pass < DECISION_PASSES; pass++) {
    let re = 0;
    let im = 0;
    for (const word of words) {
      code.spread(code.decode(inPhaseOf(word, radians), DEFAULT_KEY), DEFAULT_KEY, decided);
      re += dot(word.re, decided);
      im += dot(word.im, decided);
    }
    radians = Math.atan2(im, re);
  }
  return words.map((word) => inPhaseOf(word, radians));
}

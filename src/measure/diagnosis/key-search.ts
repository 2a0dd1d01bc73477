// A key is no secret: the words of a long header give it away, and the header's check confirms it.
import { SIDE, SIGN_WORDS, signWord } from '../../codes/bent/square.js';
import { codeNamed } from '../../codes/registry.js';
import { WORD_CHIPS } from '../../codes/word-code.js';
import { LONG_FORM } from '../../modem/form.js';
import { decodeHeader, isKnownVersion } from '../../modem/header.js';
import { coverOf } from '../../modem/scrambler.js';
import { chipsOf } from './baseband.js';
import type { Preamble } from './preamble-finder.js';

/** How far the phase may have drifted from the preamble's by the header's end, in radians. */
const TWISTS = [0, 0.6, -0.6, 1.2, -1.2];
/** Keys that differ by a sign word have the same codewords in another order. One of each 32 has +1 in these places. */
const FIXED_SIGNS = [0, 1, 2, 4, 8].reduce((mask, x) => mask | (1 << (SIDE - 1 - x)), 0);

function headerWordsOf(chips: Float32Array, radians: number, twist: number): Float32Array[] {
  const { preambleWords, headerWords, bodyStart } = LONG_FORM;
  return Array.from({ length: headerWords }, (_, i) => {
    const word = preambleWords + i;
    const angle = radians + (twist * (word - preambleWords / 2)) / (bodyStart - preambleWords / 2);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return coverOf(word, preambleWords).map((sign, chip) => {
      const at = 2 * (word * WORD_CHIPS + chip);
      return sign * (chips[at] * cos + chips[at + 1] * sin);
    });
  });
}

/** The key under which the header behind a preamble passes its check. A short header is not searched. */
export function keyBehind({ baseband, fit }: Preamble): number | undefined {
  if (fit.form !== LONG_FORM) return undefined;
  const code = codeNamed(LONG_FORM.headerCode);
  const chips = chipsOf(baseband, fit.grid, LONG_FORM.bodyStart * WORD_CHIPS);
  for (const twist of TWISTS) {
    const words = headerWordsOf(chips, fit.radians, twist);
    let best = { key: 0, score: 0 };
    for (let key = 0; key < 2 ** SIDE; key++) {
      if (key & FIXED_SIGNS) continue;
      const score = words.reduce((sum, word) => sum + code.decide(word, key).score, 0);
      if (score > best.score) best = { key, score };
    }
    for (let number = 0; number < SIGN_WORDS; number++) {
      const key = best.key ^ signWord(number).reduce((bits, sign) => 2 * bits + Number(sign < 0), 0);
      const indices = words.map((word) => code.decode(word, key));
      const header = decodeHeader(LONG_FORM, indices);
      if (header && isKnownVersion(header)) return key;
    }
  }
  return undefined;
}

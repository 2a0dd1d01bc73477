// docs/frame-format.md, "Scrambler". Scrambling and whitening are their own inverses.

import { toSign } from './bits.js';

const PERIOD = 32768;

function sequence() {
  const b = [...'100101010000000'].map(Number);
  for (let n = 0; n < PERIOD; n++) b.push(b.at(-14) ^ b.at(-15));
  return b.slice(15);
}

export const SEQUENCE = sequence();

export const whiten = (bits) => bits.map((bit, n) => bit ^ SEQUENCE[n % PERIOD]);

/** The chips must begin with the first header chip. */
export const scramble = (chips) => chips.map((chip, n) => chip * toSign(SEQUENCE[n % PERIOD]));

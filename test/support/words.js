import { bitsPerWord } from '../../src/codes/word-code.js';
import { gaussian } from './signals.js';

export function randomIndex(code, random) {
  return random.bytes(40).reduce((value, byte) => 256n * value + BigInt(byte), 0n) % code.words;
}

export function chipsOf(code, index, key) {
  const chips = new Float32Array(256);
  code.spread(index, key, chips);
  return chips;
}

/** A random word in white noise, and the noise's deviation in a score. */
export function receivedWord(code, key, ebn0Db, random) {
  const deviation = Math.sqrt(256 / bitsPerWord(code) / 10 ** (ebn0Db / 10) / 2);
  const noise = gaussian(256, deviation, random.uint32());
  const soft = chipsOf(code, randomIndex(code, random), key).map((chip, i) => chip + noise[i]);
  return { soft, scoreDeviation: 16 * deviation };
}

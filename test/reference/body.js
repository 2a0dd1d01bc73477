// docs/frame-format.md, "Body".

import { bitsToBytes, bytesToBits, range, split, sum, toBigInt, toBits, toNumber } from './bits.js';
import { wordCount } from './codes.js';
import { crc32 } from './crc.js';
import { whiten } from './scrambler.js';

const WORDS_PER_BLOCK = 8;

export function bodyCrc(key, headerWords, payload) {
  const prefix = bitsToBytes([key, ...headerWords].flatMap((number) => toBits(number, 16)));
  return crc32([...prefix, ...payload]);
}

/** ⌊k·log₂N⌋ without rounding error: one less than the binary length of Nᵏ. */
const blockBits = (code, k) => (wordCount(code) ** BigInt(k)).toString(2).length - 1;

/** The number of words in each block of a body. */
export function blockSizes(code, payloadBytes) {
  const sizes = [];
  for (let bitsLeft = 8 * payloadBytes + 32; bitsLeft > 0; bitsLeft -= blockBits(code, sizes.at(-1))) {
    sizes.push(range(WORDS_PER_BLOCK).find((k) => blockBits(code, k) >= bitsLeft) ?? WORDS_PER_BLOCK);
  }
  return sizes;
}

export function bodyToWords(code, payload, crc) {
  const base = wordCount(code);
  const sizes = blockSizes(code, payload.length);
  const data = [...bytesToBits(payload), ...toBits(crc, 32)];
  const filling = range(sum(sizes.map((k) => blockBits(code, k))) - data.length).fill(0);
  const blocks = split(whiten([...data, ...filling]), blockBits(code, WORDS_PER_BLOCK)).map(toBigInt);
  return sizes.flatMap((k, block) =>
    range(k).map((digit) => (blocks[block] / base ** BigInt(k - 1 - digit)) % base),
  );
}

export function wordsToBody(code, words, payloadBytes) {
  const base = wordCount(code);
  const whitened = split(words, WORDS_PER_BLOCK).flatMap((digits) => {
    const number = digits.reduce((total, digit) => total * base + digit);
    return toBits(number, blockBits(code, digits.length));
  });
  const bits = whiten(whitened);
  const payload = bitsToBytes(bits.splice(0, 8 * payloadBytes));
  return { payload, crc: toNumber(bits.slice(0, 32)) };
}

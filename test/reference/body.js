// docs/frame-format.md, "Body". `outer` is the header's field: 0, or the parity words of a block.

import { bitsToBytes, bytesToBits, range, split, sum, toBigInt, toBits } from './bits.js';
import { wordCount } from './codes.js';
import { crc32 } from './crc.js';
import { blockCount, largestPrime, withParity } from './reed-solomon.js';
import { whiten } from './scrambler.js';

export function bodyCrc(key, headerWords, payload) {
  const prefix = bitsToBytes([key, ...headerWords].flatMap((number) => toBits(number, 16)));
  return crc32([...prefix, ...payload]);
}

/** ⌊k·log₂N⌋ without rounding error: one less than the binary length of Nᵏ. */
const groupBits = (base, k) => (base ** BigInt(k)).toString(2).length - 1;

/** The base of the digits, and the number of words in each group. */
function groupsOf(code, outer, payloadBytes) {
  const [base, fullSize] = outer ? [largestPrime(wordCount(code)), 32] : [wordCount(code), 8];
  const sizes = [];
  let bitsLeft = 8 * payloadBytes + (outer ? 31 : 32);
  for (; bitsLeft > 0; bitsLeft -= groupBits(base, sizes.at(-1))) {
    sizes.push(range(fullSize).find((k) => groupBits(base, k) >= bitsLeft) ?? fullSize);
  }
  return { base, sizes };
}

export function bodyWordCount(code, outer, payloadBytes) {
  const { base, sizes } = groupsOf(code, outer, payloadBytes);
  return sum(sizes) + outer * blockCount(base, outer, sum(sizes));
}

export function bodyToWords(code, outer, payload, crc) {
  const { base, sizes } = groupsOf(code, outer, payload.length);
  const bits = whiten([...bytesToBits(payload), ...toBits(crc, 32), ...range(256).fill(0)]);
  const data = sizes.flatMap((k) => {
    const number = toBigInt(bits.splice(0, groupBits(base, k)));
    return range(k).map((digit) => (number / base ** BigInt(k - 1 - digit)) % base);
  });
  return outer ? withParity(base, outer, data) : data;
}

export function wordsToPayload(code, outer, words, payloadBytes) {
  const { base, sizes } = groupsOf(code, outer, payloadBytes);
  const whitened = split(words.slice(0, sum(sizes)), sizes[0]).flatMap((digits) => {
    const number = digits.reduce((total, digit) => total * base + digit);
    return toBits(number, groupBits(base, digits.length));
  });
  return bitsToBytes(whiten(whitened).slice(0, 8 * payloadBytes));
}

// The two checks of docs/frame-format.md, one bit at a time.

import { range } from './bits.js';

export function crc12(bits) {
  let register = 0xfff;
  for (const bit of bits) {
    const feedback = (register >> 11) ^ bit;
    register = ((register << 1) & 0xfff) ^ (feedback ? 0x80f : 0);
  }
  return register;
}

/** The CRC-32 of zlib and Ethernet, which takes each byte's lowest bit first. */
export function crc32(bytes) {
  let register = 0xffffffff;
  for (const byte of bytes) {
    for (const i of range(8)) {
      const feedback = (register ^ (byte >> i)) & 1;
      register = (register >>> 1) ^ (feedback ? 0xedb88320 : 0);
    }
  }
  return ~register >>> 0;
}

// Bits are arrays of 0 and 1, most significant first. Signs are arrays of +1 and −1.

export const range = (length) => Array.from({ length }, (_, index) => index);

export const toBits = (number, width) => [...number.toString(2).padStart(width, '0')].map(Number);

export const toBigInt = (bits) => BigInt(`0b${bits.join('')}`);
export const toNumber = (bits) => Number(toBigInt(bits));

export const toSign = (bit) => 1 - 2 * bit;
export const toBit = (sign) => (sign < 0 ? 1 : 0);

export const split = (items, size) =>
  range(Math.ceil(items.length / size)).map((part) => items.slice(part * size, (part + 1) * size));

export const bytesToBits = (bytes) => [...bytes].flatMap((byte) => toBits(byte, 8));
export const bitsToBytes = (bits) => Uint8Array.from(split(bits, 8), toNumber);

export const sum = (terms) => terms.reduce((total, term) => total + term, 0);

// Signs as bits: 1 stands for −1, and the first sign is the top bit.

export function signsOf(bits: number | bigint, count: number): Int8Array {
  const digits = bits.toString(2).padStart(count, '0');
  const signs = new Int8Array(count);
  for (let i = 0; i < count; i++) signs[i] = digits[i] === '1' ? -1 : 1;
  return signs;
}

/** Takes a multiple of four values. */
export function signsToHex(values: ArrayLike<number>): string {
  let hex = '';
  for (let start = 0; start < values.length; start += 4) {
    let digit = 0;
    for (let i = start; i < start + 4; i++) digit = 2 * digit + (values[i] < 0 ? 1 : 0);
    hex += digit.toString(16);
  }
  return hex;
}

export function bitLength(value: bigint): number {
  const hex = value.toString(16);
  return 4 * (hex.length - 1) + 32 - Math.clz32(Number.parseInt(hex[0], 16));
}

/** The largest e with q^e ≤ value, for a value of at least 1. */
export function floorLog(q: number, value: bigint): number {
  let exponent = Math.max(0, Math.floor((bitLength(value) - 1) / Math.log2(q)) - 1);
  for (let next = BigInt(q) ** BigInt(exponent + 1); next <= value; next *= BigInt(q)) exponent++;
  return exponent;
}

/** The least e with q^e ≥ value. */
export function ceilLog(q: number, value: bigint): number {
  return value <= 1n ? 0 : floorLog(q, value - 1n) + 1;
}

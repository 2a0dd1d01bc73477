// GF(128) = GF(2)[α]/(α⁷ + α + 1). Bit i of an element is its coefficient of α^i.

export const GF128_SIZE = 128;
const ORDER = GF128_SIZE - 1;

const POWERS = new Uint8Array(ORDER);
const LOGS = new Uint8Array(GF128_SIZE);
for (let log = 0, power = 1; log < ORDER; log++, power = (power << 1) ^ (power & 64 ? 0b10000011 : 0)) {
  POWERS[log] = power;
  LOGS[power] = log;
}

export function multiplyGf128(a: number, b: number): number {
  return a && b && POWERS[(LOGS[a] + LOGS[b]) % ORDER];
}

/** For a positive exponent. */
export function powerGf128(base: number, exponent: number): number {
  return base && POWERS[(LOGS[base] * exponent) % ORDER];
}

/** x + x² + x⁴ + … + x⁶⁴. In this basis only α⁰ has trace 1. */
export function traceGf128(x: number): number {
  return x & 1;
}

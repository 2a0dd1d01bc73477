// GF(128) = GF(2)[α]/(α⁷ + α + 1). Bit i of an element is its coefficient of α^i.

export const GF128_SIZE = 128;

export function multiplyGf128(a: number, b: number): number {
  let product = 0;
  for (let bit = 6; bit >= 0; bit--) {
    product = (product << 1) ^ (product & 64 ? 0b10000011 : 0);
    if ((b >> bit) & 1) product ^= a;
  }
  return product;
}

export function powerGf128(base: number, exponent: number): number {
  let power = 1;
  for (let rest = exponent, square = base; rest > 0; rest >>= 1, square = multiplyGf128(square, square)) {
    if (rest & 1) power = multiplyGf128(power, square);
  }
  return power;
}

/** x + x² + x⁴ + … + x⁶⁴. In this basis only α⁰ has trace 1. */
export function traceGf128(x: number): number {
  return x & 1;
}

/** Multiplication in GF(16) = GF(2)[α]/(α⁴ + α + 1). Bit i of an element is its coefficient of α^i. */
function multiplyGf16(a: number, b: number): number {
  let product = 0;
  for (let bit = 3; bit >= 0; bit--) {
    product = (product << 1) ^ (product & 8 ? 0b10011 : 0);
    if ((b >> bit) & 1) product ^= a;
  }
  return product;
}

/** c₀x + c₁x² + c₂x⁴ + c₃x⁸. Every GF(2)-linear map of GF(16) is one such polynomial. */
export function evaluateLinearised(coefficients: readonly number[], x: number): number {
  let power = x;
  let sum = 0;
  for (const coefficient of coefficients) {
    sum ^= multiplyGf16(coefficient, power);
    power = multiplyGf16(power, power);
  }
  return sum;
}

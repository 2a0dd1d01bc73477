/**
 * By degree b, the terms below x^b of the least irreducible polynomial over GF(2), which `leastIrreducible` finds.
 * There is one for the whole bits of each inner code. They go on air, so they never change.
 */
const LOW_TERMS = new Map([
  [9, 0x3n],
  [12, 0x9n],
  [15, 0x3n],
  [20, 0x9n],
  [21, 0x5n],
  [23, 0x21n],
  [28, 0x3n],
  [60, 0x3n],
  [256, 0x425n],
]);

/** GF(2^bits) without tables. Bit i of an element is its coefficient of x^i, so xor adds. */
export class WordField {
  readonly size: bigint;
  readonly modulus: bigint;

  constructor(readonly bits: number) {
    const lowTerms = LOW_TERMS.get(bits);
    if (lowTerms === undefined) throw new RangeError(`there is no error-block outer code for ${bits} bits`);
    this.size = 1n << BigInt(bits);
    this.modulus = this.size | lowTerms;
  }

  /** By an element below 2³¹. */
  multiply(value: bigint, factor: number): bigint {
    let product = 0n;
    for (let rest = factor, shifted = value; rest > 0; rest >>= 1) {
      if (rest & 1) product ^= shifted;
      shifted <<= 1n;
      if (shifted >= this.size) shifted ^= this.modulus;
    }
    return product;
  }

  /** By anything but zero. This is the binary Euclidean algorithm, which keeps top/bottom equal to the quotient. */
  divide(dividend: bigint, divisor: bigint): bigint {
    let [top, bottom, otherTop, otherBottom] = [dividend, divisor, 0n, this.modulus];
    for (;;) {
      for (; (bottom & 1n) === 0n; bottom >>= 1n) top = (top & 1n ? top ^ this.modulus : top) >> 1n;
      if (bottom === 1n) return top;
      if (bottom < otherBottom) [top, bottom, otherTop, otherBottom] = [otherTop, otherBottom, top, bottom];
      top ^= otherTop;
      bottom ^= otherBottom;
    }
  }
}

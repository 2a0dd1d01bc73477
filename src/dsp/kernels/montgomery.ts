// Products modulo an odd prime, each times one constant. `Width` is u32 for a prime below 2^31, where the constant
// is 2^−32, and u64 for one below 2^62, where it is 2^−64.

export let prime: u64 = 3;
/** 1/prime, modulo 2^64. */
let reciprocal: u64 = 0;

export function usePrime(value: u64): void {
  prime = value;
  // Newton's iteration doubles the bits that are right, and an odd number is its own inverse to three bits.
  reciprocal = value;
  for (let i = 0; i < 5; i++) reciprocal *= 2 - value * reciprocal;
}

/** Of a value from −prime to prime − 1. */
export function residue(value: i64): u64 {
  return value + ((value >> 63) & prime);
}

function highProduct(a: u64, b: u64): u64 {
  const low: u64 = 0xffffffff;
  const first = (a >> 32) * (b & low) + (((a & low) * (b & low)) >> 32);
  const second = (a & low) * (b >> 32) + (first & low);
  return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
}

function wideProduct(a: u64, b: u64): u64 {
  return residue(highProduct(a, b) - highProduct(a * b * reciprocal, prime));
}

/** Of a value below prime·2^32. Taking off a multiple of the prime clears its low half. */
function reduced(value: u64): u64 {
  return residue(i64(value - u64(u32(value) * u32(reciprocal)) * prime) >> 32);
}

export function product<Width>(a: u64, b: u64): u64 {
  return sizeof<Width>() === 8 ? wideProduct(a, b) : inline.always(reduced(a * b));
}

/** a·b + c·d. */
export function productSum<Width>(a: u64, b: u64, c: u64, d: u64): u64 {
  return sizeof<Width>() === 8
    ? residue(wideProduct(a, b) + wideProduct(c, d) - prime)
    : inline.always(reduced(a * b + c * d));
}

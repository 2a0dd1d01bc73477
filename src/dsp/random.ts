/** A bijection of 32-bit words in which every input bit reaches every output bit (MurmurHash3's finaliser). */
function mix32(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** Draw number `index` of the sequence that `seed` names. */
export function drawOf(seed: number, index: number): number {
  return mix32(mix32(seed) + Math.imul(index + 1, 0x9e3779b9));
}

/** Seeded random numbers for parameters and test data. */
export class Random {
  private draws = 0;

  constructor(private readonly seed: number) {}

  uint32(): number {
    return drawOf(this.seed, this.draws++);
  }

  /** Uniform in [low, high). */
  between(low: number, high: number): number {
    return low + ((high - low) * this.uint32()) / 2 ** 32;
  }

  bytes(length: number): Uint8Array {
    return Uint8Array.from({ length }, () => this.uint32() >>> 24);
  }
}

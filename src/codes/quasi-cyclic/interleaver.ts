/**
 * Bit t of the stream, data or parity, belongs to codeword t mod `codewords`. So a run of L bits takes at most
 * ⌈L/codewords⌉ from each, which no other order can better.
 */
export class Interleaver {
  readonly codewords: number;
  readonly streamBits: number;

  constructor(
    readonly dataBits: number,
    { n, k }: { n: number; k: number },
  ) {
    this.codewords = Math.ceil(dataBits / k);
    this.streamBits = dataBits + this.codewords * (n - k);
  }

  /** At most k. The rest of its message is zeros, which are not sent. */
  dataBitsOf(codeword: number): number {
    return Math.ceil((this.dataBits - codeword) / this.codewords);
  }

  /** Where a codeword's bit stands in the stream. Its data bits count first. */
  placeOf(codeword: number, bit: number): number {
    return codeword + bit * this.codewords;
  }

  /** A codeword's first `count` values. Those beyond the end of the stream are 0. */
  gather(stream: ArrayLike<number>, codeword: number, count: number): number[] {
    const values: number[] = [];
    for (let bit = 0; bit < count; bit++) values.push(stream[this.placeOf(codeword, bit)] ?? 0);
    return values;
  }
}

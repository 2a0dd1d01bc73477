/** Which words have a one in each slot. With it, a word meets all others for the cost of the ones that they share. */
export class SlotIndex {
  /** The holders of slot s stand in ascending order from starts[s] to starts[s + 1]. */
  private readonly starts: Int32Array;
  private readonly holders: Int32Array;
  /** Counts stand on a floor that rises with each search, which saves clearing them. */
  private readonly counts: Float64Array;
  private floor = 0;

  constructor(
    private readonly words: readonly (readonly number[])[],
    private readonly length: number,
  ) {
    this.starts = new Int32Array(length + 1);
    for (const word of words) for (const slot of word) this.starts[slot + 1]++;
    for (let slot = 0; slot < length; slot++) this.starts[slot + 1] += this.starts[slot];
    this.holders = new Int32Array(this.starts[length]);
    const ends = this.starts.slice();
    for (const [index, word] of words.entries()) for (const slot of word) this.holders[ends[slot]++] = index;
    this.counts = new Float64Array(words.length);
  }

  /** The most ones that a word, shifted right, shares with one of words 0 to `last`. Unshifted, it skips itself. */
  mostShared(index: number, shift: number, last: number): number {
    const { starts, holders, counts, floor, length } = this;
    const skipped = shift === 0 ? index : -1;
    let top = floor;
    for (const one of this.words[index]) {
      const slot = (one + shift) % length;
      for (let at = starts[slot], end = starts[slot + 1]; at < end; at++) {
        const holder = holders[at];
        if (holder > last) break;
        if (holder === skipped) continue;
        const count = Math.max(counts[holder], floor) + 1;
        counts[holder] = count;
        if (count > top) top = count;
      }
    }
    this.floor = top;
    return top - floor;
  }
}

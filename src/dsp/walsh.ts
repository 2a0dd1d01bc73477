/** values·H for the Sylvester-ordered Hadamard matrix, unscaled. The length is a power of two. */
export function walshTransform(values: ArrayLike<number>): number[] {
  const spectrum = Array.from(values);
  for (let span = 1; span < spectrum.length; span *= 2) {
    for (let low = 0; low < spectrum.length; low++) {
      if (low & span) continue;
      const high = spectrum[low + span];
      spectrum[low + span] = spectrum[low] - high;
      spectrum[low] += high;
    }
  }
  return spectrum;
}

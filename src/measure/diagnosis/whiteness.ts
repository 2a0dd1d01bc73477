// Whether an excerpt holds anything but white noise. A frame has the same area of time and band at every rate, so
// its energy shows in some tile of a spectrogram even when it lies far under the noise.
import { lineSpectrum } from './line-spectrum.js';

const BINS = 128;
/** Spectra that are added to make one row. */
const ROW_SPECTRA = 32;
/** Smaller tiles have too long a tail. The shortest frame covers more. */
const LEAST_TILE_BINS = 2048;
/** Under a sine window neighbouring bins are alike, so their sum varies this much more. */
const VARIANCE_A_BIN = 1.5;
/** One 64-byte frame gives about 15 at Eb/N0 = 8 dB. A false alarm only costs a search. */
const LEAST_DEVIATIONS = 5;

/** Entry (row, bin) is the power in all rows and bins before it. */
function summedSpectrogram(samples: Float32Array, firstBin: number): Float64Array[] {
  const spectrum = lineSpectrum(BINS);
  const rows = [new Float64Array(BINS - firstBin + 1)];
  const totals = new Float64Array(BINS);
  for (let at = 0, spectra = 1; at + 2 * BINS <= samples.length; at += 2 * BINS, spectra++) {
    spectrum.transform(samples, at / 2).addTo(totals);
    if (spectra % ROW_SPECTRA !== 0) continue;
    const row = new Float64Array(rows[0].length);
    for (let bin = 1; bin < row.length; bin++) row[bin] = row[bin - 1] + totals[firstBin + bin - 1];
    rows.push(row);
  }
  return rows;
}

/** The most power in any tile of this size. Tiles overlap by three quarters. */
function strongestTile(sums: readonly Float64Array[], rows: number, bins: number): number {
  let most = 0;
  for (let row = 0; row + rows < sums.length; row += Math.ceil(rows / 4)) {
    const [before, after] = [sums[row], sums[row + rows]];
    for (let bin = 0; bin + bins < before.length; bin += Math.ceil(bins / 4))
      most = Math.max(most, after[bin + bins] - after[bin] - before[bin + bins] + before[bin]);
  }
  return most;
}

/** Takes tidied samples. False if they are too few to tell. */
export function isWhiteNoise(samples: Float32Array, isReal: boolean): boolean {
  const sums = summedSpectrogram(samples, isReal ? BINS / 2 : 0);
  const [allRows, allBins] = [sums.length - 1, sums[0].length - 1];
  const mean = sums[allRows][allBins] / (allRows * allBins);
  for (let rows = allRows; rows >= 1; rows >>= 1) {
    for (let bins = allBins; rows * ROW_SPECTRA * bins >= LEAST_TILE_BINS && bins >= 1; bins >>= 1) {
      const excess = strongestTile(sums, rows, bins) / (rows * bins * mean) - 1;
      if (excess > LEAST_DEVIATIONS * Math.sqrt(VARIANCE_A_BIN / (rows * ROW_SPECTRA * bins))) return false;
    }
  }
  return mean > 0;
}

// A preamble repeats every 32 chips, so its spectrum is a comb: 32 lines to the chip rate.

/** In bins. Transforms an octave apart overlap a little in the periods that they cover. */
const LEAST_SPACING = 20;
const MOST_SPACING = 54;
/** One step moves the outer lines of a band by half a bin. */
const SPACING_RATIO = 1.001;
const LEAST_PEAK = 2;
/** A tone counts for no more than a good line. */
export const LARGEST_PEAK = 12;
const LINE_BINS = 0.8;
/** Nearly all of a signal's power lies within this many lines of its centre. */
const HALF_WIDTH_LINES = 15;
/** A clean signal has lines everywhere, and then the middle of the band is the best guess. */
const COST_A_LINE = 0.5;

interface Peak {
  bin: number;
  weight: number;
}

interface Comb {
  /** Both in bins. `line` is one near the signal's centre. */
  spacing: number;
  line: number;
  /** The weight of the peaks on it, less what chance would put there. */
  score: number;
}

/** Their bins count from the middle. */
function peaksOf(band: Float64Array): Peak[] {
  const peaks: Peak[] = [];
  for (let bin = 1; bin < band.length - 1; bin++) {
    if (!(band[bin] > LEAST_PEAK && band[bin] > band[bin - 1] && band[bin] >= band[bin + 1])) continue;
    const [below, top, above] = [band[bin - 1], band[bin], band[bin + 1]].map(Math.log);
    const shift = (above - below) / (2 * (2 * top - below - above)) || 0;
    peaks.push({ bin: bin + shift - band.length / 2, weight: Math.min(band[bin], LARGEST_PEAK) - 1 });
  }
  return peaks;
}

function coarseComb(peaks: readonly Peak[]): Comb {
  const total = peaks.reduce((sum, { weight }) => sum + weight, 0);
  const bins = Float64Array.from(peaks, ({ bin }) => bin);
  const weights = Float64Array.from(peaks, ({ weight }) => weight);
  const folded = new Float64Array(2 * MOST_SPACING + 1);
  let best = { spacing: LEAST_SPACING, line: 0, score: Number.NEGATIVE_INFINITY };
  for (let spacing = LEAST_SPACING; spacing < MOST_SPACING; spacing *= SPACING_RATIO) {
    const cells = Math.round(2 * spacing);
    folded.fill(0);
    for (let peak = 0; peak < bins.length; peak++) {
      const turns = bins[peak] / spacing;
      folded[((turns - Math.floor(turns)) * cells) | 0] += weights[peak];
    }
    for (let cell = 0; cell < cells; cell++) {
      const beside = folded[cell === 0 ? cells - 1 : cell - 1] + folded[cell === cells - 1 ? 0 : cell + 1];
      // Half the spacing catches the same peaks, and more by chance.
      const score = folded[cell] + 0.7 * beside - (4 * total) / cells;
      if (score > best.score) best = { spacing, line: ((cell + 0.5) * spacing) / cells, score };
    }
  }
  return best;
}

/** Weighted least squares through the peaks that lie on the comb. */
function refined(peaks: readonly Peak[], comb: Comb): Comb {
  let [total, sum, sumK, sumKK, sumB, sumKB] = [0, 0, 0, 0, 0, 0];
  for (const { bin, weight } of peaks) {
    total += weight;
    const k = Math.round((bin - comb.line) / comb.spacing);
    if (Math.abs(bin - comb.line - k * comb.spacing) > LINE_BINS) continue;
    sum += weight;
    sumK += weight * k;
    sumKK += weight * k * k;
    sumB += weight * bin;
    sumKB += weight * k * bin;
  }
  const spacing = (sum * sumKB - sumK * sumB) / (sum * sumKK - sumK * sumK);
  if (!(Math.abs(spacing - comb.spacing) < 1)) return { ...comb, score: 0 };
  return { spacing, line: (sumB - spacing * sumK) / sum, score: sum - (2 * LINE_BINS * total) / spacing };
}

/** The line around which the comb is strongest. */
function centred(band: Float64Array, comb: Comb): Comb {
  const { spacing, line } = comb;
  let best = { line, sum: Number.NEGATIVE_INFINITY };
  for (let centre = -HALF_WIDTH_LINES; centre <= HALF_WIDTH_LINES; centre++) {
    let sum = -COST_A_LINE * Math.abs(centre);
    for (let k = -HALF_WIDTH_LINES; k <= HALF_WIDTH_LINES; k++) {
      const power = band[Math.round(band.length / 2 + line + (centre + k) * spacing)] ?? 1;
      sum += Math.min(power, LARGEST_PEAK) * Math.cos(k / HALF_WIDTH_LINES) ** 2;
    }
    if (sum > best.sum) best = { line: line + centre * spacing, sum };
  }
  return { ...comb, line: best.line };
}

/**
 * @param band powers over their local mean. The comb's `line` counts from its middle.
 * @param coreBins how many bins in the middle are likeliest to hold the comb
 */
export function combIn(band: Float64Array, coreBins: number): Comb {
  const peaks = peaksOf(band);
  const around = (middle: number, reach: number): Peak[] =>
    peaks.filter(({ bin }) => Math.abs(bin - middle) < reach);
  const core = around(0, coreBins / 2);
  const comb = centred(band, refined(core, coarseComb(core)));
  const near = around(comb.line, (HALF_WIDTH_LINES + 0.5) * comb.spacing);
  return refined(near, refined(near, comb));
}

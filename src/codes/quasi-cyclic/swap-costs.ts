import { Workspace } from '../../dsp/workspace.js';
import type { ShiftClasses } from './shift-classes.js';

/** The table then takes 128 MiB. */
export const MOST_CLASSES = 8192;
// The kernel takes factors of 15 bits, and its sums must fit in 31.
const LARGEST_ENTRY = 2047;
const LARGEST_TERM = 32767;
const LARGEST_TOTAL = 2 ** 20;

const padded = (length: number): number => 8 * Math.ceil(length / 8);

/**
 * A code costs Σ e^(−steepness·weight) over the classes of messages. Weights add over the circulants, so the terms
 * multiply, and the costs of all circulants in one place are a matrix times a vector, which the SIMD kernel takes.
 */
export class SwapCosts {
  private readonly workspace: Workspace;
  private readonly table: Int16Array;
  private readonly terms: Int16Array;
  private readonly exactTerms: Float64Array;
  private readonly costs: Uint32Array;
  /** By weight, e^(−steepness·weight). */
  private readonly decay: Float64Array;
  private count = 0;

  constructor(n: number, mostClasses: number) {
    const width = padded(mostClasses);
    this.workspace = new Workspace(2 * width * (width + 3));
    this.terms = this.workspace.shorts(width);
    this.costs = this.workspace.integers(width);
    this.table = this.workspace.shorts(width * width);
    this.exactTerms = new Float64Array(width);
    this.decay = new Float64Array(n + 1);
  }

  load(classes: ShiftClasses, steepness: number): void {
    const { m, count } = classes;
    this.count = count;
    this.terms.fill(0);
    for (let weight = 0; weight < this.decay.length; weight++)
      this.decay[weight] = Math.exp(-steepness * weight);
    // Weights more than four standard deviations below the mean count alike, which leaves precision for the rest.
    const lightest = Math.max(0, Math.floor(m / 2 - 2 * Math.sqrt(m)));
    const entries = Int16Array.from({ length: m + 1 }, (_, weight) =>
      Math.round(LARGEST_ENTRY * this.decay[Math.max(weight - lightest, 0)]),
    );
    for (let circulant = 0; circulant < count; circulant++) {
      const weights = classes.weightsOf(circulant);
      const first = circulant * padded(count);
      for (let i = 0; i < count; i++) this.table[first + i] = entries[weights[i]];
    }
  }

  /**
   * The cost with each circulant in place of the `removed` one, in multiples of `unit`. The next call overwrites it.
   * @param sums the weight of each class of messages in the whole code
   * @param distance the least of them, which only keeps the numbers in range
   */
  inPlaceOf(removed: Uint8Array, sums: Int32Array, distance: number): { costs: Uint32Array; unit: number } {
    const { count, decay, exactTerms, terms, table, costs } = this;
    let total = 0;
    let largest = 0;
    for (let i = 0; i < count; i++) {
      const term = decay[sums[i] - distance] / decay[removed[i]];
      exactTerms[i] = term;
      total += term;
      if (term > largest) largest = term;
    }
    const scale = Math.min(LARGEST_TERM / largest, LARGEST_TOTAL / total);
    for (let i = 0; i < count; i++) terms[i] = exactTerms[i] * scale;
    const width = padded(count);
    this.workspace.kernels.shortDots(
      table.byteOffset,
      width,
      count,
      terms.byteOffset,
      width,
      2 ** 31,
      costs.byteOffset,
    );
    return { costs, unit: 1 / scale };
  }
}

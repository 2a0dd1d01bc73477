import { Workspace } from '../../dsp/workspace.js';
import { MOST_CANDIDATES } from '../word-code.js';

const MOST_GROUPS = 16;
/** Of each half. Many trials with short lists find more than a few with long ones. */
export const MOST_SUMS = 3000;
const MOST_PAIRS = 256;
/** Keeps the empty sum away from the edge of a bucket. */
const OFFSET = 2 ** 16;

/** One half of a search: groups of terms, each with a cost and a value in turns. */
class Half<Term> {
  private readonly terms: Term[] = [];
  private readonly entries: Uint32Array;
  private readonly bounds: Uint32Array;
  private groups = 0;
  readonly sums: Uint32Array;

  constructor(private readonly workspace: Workspace) {
    this.entries = workspace.integers(2 * MOST_GROUPS * MOST_CANDIDATES);
    this.bounds = workspace.integers(MOST_GROUPS + 1);
    this.sums = workspace.integers(2 * MOST_SUMS);
  }

  clear(): void {
    this.groups = 0;
  }

  startGroup(): void {
    this.bounds[this.groups + 1] = this.bounds[this.groups++];
  }

  /** @param cost a whole number from 1, and no less than the last of this group */
  add(term: Term, cost: number, turns: number): void {
    const at = this.bounds[this.groups]++;
    this.terms[at] = term;
    this.entries[2 * at] = cost;
    this.entries[2 * at + 1] = turns * 2 ** 32 + 0.5;
  }

  list(start: number, most: number): number {
    const { entries, bounds, groups, sums } = this;
    const { listSums } = this.workspace.kernels;
    return listSums(entries.byteOffset, bounds.byteOffset, groups, start, sums.byteOffset, most);
  }

  addTermsOf(sum: number, terms: Term[]): Term[] {
    for (let at = sum; at > 0; at = this.sums[2 * at + 1] & 0xffff) {
      terms.push(this.terms[this.sums[2 * at + 1] >>> 16]);
    }
    return terms;
  }
}

/** Finds cheap choices of at most one term from each group whose values add up to a target, but for whole turns. */
export class SumMatcher<Term> {
  private readonly workspace = new Workspace();
  readonly halves = [new Half<Term>(this.workspace), new Half<Term>(this.workspace)];
  private readonly table = this.workspace.integers((2 ** 15 + MOST_SUMS) / 2);
  private readonly pairs = this.workspace.integers(MOST_PAIRS);

  clear(): void {
    for (const half of this.halves) half.clear();
  }

  /** Tries the `most` cheapest sums of each half. A match is exact only to 2^−28 turn. */
  match(turns: number, most: number): Term[][] {
    const [left, right] = this.halves;
    const count = this.workspace.kernels.matchSums(
      left.sums.byteOffset,
      left.list(OFFSET, most),
      right.sums.byteOffset,
      right.list(-OFFSET - Math.round(turns * 2 ** 32), most),
      this.table.byteOffset,
      this.pairs.byteOffset,
      MOST_PAIRS,
    );
    const matches = [];
    for (const pair of this.pairs.subarray(0, count)) {
      matches.push(left.addTermsOf(pair & 0xffff, right.addTermsOf(pair >>> 16, [])));
    }
    return matches;
  }
}

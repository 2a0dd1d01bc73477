// The tabu search of Gulliver and Östergård, "New Binary Linear Codes", with a smooth cost in place of theirs.
import { Random } from '../../dsp/random.js';
import { QuasiCyclicCode } from './code.js';
import { checkPolynomialsFor, type SearchRequest } from './search-request.js';
import { ShiftClasses } from './shift-classes.js';
import { MOST_CLASSES, SwapCosts } from './swap-costs.js';
import { TabuWalk } from './tabu-walk.js';

/** Walks double in length after each round of the check polynomials, so that a poor one cannot hold up the rest. */
const SHORTEST_WALK = 100;
const LONGEST_WALK = 1600;
/** Each walk draws the cost's steepness from this range, in units of 1/√m: a circulant's weights spread as √m. */
const STEEPNESS = [1.5, 2.7] as const;

/** The caller steps it, and so keeps the clock. The same request always takes the same steps. */
export class Search {
  moves = 0;
  /** Of the best code so far. */
  distance = 0;
  private best!: { classes: ShiftClasses; circulants: number[] };
  private readonly steps: Iterator<void>;

  constructor(private readonly request: SearchRequest) {
    this.steps = this.run(checkPolynomialsFor(request));
    this.step();
  }

  get reached(): boolean {
    return this.distance >= this.request.d;
  }

  /** One move, or one restart. It does nothing once the distance is reached. */
  step(): void {
    this.steps.next();
  }

  /** The best so far. It counts its weights afresh, from the polynomials alone. */
  code(): QuasiCyclicCode {
    const { classes, circulants } = this.best;
    const polynomials = circulants
      .toSorted((a, b) => a - b)
      .map((circulant) => classes.polynomialOf(circulant));
    return new QuasiCyclicCode(classes.m, polynomials);
  }

  private *run(checks: readonly number[]): Generator<void> {
    const { n, k, m, d, seed } = this.request;
    const random = new Random(seed);
    const swapCosts = new SwapCosts(n, Math.min(2 ** k, MOST_CLASSES));
    for (let length = SHORTEST_WALK; ; length = Math.min(2 * length, LONGEST_WALK)) {
      for (const check of checks) {
        const classes = new ShiftClasses(m, check);
        if (classes.count > MOST_CLASSES) continue;
        swapCosts.load(classes, random.between(...STEEPNESS) / Math.sqrt(m));
        const walk = new TabuWalk(classes, swapCosts, n / m, random);
        for (let move = 0; ; move++) {
          if (walk.distance > this.distance) {
            this.distance = walk.distance;
            this.best = { classes, circulants: walk.circulants };
          }
          if (this.reached) return;
          yield;
          if (move === length) break;
          walk.move(d);
          this.moves++;
        }
      }
    }
  }
}

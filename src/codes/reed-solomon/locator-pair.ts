import { shortestRecurrence } from '../../algebra/polynomial.js';
import type { PrimeField, Residue } from '../../algebra/prime-field.js';
import type { ReceivedBlock } from './received-block.js';

/** A polynomial, as its values at some locators. */
interface Values {
  values: readonly Residue[];
  degree: number;
}

/**
 * Two polynomials that generate every error locator that fits the syndromes and the erasures so far. One of degree
 * t is a·main + b·spare, with deg a = t − main.degree and deg b ≤ t − spare.degree; so while t < spare.degree it is
 * `main` itself. The two degrees add up to parity + erasures + 1, and the spare's is only an upper bound.
 */
export class LocatorPair {
  private constructor(
    private readonly field: PrimeField,
    private readonly locators: readonly Residue[],
    readonly main: Values,
    readonly spare: Values,
  ) {}

  /** With no erasures, at the `count` least reliable places of a block. Methods take ranks among those. */
  static of(block: ReceivedBlock, count: number): LocatorPair {
    const { field } = block.code;
    const locators = block.doubtful.slice(0, count).map((place) => block.code.locators[place]);
    const valuesOf = (polynomial: readonly Residue[]) => {
      const values = locators.map(() => field.zero);
      for (let term = polynomial.length - 1; term >= 0; term--) {
        for (let i = 0; i < values.length; i++) {
          values[i] = field.add(field.multiply(values[i], locators[i]), polynomial[term]);
        }
      }
      return values;
    };
    const { shortest, previous } = shortestRecurrence(field, block.syndromes);
    const degree = shortest.length - 1;
    const main = { values: valuesOf(shortest), degree };
    const spare = { values: valuesOf(previous), degree: block.parity + 1 - degree };
    return new LocatorPair(field, locators, main, spare);
  }

  /** Kötter's step: the lower polynomial cancels the other's value there, and then takes a root there itself. */
  erase(rank: number): LocatorPair {
    const { field, locators, main, spare } = this;
    const mainRises =
      spare.values[rank] === field.zero || (main.degree < spare.degree && main.values[rank] !== field.zero);
    const [pivot, other] = mainRises ? [main, spare] : [spare, main];
    const [pivotValue, otherValue, root] = [pivot.values[rank], other.values[rank], locators[rank]];
    const risen = { values: pivot.values.slice(), degree: pivot.degree + 1 };
    const cancelled = { values: other.values.slice(), degree: other.degree };
    for (let i = 0; i < locators.length; i++) {
      const scaled = field.multiply(other.values[i], pivotValue);
      cancelled.values[i] = field.subtract(scaled, field.multiply(pivot.values[i], otherValue));
      risen.values[i] = field.multiply(pivot.values[i], field.subtract(locators[i], root));
    }
    return mainRises
      ? new LocatorPair(field, locators, risen, cancelled)
      : new LocatorPair(field, locators, cancelled, risen);
  }

  /** The roots of `main`, if it is the one locator of its degree and all of them are among these places. */
  errorRanks(): number[] | undefined {
    const { values, degree } = this.main;
    if (degree >= this.spare.degree) return undefined;
    const ranks = [];
    for (let rank = 0; rank < values.length; rank++) if (values[rank] === this.field.zero) ranks.push(rank);
    return ranks.length === degree ? ranks : undefined;
  }
}

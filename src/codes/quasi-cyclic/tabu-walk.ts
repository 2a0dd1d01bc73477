import type { Random } from '../../dsp/random.js';
import type { ShiftClasses } from './shift-classes.js';
import type { SwapCosts } from './swap-costs.js';

/** A new circulant stays for up to this many moves, and one that has left stays out for up to that many. */
const LONGEST_STAY = 1;
const LONGEST_BAN = 10;
/** A move of a huge search tries only some places, so that a time limit is still kept. */
const MOST_PRODUCTS_A_MOVE = 2 ** 27;

interface Place {
  circulant: number;
  weights: Uint8Array;
  tabuUntil: number;
}

/** One run of the tabu search, from a random code. Each move replaces one circulant. */
export class TabuWalk {
  /** 0 where the circulants span less than the full dimension. */
  distance = 0;
  private readonly places: Place[];
  /** The weight of each class of messages. */
  private readonly sums: Int32Array;
  private readonly bannedUntil: Int32Array;
  /** Which of the paper's two neighbourhoods this walk has. Each finds some codes sooner than the other. */
  private readonly isNarrow: boolean;
  private moves = 0;
  private lightClass = 0;

  constructor(
    private readonly classes: ShiftClasses,
    private readonly swapCosts: SwapCosts,
    circulants: number,
    private readonly random: Random,
  ) {
    this.isNarrow = this.below(2) === 0;
    this.sums = new Int32Array(classes.count);
    this.bannedUntil = new Int32Array(classes.count);
    const empty = new Uint8Array(classes.count);
    this.places = Array.from({ length: circulants }, () => ({ circulant: 0, weights: empty, tabuUntil: 0 }));
    // Class 0 has the full dimension by itself, so even the first code is one of the kind that was asked for.
    this.places.forEach((place, i) => {
      this.put(place, i === 0 ? 0 : this.below(classes.count));
    });
  }

  get circulants(): number[] {
    return this.places.map(({ circulant }) => circulant);
  }

  /**
   * Makes the cheapest swap that is not tabu, even if it is for the worse. In a narrow walk it must also add weight to
   * the next class of messages that is below `target`. Call it only while the distance is below that.
   */
  move(target: number): void {
    const { classes, places, sums, bannedUntil } = this;
    const { count } = classes;
    const now = ++this.moves;
    do this.lightClass = (this.lightClass + 1) % count;
    while (sums[this.lightClass] >= target);
    const gains = classes.weightsOf(this.lightClass);

    let best: { place: Place; circulant: number; cost: number } | undefined;
    const first = this.below(places.length);
    for (let i = 0; i < Math.min(places.length, MOST_PRODUCTS_A_MOVE / count ** 2); i++) {
      const place = places[(first + i) % places.length];
      if (place.tabuUntil >= now) continue;
      const { costs, unit } = this.swapCosts.inPlaceOf(place.weights, sums, this.distance);
      const loss = this.isNarrow ? gains[place.circulant] : -1;
      let least = Math.min((best?.cost ?? Number.POSITIVE_INFINITY) / unit, 2 ** 31);
      for (let circulant = 0; circulant < count; circulant++) {
        if (costs[circulant] >= least || gains[circulant] <= loss) continue;
        if (bannedUntil[circulant] >= now || circulant === place.circulant) continue;
        least = costs[circulant];
        best = { place, circulant, cost: least * unit };
      }
    }
    if (!best) return;
    bannedUntil[best.place.circulant] = now + this.below(LONGEST_BAN + 1);
    best.place.tabuUntil = now + this.below(LONGEST_STAY + 1);
    this.put(best.place, best.circulant);
  }

  private put(place: Place, circulant: number): void {
    const { sums } = this;
    const weights = this.classes.weightsOf(circulant);
    let distance = 2 ** 30;
    for (let i = 0; i < sums.length; i++) {
      sums[i] += weights[i] - place.weights[i];
      distance = Math.min(distance, sums[i]);
    }
    this.distance = distance;
    place.circulant = circulant;
    place.weights = weights;
  }

  private below(limit: number): number {
    return this.random.uint32() % limit;
  }
}

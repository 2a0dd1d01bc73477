import { binomial } from '../../algebra/binomial.js';
import { invertAll } from '../../algebra/field.js';
import type { Residue } from '../../algebra/prime-field.js';
import { Workspace } from '../../dsp/workspace.js';
import type { BlockCode } from './block-code.js';

/** The kernel's arithmetic has 64 bits. */
export const FITTER_PRIME_LIMIT = 2n ** 62n;
const POINT_WORDS = 6;
const MOST_POINTS = 512;
/** Of one choice of guesses. Each costs a whole decoding. */
const FALSE_ALARM_CHANCE = 1e-3;
/** How many doubtful points the guesses may pass over, by their number, and the last guess besides. */
const SKIPS = [0, 12, 12, 5];
const LAST_SKIPS = 2;

/** A point of a rational function. With no `value` it is a pole. */
export interface Point {
  place: number;
  value?: Residue;
}

export interface Fit {
  /** Doubtful points that one function passes through, or none. The next fit overwrites them. */
  found: Uint32Array;
  work: number;
}

/** Points as the kernel reads them: by how much the functions 0/1 and 1/0 miss each, its locator, and its number. */
export function packPoints(points: readonly Point[]): Uint32Array {
  const packed = new Uint32Array(POINT_WORDS * points.length);
  const misses = new BigUint64Array(packed.buffer);
  for (const [name, { place, value }] of points.entries()) {
    const at = POINT_WORDS * name;
    if (typeof value === 'bigint') misses[at / 2] = value;
    else packed[at] = value ?? 1;
    packed[at + 2] = value === undefined ? 0 : 1;
    packed[at + 4] = place + 1;
    packed[at + 5] = name;
  }
  return packed;
}

/** Looks for a rational function through some given points and several of some doubtful ones. */
export class RationalFitter {
  /** The most doubtful points. */
  readonly clues: number;
  /** How many points must agree, after the guesses, for it to be no accident. */
  readonly votes: number = 2;
  private readonly workspace = new Workspace();
  private readonly points = this.workspace.integers(POINT_WORDS * MOST_POINTS);
  private readonly found = this.workspace.integers(MOST_POINTS);
  private readonly stepCost: number;

  constructor({ field, locators }: BlockCode) {
    const prime = Number(field.order);
    this.clues = prime < 4096 ? 40 : 24;
    while (binomial(this.clues, this.votes) / prime ** (this.votes - 1) > FALSE_ALARM_CHANCE) this.votes++;
    this.stepCost = prime < 2 ** 31 ? 1 : 3;
    const inverses = invertAll(field, locators);
    const negatives = inverses.map((inverse) => field.subtract(field.zero, inverse)).reverse();
    const values = BigUint64Array.from([field.order, ...negatives, 0, ...inverses].map(BigInt));
    const { byteOffset } = this.workspace.integers(new Uint32Array(values.buffer));
    this.workspace.kernels.startFits(
      byteOffset,
      byteOffset + 8 * (1 + locators.length),
      this.found.byteOffset,
    );
  }

  /**
   * @param names of points in `packed`: the `given` ones, and then the doubtful ones, the likeliest first
   * @param excess the numerator's degree, less the denominator's
   * @param leastGuesses 1 or 2. One more is made if that is what leaves the function one free constant.
   */
  fit(
    packed: Uint32Array,
    names: readonly number[],
    given: number,
    excess: number,
    leastGuesses: number,
  ): Fit {
    const { points, votes } = this;
    for (let i = 0; i < names.length; i++) {
      for (let word = 0; word < POINT_WORDS; word++) {
        points[POINT_WORDS * i + word] = packed[POINT_WORDS * names[i] + word];
      }
    }
    const guesses = leastGuesses + ((excess + given + leastGuesses) & 1);
    const skips = SKIPS[guesses];
    const { fitRational } = this.workspace.kernels;
    const count = fitRational(
      points.byteOffset,
      names.length,
      given,
      -excess,
      guesses,
      skips,
      LAST_SKIPS,
      votes,
    );
    const passes = (4 + LAST_SKIPS) * binomial(guesses - 1 + skips, skips) + binomial(guesses + skips, skips);
    const steps = given * (names.length - given / 2) + (names.length - given) * passes;
    return { found: this.found.subarray(0, count), work: 500 + this.stepCost * steps };
  }
}

const fitters = new Map<BlockCode, RationalFitter>();

export function fitterFor(code: BlockCode): RationalFitter {
  const fitter = fitters.get(code) ?? new RationalFitter(code);
  fitters.set(code, fitter);
  return fitter;
}

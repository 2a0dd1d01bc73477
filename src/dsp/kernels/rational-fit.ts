// Kötter's interpolation of a rational function over a prime field. Two solutions generate all that pass through
// the points so far, and each later point holds by how much the two miss it.

import { prime, product, productSum, residue, usePrime } from './montgomery';

/** A point is two misses of 8 bytes, then its locator and its name of 4. */
const POINT: usize = 24;
const LOCATOR: usize = 16;
const NAME: usize = 20;
const MOST_CLUES = 64;
const SLOTS = 1024;

const suffixes = memory.data(8 * MOST_CLUES, 8);
const guesses = memory.data(4 * MOST_CLUES, 4);
const slopes = memory.data(8 * MOST_CLUES, 8);
const slots = memory.data(8 * SLOTS, 8);
/** Added to the slopes, and changed in place of clearing the slots. */
let salt: u64 = 0;
let inverses: usize = 0;
let found: usize = 0;
let depth: u32 = 0;
let lastGuesses: u32 = 0;
let mostVotes: u32 = 0;

/** Where a point has the miss of the solution that rises in degree. `gap` is the second degree less the first. */
function riserOf(pivot: usize, gap: i32): usize {
  const lower: usize = gap < 0 ? 8 : 0;
  return load<u64>(pivot + lower) ? lower : 8 - lower;
}

/** Makes both solutions pass through `pivot`, and writes the points after it from `to` on. Returns their end. */
function passThrough<Width>(pivot: usize, end: usize, riser: usize, to: usize, closesPlace: bool): usize {
  const scale = load<u64>(pivot + riser);
  const share = prime - load<u64>(pivot + 8 - riser);
  const root = load<i32>(pivot + LOCATOR);
  for (let at = pivot + POINT; at < end; at += POINT) {
    const distance = load<i32>(at + LOCATOR) - root;
    if (closesPlace && distance === 0) continue;
    const rising = load<u64>(at + riser);
    store<u64>(
      to + 8 - riser,
      inline.always(productSum<Width>(load<u64>(at + 8 - riser), scale, rising, share)),
    );
    store<u64>(to + riser, inline.always(product<Width>(rising, residue(distance))));
    store<u64>(to + LOCATOR, load<u64>(at + LOCATOR));
    to += POINT;
  }
  return to;
}

function startReport(votes: u32, guessed: u32): usize {
  mostVotes = votes;
  memory.copy(found, guesses, 4 * guessed);
  return found + 4 * guessed;
}

/** The commonest of the slopes, if it has more votes than any so far, or else 0. */
function commonestSlope(count: u32): u64 {
  const offset = salt + 0x13c6ef372fe94f;
  salt = offset;
  let most = mostVotes;
  let winner: u64 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const slope = load<u64>(slopes + 8 * i);
    const slot = slots + 8 * (usize(slope) & (SLOTS - 1));
    // A slot holds the slope and, in its low byte, the votes.
    const empty = (slope + offset) << 8;
    const before = load<u64>(slot) - empty;
    const votes: u32 = 1 + select<u32>(u32(before), 0, before < 256);
    store<u64>(slot, empty + votes);
    // Zero is also the slope to another point of the pivot's place.
    if (votes > most && slope !== 0) {
      most = votes;
      winner = slope;
    }
  }
  return winner;
}

/**
 * With one more point the solutions differ by a constant, and the points that fit the same one lie on a line
 * through it. The first miss of each point must be the ratio of the two.
 */
function findLine<Width>(pivot: usize, end: usize): void {
  const height = load<u64>(pivot);
  const runs = inverses - 8 * load<i32>(pivot + LOCATOR);
  let count: u32 = 0;
  for (let at = pivot + POINT; at < end; at += POINT) {
    const inverse = load<u64>(runs + 8 * load<i32>(at + LOCATOR));
    store<u64>(slopes + 8 * count++, inline.always(product<Width>(residue(load<u64>(at) - height), inverse)));
  }
  const winner = commonestSlope(count);
  if (winner === 0) return;
  const report = startReport(0, depth - 1);
  store<u32>(report, load<u32>(pivot + NAME));
  for (let i: u32 = 0; i < count; i++) {
    if (load<u64>(slopes + 8 * i) !== winner) continue;
    store<u32>(report + 4 * ++mostVotes, load<u32>(pivot + POINT * (i + 1) + NAME));
  }
}

/** Turns the misses into ratios, all times the product of the divisors, which needs no inversion. */
function guessLast<Width>(first: usize, end: usize, gap: i32, skips: u32): void {
  const lower: usize = gap < 0 ? 8 : 0;
  let suffix: u64 = 1;
  let divisors: u32 = 0;
  for (let at = end - POINT; at >= first; at -= POINT) {
    if (load<u64>(at + lower) === 0) continue;
    store<u64>(suffixes + 8 * divisors++, suffix);
    suffix = inline.always(product<Width>(suffix, load<u64>(at + lower)));
  }
  // Points that the lower solution fits already.
  const fitted = u32((end - first) / POINT) - divisors;
  let report: usize = fitted > mostVotes + 1 ? startReport(fitted - 1, depth - 1) : 0;
  let prefix: u64 = 1;
  let kept = first;
  for (let at = first; at < end; at += POINT) {
    const divisor = load<u64>(at + lower);
    if (divisor !== 0) {
      const others = inline.always(product<Width>(prefix, load<u64>(suffixes + 8 * --divisors)));
      store<u64>(kept, inline.always(product<Width>(load<u64>(at + 8 - lower), others)));
      store<u64>(kept + LOCATOR, load<u64>(at + LOCATOR));
      prefix = inline.always(product<Width>(prefix, divisor));
      kept += POINT;
    } else if (report) {
      store<u32>(report, load<u32>(at + NAME));
      report += 4;
    }
  }
  const stop = min(kept, first + POINT * (skips + lastGuesses));
  for (let pivot = first; pivot < stop; pivot += POINT) findLine<Width>(pivot, kept);
}

function guess<Width>(first: usize, end: usize, gap: i32, level: u32, skips: u32): void {
  if (level + 1 === depth) {
    guessLast<Width>(first, end, gap, skips);
    return;
  }
  for (let skipped: u32 = 0, pivot = first; skipped <= skips && pivot < end; skipped++, pivot += POINT) {
    const riser = riserOf(pivot, gap);
    store<u32>(guesses + 4 * level, load<u32>(pivot + NAME));
    const next = passThrough<Width>(pivot, end, riser, end, true);
    guess<Width>(end, next, riser ? gap + 1 : gap - 1, level + 1, skips - skipped);
  }
}

function search<Width>(points: usize, first: usize, end: usize, startGap: i32, skips: u32): void {
  let gap = startGap;
  for (let pivot = points; pivot < first; pivot += POINT) {
    const riser = riserOf(pivot, gap);
    passThrough<Width>(pivot, end, riser, pivot + POINT, false);
    gap += riser ? 1 : -1;
  }
  guess<Width>(first, end, gap, 0, skips);
}

/** `inversesAt` holds 1/d at 8·d, for d of either sign, and 0 for 0. Results go to `foundAt`. */
export function startFits(primeAt: usize, inversesAt: usize, foundAt: usize): void {
  usePrime(load<u64>(primeAt));
  inverses = inversesAt;
  found = foundAt;
}

/**
 * Passes through the first `given` points, then through each choice of `guessed` of the rest that skips at most
 * `skips` of them (the last guess `wider` more), and looks for a solution that `votes` or more later points share.
 * Reports the names of the best choice and its voters, and returns their number. There may be 64 points beyond the given
 * ones, and room for `guessed` times as many after them.
 */
export function fitRational(
  points: usize,
  count: u32,
  given: u32,
  gap: i32,
  guessed: u32,
  skips: u32,
  wider: u32,
  votes: u32,
): u32 {
  depth = guessed;
  lastGuesses = wider + 1;
  mostVotes = votes - 1;
  const first = points + POINT * given;
  const end = points + POINT * count;
  if (prime >> 31) search<u64>(points, first, end, gap, skips);
  else search<u32>(points, first, end, gap, skips);
  return mostVotes < votes ? 0 : guessed + mostVotes;
}

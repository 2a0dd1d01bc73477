import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { planSequences } from '../../src/codes/constant-weight/planner.js';
import { range } from '../support/signals.js';

const shapeOf = ({ sequences: { construction, p, r, n, k }, cleanPackets }) =>
  `${construction} p=${p} r=${r} n=${n} k=${k} σ=${cleanPackets}`;

// Transmitters of different releases must agree: these values are part of the format.
test.each([
  [4, 2, 'none', 'V p=11 r=1 n=10 k=3 σ=6'],
  [8, 3, 'none', 'V p=17 r=1 n=16 k=3 σ=8'],
  [169, 3, 'none', 'V p=23 r=1 n=22 k=4 σ=10'],
  [169, 3, 'slot', 'V p=13 r=1 n=12 k=4 σ=6'],
  [8, 1, 'slot', 'VI p=5 r=1 n=6 k=5 σ=6'],
  [10_000, 60, 'slot', 'V p=241 r=1 n=240 k=4 σ=63'],
  [169, 10, 'block', '4 p=3 r=3 n=28 k=3 σ=10'],
  [2 ** 32, 60, 'block', '3 p=2 r=8 n=255 k=5 σ=19'],
])('the plan for %i users, %i active, with alignment %s never changes', (users, active, alignment, shape) => {
  expect(shapeOf(planSequences({ users, active, alignment }))).toBe(shape);
});

test('the numbering of sequences never changes', () => {
  const hash = createHash('sha256');
  for (const alignment of ['none', 'slot', 'block']) {
    for (const [users, active] of [
      [8, 1],
      [4, 4],
      [169, 2],
      [169, 3],
      [169, 10],
      [2 ** 32, 3],
    ]) {
      const { sequences } = planSequences({ users, active, alignment });
      hash.update(JSON.stringify([0, 1, Math.floor(users / 2), users - 1].map(sequences.slotsOf)));
    }
  }
  expect(hash.digest('hex').slice(0, 16)).toBe('0e56f21c1e4530fb');
});

/** For each delay of the other user, which packets of `mine` it overlaps in time, as a mask. */
function spoiltMasks(mine, other, length, delays) {
  const overlap = (a, b) => {
    const gap = Math.abs(a - (b % length));
    return Math.min(gap, length - gap) < 1;
  };
  const maskAt = (delay) =>
    mine.reduce((mask, slot, i) => (other.some((b) => overlap(slot, b + delay)) ? mask | (1 << i) : mask), 0);
  return [...new Set(delays.map(maskAt))];
}

/** Over every choice of `count` of the others, and every delay of each. */
function mostSpoilt(others, count, mask = 0) {
  if (count === 0) return mask.toString(2).replaceAll('0', '').length;
  let most = 0;
  for (const [i, masks] of others.entries()) {
    const rest = others.slice(i + 1);
    for (const more of masks) most = Math.max(most, mostSpoilt(rest, count - 1, mask | more));
  }
  return most;
}

test.each([
  [6, 2, 'none'],
  [3, 3, 'none'],
  [8, 2, 'slot'],
  [5, 3, 'slot'],
  [4, 4, 'slot'],
  [8, 3, 'block'],
  [4, 4, 'block'],
  [30, 2, 'block'],
])('%i users, %i active, alignment %s: the worst delays leave just the promised packets', (...request) => {
  const [users, active, alignment] = request;
  const { sequences, cleanPackets } = planSequences({ users, active, alignment });
  const step = { none: 0.25, slot: 1, block: sequences.p ** sequences.r }[alignment];
  const delays = range(sequences.length / step).map((i) => i * step);
  const slots = range(users).map(sequences.slotsOf);
  const spoilt = slots.map((mine) => {
    const others = slots.filter((other) => other !== mine);
    const masks = others.map((other) => spoiltMasks(mine, other, sequences.length, delays));
    return mostSpoilt(masks, active - 1);
  });
  expect(sequences.weight - Math.max(...spoilt)).toBe(cleanPackets);
});

test.each([
  [{ users: 3, active: 4 }, '4 users cannot be active when there are only 3'],
  [{ users: 0, active: 1 }, 'users must be a whole number from 1'],
  [{ users: 4, active: 1.5 }, 'active must be a whole number'],
  [{ users: 4, active: 2, alignment: 'frame' }, 'one of none, slot, block'],
  [{ users: 10_000, active: 60 }, 'too large: 60 active users, and the limit is 42'],
])('%j has no plan', (request, message) => {
  expect(() => planSequences({ alignment: 'none', ...request })).toThrow(message);
});

import { expect, test } from 'vitest';
import { interleave } from '../reference/complex.js';
import { buildPackets } from '../reference/packets.js';
import { modulate } from '../reference/waveform.js';
import { bytesOf, largestDifference } from '../support/signals.js';
import { burstsOf, sharedLink } from '../support/users.js';

test.each([
  ['none', 40],
  ['slot', 0],
])('with alignment %s, a user sends what the specification says, and when', (alignment, bytes) => {
  const shared = sharedLink({ alignment }, { outer: 'rs:2', frameBytes: 16 });
  const { sequences, cleanPackets: sigma } = shared.timetable.plan;
  const link = {
    code: 'dg-112',
    parity: 2,
    waveform: 'gmsk',
    samplesPerChip: 2,
    key: 0x8080,
    frameBytes: 16,
  };
  const sender = { user: 2, slots: sequences.slotsOf(2), length: sequences.length, sigma };
  const expected = buildPackets(link, { ...sender, isAligned: alignment === 'slot' }, bytesOf(bytes));
  const bursts = burstsOf(2, bytesOf(bytes), shared);
  expect(bursts.map(({ start }) => start)).toEqual(
    expected.map(({ startChip }) => 2 * (startChip - expected[0].startChip)),
  );
  for (const [i, { chips }] of expected.entries()) {
    expect(largestDifference(bursts[i].samples, interleave(modulate(link, chips)))).toBeLessThan(1e-6);
  }
});

test('a rate that is no whole number of samples a chip does not make the slots drift', () => {
  const [whole, odd] = [2, 2.4137].map((sps) => burstsOf(1, bytesOf(300), sharedLink({}, { sps })));
  const slips = odd.map(({ start }, i) => Math.abs(start - (whole[i].start / 2) * 2.4137));
  expect(Math.max(...slips)).toBeLessThanOrEqual(0.5);
});

test('the default timetable of tx never changes', () => {
  const { timetable } = sharedLink({ users: 16, active: 3 }, { code: 'bent-128', frameBytes: 64 });
  expect(timetable).toMatchObject({ slotChips: 23_296, messageBytes: 457, clockPpm: 80 });
});

test('clocks at opposite ends of the stated tolerance leave each message its clean packets', () => {
  const { plan, slotChips, burstChips, clockPpm } = sharedLink({ users: 4, active: 2 }).timetable;
  const { length, weight } = plan.sequences;
  const startsOf = (user, periods, ppm) =>
    periods.flatMap((period) =>
      plan.sequences.slotsOf(user).map((slot) => (period * length + slot) * slotChips * (1 + ppm * 1e-6)),
    );
  let fewest = weight;
  for (const [own, other, sign] of [
    [0, 1, 1],
    [1, 0, -1],
    [2, 3, -1],
    [3, 0, 1],
  ]) {
    const [mine, theirs] = [
      startsOf(own, [0], sign * clockPpm),
      startsOf(other, [-2, -1, 0, 1], -sign * clockPpm),
    ];
    for (let delay = 0; delay < length * slotChips; delay += 53) {
      const clean = mine.filter((start) => theirs.every((at) => Math.abs(at + delay - start) >= burstChips));
      fewest = Math.min(fewest, clean.length);
    }
  }
  expect(fewest).toBeGreaterThanOrEqual(plan.cleanPackets);
  expect(fewest).toBeLessThan(weight);
});

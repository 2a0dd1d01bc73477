import { expect, test } from 'vitest';
import { alohaMessageLoss, alohaPacketLoss } from '../../src/access/aloha.js';
import { range } from '../support/signals.js';

const [LENGTH, WEIGHT] = [7, 3];
const bitsIn = (mask) => mask.toString(2).replaceAll('0', '').length;
const CHOICES = range(2 ** LENGTH).filter((mask) => bitsIn(mask) === WEIGHT);

test.each([1, 2, 3, 4])(
  'the losses of ALOHA with %i users are those of all their choices of slots',
  (sending) => {
    let taken = [0];
    for (let other = 1; other < sending; other++)
      taken = taken.flatMap((mask) => CHOICES.map((own) => mask | own));
    const clean = taken.map((mask) => bitsIn(CHOICES[0] & ~mask));
    const mean = (value) => clean.reduce((sum, count) => sum + value(count), 0) / clean.length;
    const plan = { sequences: { length: LENGTH, weight: WEIGHT }, cleanPackets: 2 };
    expect(alohaPacketLoss(plan, sending)).toBeCloseTo(
      mean((count) => 1 - count / WEIGHT),
      10,
    );
    expect(alohaMessageLoss(plan, sending)).toBeCloseTo(
      mean((count) => count < 2),
      10,
    );
  },
);

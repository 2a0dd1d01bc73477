import { expect, test } from 'vitest';
import { Receiver } from '../../src/core.js';
import { Random } from '../../src/dsp/random.js';
import { bytesOf, energyOf, gaussian, propagate, sameValues, transmit } from '../support/signals.js';
import { mixed, shifted, swapped, unbalanced, withQ } from '../support/tuning.js';

const BYTES = 64;
const EBN0_DB = 8;
/** Of a `gmsk` burst. */
const LEVEL = 0.7;

const spike = (samples) => samples.map((value) => value + (10 * LEVEL) / Math.SQRT2);
const neighbour = (samples, { samplesPerChip, offsetCyclesPerChip }) => {
  const other = {
    samplesPerChip,
    offsetCyclesPerChip: offsetCyclesPerChip - 2,
    waveform: 'rrc',
    key: 0x1e4b,
  };
  return mixed(samples, transmit(bytesOf(90), other), 100);
};

// The carrier and the noise are made here, from the samples, not by the product.
test.each([
  ['nothing more', 2.4, 0, 40],
  ['nothing more', 2.4, -0.7, 40],
  ['nothing more', 13.7, 5, 10],
  ['nothing more', 200, -61.3, 1],
  ['no Q', 2.4, 0.6, 40, true],
  ['no Q', 11.025, 1.5, 10, true],
  ['no Q and a DC spike of 20 dB', 4, 0.7, 20, true, spike],
  ['a DC spike of 20 dB', 2.4, 0.25, 40, false, spike],
  ['I and Q swapped and unbalanced', 2.4, 0.5, 40, false, (samples) => swapped(unbalanced(samples, 1, 5))],
  ['a neighbour 40 dB stronger', 6, 1, 10, false, neighbour],
])(
  'with %s, at %f samples a chip and an offset of %f, 95% of %d frames arrive at 8 dB, and read so',
  (_, samplesPerChip, offsetCyclesPerChip, count, real = false, fault = (samples) => samples) => {
    const link = { samplesPerChip, offsetCyclesPerChip, real };
    const random = new Random(1);
    const receiver = new Receiver(link);
    const frames = [];
    for (let seed = 0; seed < count; seed++) {
      const centred = propagate(transmit(bytesOf(BYTES, seed), { samplesPerChip }), {
        samplesPerChip,
        delayChips: random.between(100, 400),
        cfo: random.between(-0.1, 0.1),
        clockPpm: random.between(-20, 20),
      });
      const signal = withQ(
        shifted(centred, offsetCyclesPerChip / samplesPerChip, random.between(0, 1)),
        real ? 0 : 1,
      );
      const n0 = energyOf(signal) / (8 * BYTES) / 10 ** (EBN0_DB / 10);
      const air = fault(mixed(signal, gaussian(signal.length, Math.sqrt(n0 / 2), seed)), link);
      frames.push(...receiver.push(air));
    }
    const good = [...frames, ...receiver.flush()].filter((frame) => frame.ok);
    const arrived = Array.from({ length: count }, (_, seed) => bytesOf(BYTES, seed)).filter((payload) =>
      good.some((frame) => sameValues(frame.payload, payload)),
    );
    expect(arrived).toHaveLength(good.length);
    expect(arrived.length).toBeGreaterThanOrEqual(0.95 * count);
    const meanDb = good.reduce((sum, frame) => sum + frame.ebn0Db, 0) / good.length;
    expect(Math.abs(meanDb - EBN0_DB)).toBeLessThan(0.4);
  },
);

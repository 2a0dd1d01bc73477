import { expect, test } from 'vitest';
import { Random } from '../../src/dsp/random.js';
import { RunningMean, studentT95 } from '../../src/measure/ber/statistics.js';
import { Tally } from '../../src/measure/ber/tally.js';
import { errorRate } from '../../src/measure/interval.js';
import { range } from '../support/signals.js';

const SHAPE = { code: 'bent-128', outer: 'none', length: 64 };
const [WORDS, BITS] = [61, 512];
const RUNS = 1000;

test.each([
  [1, 12.706],
  [2, 4.303],
  [3, 3.182],
  [10, 2.228],
  [120, 1.98],
])("Student's quantile for %i degrees of freedom is the table's %f", (freedom, quantile) => {
  expect(studentT95(freedom) / quantile).toBeCloseTo(1, 2);
});

test("a mean has Student's interval", () => {
  const mean = new RunningMean();
  expect(mean.result).toBeNull();
  mean.add(1);
  expect(mean.result).toEqual({ mean: 1, low: null, high: null });
  for (const value of [2, 3]) mean.add(value);
  expect(mean.result.high).toBeCloseTo(2 + 4.3027 / Math.sqrt(3), 3);
});

/** A failed frame has 1 to `worst` wrong words, and each of them 1 to 8 wrong bits. */
function drawRun(random, frames, { missed, failed, worst }) {
  const from1To = (most) => 1 + Math.floor(random.between(0, most));
  const tally = new Tally(frames);
  for (let n = 0; n < frames; n++) {
    if (random.between(0, 1) < missed) {
      tally.addMissed(1, SHAPE);
      continue;
    }
    const wordErrors = random.between(0, 1) < failed ? from1To(worst) : 0;
    let bitErrors = 0;
    for (let word = 0; word < wordErrors; word++) bitErrors += from1To(8);
    tally.addDetected({
      frame: { ok: wordErrors === 0, ebn0Db: 0, cfo: 0 },
      errors: { chips: 1, chipErrors: 0, words: WORDS, wordErrors, bits: BITS, bitErrors },
    });
  }
  return tally.figures;
}

test.each([
  [100, { missed: 0.02, failed: 0.22, worst: 2 }],
  [200, { missed: 0.004, failed: 0.03, worst: 1 }],
  [100, { missed: 0.4, failed: 0.9, worst: 8 }],
  [200, { missed: 0.05, failed: 0.1, worst: 40 }],
])('about 19 in 20 intervals of %i frames hold the true rate, with %o', (frames, link) => {
  const random = new Random(1);
  const runs = range(RUNS).map(() => drawRun(random, frames, link));
  const coverage = (truth, rateOf) =>
    runs.map(rateOf).filter(({ low, high }) => low <= truth && truth <= high).length / RUNS;
  const { missed, failed, worst } = link;
  const words = (failed * (worst + 1)) / 2 / WORDS;
  const bits = (words * WORDS * 4.5) / BITS;
  for (const share of [
    coverage(words, (run) => run.detected.words),
    coverage(bits, (run) => run.detected.bits),
    coverage(missed + (1 - missed) * words, (run) => run.words),
    coverage(missed / 2 + (1 - missed) * bits, (run) => run.bits),
  ]) {
    expect(share).toBeGreaterThan(0.925);
    expect(share).toBeLessThan(0.98);
  }
  // Bits taken as independent would not do.
  expect(
    coverage(bits, ({ detected }) => errorRate(detected.bits.errors, detected.bits.trials)),
  ).toBeLessThan(0.7);
});

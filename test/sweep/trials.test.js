import { expect, test } from 'vitest';
import { Random } from '../../src/dsp/random.js';
import { Air } from '../../src/measure/sweep/air.js';
import { indexDrawer, PointChance } from '../../src/measure/sweep/chance.js';
import { batchTrials } from '../../src/measure/sweep/plan.js';
import { theoryOf } from '../../src/measure/sweep/theory.js';
import { batchRunner, judgeFrames } from '../../src/measure/sweep/trials.js';
import { energyOf, join, range } from '../support/signals.js';

const WORD = { level: 'word', seed: 1 };
const FRAME = { level: 'frame', seed: 1, waveform: 'gmsk', frameBytes: 8, samplesPerChip: 2 };

test.each([
  ['bent-128', 1, 200],
  ['bent-128', 3, 600],
  ['uncoded', 7, 16],
])('the word errors of %s at %f dB agree with theory', (code, ebn0Db, batches) => {
  const run = batchRunner(WORD, { code, ebn0Db });
  const errors = range(batches).flatMap((batch) => run(batch).errorTrials).length;
  const rate = theoryOf(WORD, code).rateAt(ebn0Db);
  const expected = rate * batches * batchTrials(WORD);
  expect(Math.abs(errors - expected)).toBeLessThan(3.3 * Math.sqrt(expected * (1 - rate)));
});

test('lists gain between 0.5 and 2.5 dB over the plain receiver of the theory', () => {
  const experiment = { ...FRAME, outer: 'none' };
  const run = batchRunner(experiment, { code: 'bent-128', ebn0Db: 5 });
  const rate = range(8).flatMap((batch) => run(batch).errorTrials).length / (8 * batchTrials(FRAME));
  const theory = theoryOf(experiment, 'bent-128');
  expect(rate).toBeLessThan(theory.rateAt(5.5));
  expect(rate).toBeGreaterThan(theory.rateAt(7.5));
});

test('a batch does not depend on those run before it', () => {
  const point = { code: 'bent-128', ebn0Db: 0 };
  const used = batchRunner(WORD, point);
  used(3);
  expect(used(7)).toEqual(batchRunner(WORD, point)(7));
});

function noiseOf(chance, batch, length) {
  const values = new Float32Array(length);
  chance.ofBatch(batch).noise.addTo(values, 1);
  return values;
}

test('the seed, level, code, Eb/N0 and batch each give unrelated noise', () => {
  const point = { code: 'bent-128', ebn0Db: 1 };
  const noises = [
    [WORD, point, 0],
    [WORD, point, 1],
    [WORD, point, 2 ** 32],
    [{ ...WORD, seed: 2 }, point, 0],
    [FRAME, point, 0],
    [WORD, { ...point, code: 'bent-120' }, 0],
    [WORD, { ...point, ebn0Db: 1.1 }, 0],
  ].map(([experiment, at, batch]) => noiseOf(new PointChance(experiment, at), batch, 10_000));
  for (const other of noises.slice(1)) {
    expect(Math.abs(other.reduce((sum, value, i) => sum + value * noises[0][i], 0))).toBeLessThan(400);
  }
});

test('no two of 200,000 batches start alike, as some would from random 32-bit seeds', () => {
  const chance = new PointChance(WORD, { code: 'bent-128', ebn0Db: 1 });
  const starts = range(200_000).map((batch) => {
    const [first, second] = noiseOf(chance, batch, 2);
    return first + second / 2 ** 24;
  });
  expect(new Set(starts).size).toBe(starts.length);
});

test.each([6n, 3n << 30n, 3n << 60n, 1n << 256n])('indices below %s fill their range evenly', (count) => {
  const [draw, random] = [indexDrawer(count), new Random(1)];
  const indices = range(3000).map(() => draw(random));
  for (const third of [0n, 1n, 2n]) {
    expect(indices.filter((index) => (3n * index) / count === third).length / 3000).toBeCloseTo(1 / 3, 1);
  }
  expect(indices.filter((index) => index % 2n === 1n).length / 3000).toBeCloseTo(1 / 2, 1);
});

test('a frame counts only with the right bytes in the right place, and wrong ones are counted apart', () => {
  const sent = [7, 7, 8, 9].map((byte, i) => ({ start: 1000 * i, payload: Uint8Array.of(byte) }));
  const frame = (sample, byte, ok = true) => ({ sample, ok, payload: Uint8Array.of(byte) });
  expect(judgeFrames(sent, [frame(1200, 7), frame(2200, 9), frame(3200, 9, false)])).toEqual({
    errorTrials: [0, 2, 3],
    wrongTrials: [2],
  });
});

test.each([
  [{}, 1],
  [{ amplifier: 'hard-limiter', backOffDb: -10 }, 0.1],
])('with %j, Eb/N0 is the energy that arrives over the noise that is added', (drive, gain) => {
  let noisePower;
  const noise = {
    addTo(_block, deviation) {
      noisePower = 2 * deviation ** 2;
    },
  };
  const air = new Air(
    new Uint8Array(4),
    { samplesPerChip: 8, outer: 'none', ...drive },
    { random: new Random(1), noise },
  );
  const energy = energyOf(join(...air.nextFrame(10)));
  expect(energy / 32 / noisePower).toBeCloseTo(10, 1);
  // 20 words of 256 chips, at an amplitude of 0.7.
  expect(energy / (20 * 256 * 8 * 0.49) / gain).toBeCloseTo(1, 2);
});

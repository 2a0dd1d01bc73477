// How often the cause is right. DIAGNOSIS_CASES=100 prints the figures of docs/troubleshooting.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/dsp/random.js';
import { diagnose, noiseBytes, recording } from '../support/diagnosis.js';
import { range } from '../support/signals.js';

const CASES = Number(process.env.DIAGNOSIS_CASES ?? 3);
const CAPTURES = process.env.BENTWAVE_CAPTURES;

const RATES = [2.048, 2.4, 2.5, 8 / 3, 3, 4, 5, 8, 8.192, 9.6, 12.5, 16, 20];
const FORMATS = ['cf32', 'cs16', 'cs8', 'cu8'];
const pick = (random, choices) => choices[random.uint32() % choices.length];
const keyOf = (random) => 0x8080 ^ (1 + (random.uint32() % 0xffff));
const offCentre = (random, samplesPerChip) =>
  pick(random, [-1, 1]) * random.between(0.2, samplesPerChip / 2 - 0.8);

/** The cause; and from a source of chance, how it was sent and how it is read. */
const FAULTS = {
  rate: ['rate', (random) => [{ samplesPerChip: pick(random, RATES) }, {}]],
  offset: [
    'offset',
    (random) => [{ samplesPerChip: 8, offsetCyclesPerChip: offCentre(random, 8) }, { samplesPerChip: 8 }],
  ],
  waveform: [
    'waveform',
    (random) =>
      pick(random, [
        [{ waveform: 'rect' }, {}],
        [{}, { waveform: 'rect' }],
      ]),
  ],
  format: [
    'format',
    (random) => {
      const format = pick(random, [...FORMATS, 'cs16_be', 'cf32_be', 'cf64']);
      return [
        { format },
        {
          format: pick(
            random,
            FORMATS.filter((other) => other !== format),
          ),
        },
      ];
    },
  ],
  key: ['key', (random) => [{ key: keyOf(random) }, {}]],
  'key, short header': ['key', (random) => [{ key: keyOf(random), code: 'dg-96' }, {}]],
  'key schedule': [
    'key-schedule',
    (random) => [{ keySchedule: random.uint32(), code: pick(random, ['bent-128', 'dg-96']) }, {}],
  ],
  'format, rate, offset, waveform and key': [
    'format',
    (random) => {
      const samplesPerChip = pick(random, RATES.slice(5));
      const offsetCyclesPerChip = offCentre(random, samplesPerChip);
      const waveform = pick(random, ['rrc', 'rect']);
      return [{ format: 'cs16', samplesPerChip, offsetCyclesPerChip, waveform, key: keyOf(random) }, {}];
    },
  ],
};

/** Cases in which frames come anyway do not count. */
function measure(name, isRight, caseOf) {
  const results = range(CASES)
    .map((i) => ({ seed: i + 1, ...caseOf(i + 1, new Random(1000 + i)) }))
    .filter(({ cause }) => cause);
  const wrong = results.filter((result) => !isRight(result));
  if (process.env.DIAGNOSIS_CASES) {
    const decoded = results.filter(({ evidence }) => evidence === 'frame').length;
    const misses = wrong.map(({ seed, cause }) => `${seed}:${cause}`).join(' ');
    console.log(
      `${name}: ${results.length - wrong.length} of ${results.length} right, ${decoded} decoded ${misses}`,
    );
  }
  expect(results.length).toBeGreaterThan(0);
  return wrong.length / results.length;
}

describe.each([20, 8])('at Eb/N0 = %d dB', (ebn0Db) => {
  test.each(Object.keys(FAULTS))('the wrong %s is found', (name) => {
    const [expected, choose] = FAULTS[name];
    const caseOf = (seed, random) => {
      const [sent, read] = choose(random);
      return diagnose(recording({ ...sent, seed, ebn0Db }), read);
    };
    expect(measure(`${name}, ${ebn0Db} dB`, ({ cause }) => cause === expected, caseOf)).toBeLessThan(0.1);
  });
});

test.each([0, 1])('a signal of %d dB is not blamed on a setting', (ebn0Db) => {
  const caseOf = (seed) => diagnose(recording({ seed, ebn0Db }));
  const isRight = ({ cause }) => cause === 'weak' || cause === 'noise';
  expect(measure(`weak, ${ebn0Db} dB`, isRight, caseOf)).toBeLessThan(0.05);
});

test('noise is called noise', () => {
  const caseOf = (seed, random) => {
    const format = pick(random, FORMATS);
    return diagnose(noiseBytes(250_000, random.between(0.02, 0.3), seed, format), { format });
  };
  expect(measure('noise', ({ cause }) => cause === 'noise', caseOf)).toBe(0);
});

test.each([37.5, 200])('%d samples a chip are found under the noise', (samplesPerChip) => {
  const { cause, setup } = diagnose(recording({ samplesPerChip, frames: 1, ebn0Db: 8 }));
  expect([cause, setup.link.samplesPerChip]).toEqual(['rate', samplesPerChip]);
});

test.runIf(CAPTURES).each([
  ['enocean.complex', 'cf32', 'cs16'],
  ['esaver.complex16s', 'cs8', 'cu8'],
  ['homematic.complex32s', 'cs16', 'cf32'],
  ['rtlamr_sample.cu8', 'cu8', 'cs8'],
  ['rtlsdr_868.625M_2M4_issue48.cu8', 'cu8', 'cs8'],
])("%s is someone else's signal, in %s and not in %s", (name, format, wrong) => {
  const bytes = readFileSync(join(CAPTURES, name));
  expect(diagnose(bytes, { format })).toMatchObject({ cause: 'other-signal', evidence: 'none' });
  expect(diagnose(bytes, { format: wrong })).toMatchObject({ cause: 'format', setup: { format } });
});

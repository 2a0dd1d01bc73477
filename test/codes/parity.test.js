import { describe, expect, test } from 'vitest';
import { beliefOf, REACH_NATS } from '../../src/codes/belief.js';
import { bestParity } from '../../src/codes/reed-solomon/parity.js';
import { MOST_PARITY, ReedSolomon } from '../../src/codes/reed-solomon/reed-solomon.js';
import { CODE_NAMES, codeNamed } from '../../src/codes/registry.js';
import { bitsPerWord } from '../../src/codes/word-code.js';
import { GaussianNoise } from '../../src/dsp/gaussian-noise.js';
import { Body, CHECK_BYTES, shapeOf } from '../../src/modem/body.js';
import { MAX_PAYLOAD_BYTES } from '../../src/modem/header.js';

describe.each(CODE_NAMES)('%s', (code) => {
  const dataWords = (length) => new Body({ code, outer: 'rs:1', length }).dataWords;

  test('loses under 0.25 bit a word to the prime and to packing', () => {
    const bits = bitsPerWord(codeNamed(code));
    for (let length = 1; length <= MAX_PAYLOAD_BYTES; length += 13) {
      // The last word need not be full.
      expect((dataWords(length) - 1) * (bits - 0.25)).toBeLessThan(8 * (length + CHECK_BYTES));
    }
  });

  test('has a moderate parity at every length', () => {
    const odd = [];
    for (let symbols = 1; symbols <= dataWords(MAX_PAYLOAD_BYTES); symbols++) {
      const parity = bestParity(code, symbols);
      const added = parity && new ReedSolomon(codeNamed(code).words, parity).wordsFor(symbols) - symbols;
      const least = symbols < 25 ? 0 : 0.06 * symbols;
      if (!(parity <= MOST_PARITY && added >= least && added <= 2 + 0.35 * symbols))
        odd.push({ symbols, parity });
    }
    expect(odd).toEqual([]);
  });
});

test('uncoded has parity only when asked, and then even for one byte', () => {
  expect(shapeOf('uncoded', undefined, 64).outer).toBe('none');
  expect(shapeOf('uncoded', 'rs', 1).outer).toBe('rs:1');
});

test.each([
  ['bent-128', 9],
  ['bent-96', 12.5],
])('beliefs in %s at Es/N0 = %s dB are right as often as they say', (name, levelDb) => {
  const [code, noise, chips] = [codeNamed(name), new GaussianNoise(1), new Float32Array(256)];
  const variance = 128 / 10 ** (levelDb / 10);
  const bins = [0, 1, 2, 3].map(() => ({ said: 0, seen: 0, variance: 0 }));
  for (let trial = 0; trial < 3000; trial++) {
    const sent = BigInt(trial * 7919) % code.words;
    code.spread(sent, 0x8080, chips);
    noise.addTo(chips, Math.sqrt(variance));
    const { indices, chances } = beliefOf(
      code.candidates(chips, 0x8080, REACH_NATS * variance),
      1 / variance,
    );
    for (const [rank, chance] of chances.entries()) {
      const bin = bins[Math.floor(4 * chance)];
      bin.said += chance;
      bin.seen += Number(indices[rank] === sent);
      bin.variance += chance * (1 - chance);
    }
  }
  for (const { said, seen, variance } of bins) {
    expect(Math.abs(seen - said)).toBeLessThan(3 * Math.sqrt(variance) + 0.03 * said);
  }
});

// Size, κ and distance. Each matrix gives one coset of the first-order Reed-Muller code, so one word of each
// coset proves κ for all 512, and the Walsh spectrum of a product of two gives the distance between cosets.
import { describe, expect, test } from 'vitest';
import { readOut } from '../../src/codes/bent/read-out.js';
import { spectralClasses } from '../../src/codes/bent/spectral-classes.js';
import { codeNamed } from '../../src/codes/registry.js';
import { Random } from '../../src/dsp/random.js';
import { butterflies, hadamard, spreadPlainly } from '../support/hadamard.js';
import { range } from '../support/signals.js';

const H16 = hadamard(16);
const H256 = hadamard(256);
// One key of each class, with its signs shifted so that none is as plain as the first.
const KEYS = spectralClasses().map(({ firstKey }) => firstKey ^ 0x9669);

/** (−1)^(Ar·x) at 16r + x. */
function bilinearSigns(matrix) {
  const signs = new Int32Array(256);
  for (let r = 0; r < 16; r++) {
    let image = 0;
    for (let column = 0; column < 4; column++)
      image ^= (r >> column) & 1 ? (matrix >> (12 - 4 * column)) & 15 : 0;
    signs.set(H16[image], 16 * r);
  }
  return signs;
}

/** By A xor B: the key cancels in the product of two codewords. */
const COSET_DISTANCE = Uint8Array.from(range(0x10000), (difference) => {
  const peak = butterflies(bilinearSigns(difference)).reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  return (256 - peak) / 2;
});

describe.each([
  ['bent-128', 512, 128],
  ['bent-120', 7680, 120],
  ['bent-112', 44_032, 112],
  ['bent-96', 1_290_240, 96],
  ['bent-64', 10_321_920, 64],
])('%s', (name, words, distance) => {
  const code = codeNamed(name);
  const { matrices } = code;

  test(`has ${words} words, no two closer than ${distance}`, () => {
    expect([code.words, 512 * matrices.length, code.distance]).toEqual([BigInt(words), words, distance]);
    let least = 128;
    for (let a = 0; a < matrices.length; a++) {
      for (let b = 0; b < a; b++) least = Math.min(least, COSET_DISTANCE[matrices[a] ^ matrices[b]]);
    }
    expect(least).toBe(distance);
  });

  test('every coset is the one that its matrix names, with κ = 1, for a key of every class', () => {
    const chips = new Float32Array(256);
    let wrong = 0;
    for (const key of KEYS) {
      for (let place = 0; place < matrices.length; place++) {
        code.spread(BigInt(512 * place), key, chips);
        const expected = bilinearSigns(matrices[place]);
        for (let i = 0; i < 256; i++) if ((key >> (15 - (i & 15))) & 1) expected[i] *= -1;
        butterflies(expected);
        for (let i = 0; i < 256; i++)
          if (Math.abs(expected[i]) !== 16 || chips[i] !== expected[i] / 16) wrong++;
      }
    }
    expect(wrong).toBe(0);
  });

  test('the 512 words of a matrix are its first word times each Walsh function and its negative', () => {
    const affine = new Set(H256.flatMap((row) => [row.join(), row.map((sign) => -sign).join()]));
    const random = new Random(distance);
    for (const key of KEYS) {
      const first = 512 * (random.uint32() % matrices.length);
      const leader = code.codeword(BigInt(first), key);
      const factors = range(512).map((i) =>
        code
          .codeword(BigInt(first + i), key)
          .map((sign, at) => sign * leader[at])
          .join(),
      );
      expect(new Set(factors)).toEqual(affine);
    }
  });

  test('spreading is the matrix product, and decoder and read-out return the index', () => {
    const random = new Random(words);
    const chips = new Float32Array(256);
    for (const key of KEYS) {
      for (const index of [0, words - 1, ...range(20).map(() => random.uint32() % words)].map(BigInt)) {
        const codeword = code.codeword(index, key);
        code.spread(index, key, chips);
        expect([...chips]).toEqual(spreadPlainly(codeword));
        expect(code.decide(chips, key)).toEqual({ index, score: 256, margin: 2 * distance });
        expect(readOut(code, codeword, key).index).toBe(index);
      }
    }
  });
});

test('the keys above are of all eight classes', () => {
  const structures = KEYS.map((key) => {
    const signs = range(16).map((x) => ((key >> (15 - x)) & 1 ? -1 : 1));
    return butterflies(signs).map(Math.abs).sort().join();
  });
  expect(new Set(structures).size).toBe(8);
});

import { describe, test } from 'vitest';
import { codeNamed } from '../../src/codes/registry.js';
import { Random } from '../../src/dsp/random.js';
import { expectExact, expectList, TIED } from '../support/maiorana.js';
import { receivedWord } from '../support/words.js';

const code = codeNamed('mm-16');
const PLAIN_KEY = 0x8080;
const KEYS = [PLAIN_KEY, 0x3a7d, 0, 0xffff];

describe('the decoder of mm-16 equals a search over all sets of columns', () => {
  test.each([-30, 0, 3])('at Eb/N0 = %d dB, margin and list included', (ebn0Db) => {
    const random = new Random(100 + ebn0Db);
    for (const key of KEYS) {
      for (let trial = 0; trial < 8; trial++) expectExact(receivedWord(code, key, ebn0Db, random).soft, key);
    }
    for (const reach of [0.5, 1.5, Number.POSITIVE_INFINITY]) {
      const { soft, scoreDeviation } = receivedWord(code, KEYS[1], ebn0Db, random);
      expectList(soft, KEYS[1], reach * scoreDeviation);
    }
  });

  test('when hard or sparse chips make ties', () => {
    for (const soft of TIED) {
      expectExact(soft, PLAIN_KEY);
      expectList(soft, PLAIN_KEY, 9);
    }
  });
});

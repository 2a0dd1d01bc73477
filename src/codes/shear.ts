import { applyMatrix } from '../algebra/gf2-matrix.js';
import { DEFAULT_KEY } from './bent/square.js';
import { WORD_CHIPS } from './word-code.js';

/**
 * The key of a code that has no bent square: sign 16r + x changes places with sign 16(r xor L·x) + x, where the
 * matrix L is the key xor the default key. The map is linear, so bent words stay bent, and it is its own inverse.
 */
export function shear(values: Float32Array | Int8Array, key: number): void {
  if (key === DEFAULT_KEY) return;
  for (let x = 1; x < 16; x++) {
    const flip = 16 * applyMatrix(key ^ DEFAULT_KEY, x);
    for (let at = x; at < WORD_CHIPS; at += 16) {
      if (at >= (at ^ flip)) continue;
      const value = values[at];
      values[at] = values[at ^ flip];
      values[at ^ flip] = value;
    }
  }
}

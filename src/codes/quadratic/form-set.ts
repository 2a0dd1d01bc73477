// The Kerdock and Delsarte-Goethals sets. With a point written 128e + z, for a bit e and z in GF(128), they are
//     tr(e·u·z + (uz)³ + (uz)⁵ + (uz)⁹ + b·z⁵ + c·z³)
// for all u. Two differ by rank 8 if b and c are fixed, by 6 or more if b is, and by 4 or more otherwise.
import { galoisField } from '../../algebra/galois-field.js';
import type { Workspace } from '../../dsp/workspace.js';
import { coefficientsOf } from './forms.js';

const GF128 = galoisField(128);
const FIELD = Array.from({ length: GF128.size }, (_, element) => element);
const DIGIT_BITS = 14;
/** The search reads this far past the last form, and must find larger numbers there. */
const END_MARKS = 8;

/** The values of b and c. For distance 112, scripts/count-forms.mjs shows that no translate beats b = 1. */
const COEFFICIENTS = {
  120: { b: [0], c: [0] },
  112: { b: [1], c: FIELD },
  96: { b: FIELD, c: FIELD },
};

export type QuadraticDistance = keyof typeof COEFFICIENTS;

/** For every a, the form of tr(a·term(point)), which is linear in a. */
function traceForms(term: (point: number) => number): Uint32Array {
  const coefficients = coefficientsOf(term);
  const forms = new Uint32Array(GF128.size);
  for (let a = 1; a < GF128.size; a *= 2) {
    for (let bit = 0; bit < coefficients.length; bit++)
      // In this basis only α⁰ has trace 1, so the trace is the lowest bit.
      forms[a] |= (GF128.multiply(a, coefficients[bit]) & 1) << bit;
    for (let lower = 1; lower < a; lower++) forms[a + lower] = forms[a] ^ forms[lower];
  }
  return forms;
}

/** The Kerdock forms by u, and the forms of tr(a·e·z), tr(a·z⁹), tr(a·z⁵) and tr(a·z³) by a. */
export function setParts(): Record<'kerdock' | 'mixed' | 'ninths' | 'fifths' | 'cubes', Uint32Array> {
  const [cubes, fifths, ninths] = [3, 5, 9].map((power) =>
    traceForms((point) => GF128.power(point & 127, power)),
  );
  const mixed = traceForms((point) => (point >> 7) * (point & 127));
  const kerdock = mixed.map(
    (form, u) => form ^ cubes[GF128.power(u, 3)] ^ fifths[GF128.power(u, 5)] ^ ninths[GF128.power(u, 9)],
  );
  return { kerdock, mixed, ninths, fifths, cubes };
}

/** The most that `FormSet` takes of a workspace, beyond its small arrays. */
export function formSetBytes(distance: QuadraticDistance): number {
  const { b, c } = COEFFICIENTS[distance];
  return 4 * (2 * GF128.size + 1) * b.length * c.length + 4 * 2 ** DIGIT_BITS;
}

/** The nonsingular forms of a set, whose words are bent, in rising order. */
export class FormSet {
  readonly forms: Uint32Array;
  /** Where the forms with each value of the top 14 bits begin. */
  readonly familyStarts: Uint32Array;

  constructor(workspace: Workspace, distance: QuadraticDistance) {
    const { kernels } = workspace;
    const { kerdock, fifths, cubes } = setParts();
    const { b, c } = COEFFICIENTS[distance];
    const bases = workspace.integers(b.length * c.length);
    for (let j = 0, at = 0; j < c.length; j++) {
      for (let i = 0; i < b.length; i++) bases[at++] = fifths[b[i]] ^ cubes[c[j]];
    }
    const room = workspace.integers(GF128.size * bases.length + END_MARKS);
    const offsets = workspace.integers(kerdock);
    const count = kernels.listNonsingular(
      room.byteOffset,
      bases.byteOffset,
      bases.length,
      offsets.byteOffset,
    );
    const spare = workspace.integers(count);
    room.fill(2 ** (2 * DIGIT_BITS), count, count + END_MARKS);
    this.forms = room.subarray(0, count);
    this.familyStarts = workspace.integers(2 ** DIGIT_BITS + 1);
    kernels.sortByDigit(spare.byteOffset, room.byteOffset, count, 0, this.familyStarts.byteOffset);
    kernels.sortByDigit(room.byteOffset, spare.byteOffset, count, DIGIT_BITS, this.familyStarts.byteOffset);
  }
}

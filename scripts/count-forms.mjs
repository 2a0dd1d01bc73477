// Counts what the quadratic codes rest on: the best translate of the set of distance 112, for
// src/codes/quadratic/form-set.ts, and FORM_PAIRS in src/measure/sweep/distances.ts. Run `npm run build` first.
import { setParts } from '../dist/src/codes/quadratic/form-set.js';
import { rankOfForm } from '../dist/src/codes/quadratic/forms.js';
import { walshTransform } from '../dist/src/dsp/walsh.js';
import { Workspace } from '../dist/src/dsp/workspace.js';

const { kerdock, mixed, ninths, fifths, cubes } = setParts();
const FIELD = [...kerdock.keys()];

/** The numbers of nonsingular forms that occur. */
function countTranslates() {
  const workspace = new Workspace();
  const [found, bases, offsets] = [2 ** 14, 128, cubes].map((contents) => workspace.integers(contents));
  const counts = new Set();
  // The set is not linear, so translates differ in z⁵, z⁹ and e·z. Scaling z makes the last coefficient 0 or 1.
  for (const rest of [0, mixed[1]]) {
    for (const translate of [...ninths].flatMap((ninth) =>
      [...fifths].map((fifth) => rest ^ ninth ^ fifth),
    )) {
      bases.set(kerdock.map((form) => form ^ translate));
      counts.add(
        workspace.kernels.listNonsingular(found.byteOffset, bases.byteOffset, 128, offsets.byteOffset),
      );
    }
  }
  return [...counts].sort().join(', ');
}

/**
 * The set is one coset of the linear space `span` for each u. Pairs from two cosets are counted by their difference,
 * as a cross-correlation. Those that start in the cosets `firsts` stand for all.
 */
function countPairs(span, translate, firsts, weight) {
  const spectra = FIELD.map((u) =>
    walshTransform(span.map((form) => Number(rankOfForm(form ^ kerdock[u] ^ translate) === 8))),
  );
  const pairs = [0, 0, 0, 0, 0];
  for (const first of firsts) {
    for (const second of FIELD) {
      const byDifference = walshTransform(spectra[first].map((value, i) => value * spectra[second][i]));
      byDifference.forEach((count, i) => {
        pairs[rankOfForm(span[i] ^ kerdock[first] ^ kerdock[second]) / 2] += (weight * count) / span.length;
      });
    }
  }
  return pairs.join(', ');
}

const both = [...fifths].flatMap((fifth) => [...cubes].map((cube) => fifth ^ cube));
console.log(`120: ${countPairs([0], 0, FIELD, 1)}`);
console.log(`112: ${countPairs([...cubes], fifths[1], FIELD, 1)}`);
// Scaling z maps the largest set onto itself, and u = 1 onto any other but 0, where every form is singular.
console.log(`96: ${countPairs(both, 0, [1], 127)}`);
console.log(`Translates of the set of distance 112 have ${countTranslates()} nonsingular forms`);

import { keySpectrum } from './square.js';

/** A row of Table 1 in the paper: the keys whose spectra have the same magnitudes. */
export interface SpectralClass {
  /** From 1, in the paper's order. */
  number: number;
  /** Each magnitude with how often it occurs, such as `{12(1), 4(7), 0(8)}`. */
  structure: string;
  keys: number;
  /** How many arrangements of those magnitudes occur. */
  positionStructures: number;
  /** How many sign patterns each arrangement has. */
  signCodings: number;
  firstKey: number;
}

function structureOf(magnitudes: readonly number[]): string {
  const counts = new Map<number, number>();
  for (const size of magnitudes.toSorted((a, b) => b - a)) counts.set(size, (counts.get(size) ?? 0) + 1);
  return `{${[...counts].map(([size, count]) => `${size}(${count})`).join(', ')}}`;
}

function enumerateClasses(): SpectralClass[] {
  const found = new Map<string, { peak: number; keys: number[]; arrangements: Set<string> }>();
  for (let key = 0; key <= 0xffff; key++) {
    const magnitudes = keySpectrum(key).map(Math.abs);
    const structure = structureOf(magnitudes);
    const members = found.get(structure) ?? {
      peak: Math.max(...magnitudes),
      keys: [],
      arrangements: new Set(),
    };
    found.set(structure, members);
    members.keys.push(key);
    members.arrangements.add(magnitudes.join());
  }
  // The paper lists the highest peak first and, of the two classes with peak 8, the larger first.
  return [...found]
    .sort(([, a], [, b]) => b.peak - a.peak || b.keys.length - a.keys.length)
    .map(([structure, { keys, arrangements }], rank) => ({
      number: rank + 1,
      structure,
      keys: keys.length,
      positionStructures: arrangements.size,
      signCodings: keys.length / arrangements.size,
      firstKey: keys[0],
    }));
}

let classes: SpectralClass[] | undefined;

export function spectralClasses(): readonly SpectralClass[] {
  classes ??= enumerateClasses();
  return classes;
}

export function spectralClassOf(key: number): SpectralClass {
  const structure = structureOf(keySpectrum(key).map(Math.abs));
  return spectralClasses().filter((candidate) => candidate.structure === structure)[0];
}

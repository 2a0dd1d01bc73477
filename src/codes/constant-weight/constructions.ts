// I to VI and the Golay examples: A, Györfi and Massey. 1 to 4: da Rocha, Lemos-Neto and Alcoforado.
import { LARGEST_FIELD } from '../../algebra/galois-field.js';
import { primePowerOf } from '../../algebra/primes.js';
import { InputError, refuseAbove } from '../../errors.js';
import { parseValue } from '../../options.js';
import { type ConstantWeightCode, positiveSchema, type SymbolCode } from './code.js';
import { golayCode } from './golay.js';
import { MdsCode, type MdsFamily, rootFieldSize, type Selection } from './mds-code.js';
import {
  blockSlots,
  densePattern,
  interleavedSlots,
  type Pattern,
  type PatternName,
  SINGLE_PULSE,
} from './representation.js';

/** It keeps the number of words within some 25,000 digits. */
const MOST_INFORMATION_SYMBOLS = 4096;
const MOST_ONES = 2 ** 22;

interface Recipe {
  selection: Selection;
  /** Whether each symbol has a block of slots to itself, which gives up shifts by less than a block. */
  inBlocks?: boolean;
  /** Whether a symbol is a pattern of (p + 1)/2 ones, not a single pulse. */
  dense?: boolean;
}

const RECIPES = {
  I: { family: 'Reed-Solomon', selection: 'all' },
  II: { family: 'Berlekamp-Justesen', selection: 'all' },
  III: { family: 'Reed-Solomon', selection: 'all', dense: true },
  IV: { family: 'Berlekamp-Justesen', selection: 'all', dense: true },
  V: { family: 'Reed-Solomon', selection: 'permutable' },
  VI: { family: 'Berlekamp-Justesen', selection: 'permutable' },
  '1': { family: 'Reed-Solomon', selection: 'all', inBlocks: true },
  '2': { family: 'Berlekamp-Justesen', selection: 'all', inBlocks: true },
  '3': { family: 'Reed-Solomon', selection: 'quasi-permutable', inBlocks: true },
  '4': { family: 'Berlekamp-Justesen', selection: 'quasi-permutable', inBlocks: true },
} satisfies Record<string, Recipe & { family: MdsFamily }>;

export type Construction = keyof typeof RECIPES;
export const CONSTRUCTIONS = ['I', 'II', 'III', 'IV', 'V', 'VI', '1', '2', '3', '4'] as const;
export const SEQUENCE_CONSTRUCTIONS = ['V', 'VI', '3', '4'] as const;
export const GOLAY_PRIMES = { 'golay-binary': 2, 'golay-ternary': 3 } as const;

export interface Parameters {
  p: number;
  r: number;
  n: number;
  k: number;
  pattern?: PatternName;
}

function recipeOf(construction: Construction): Recipe & { family: MdsFamily } {
  return RECIPES[construction];
}

/** The number that n must divide. */
export function longestLength(construction: Construction, q: number): number {
  return recipeOf(construction).family === 'Reed-Solomon' ? q - 1 : q + 1;
}

/** What the construction needs and these parameters lack, if anything. p is a prime. */
export function unmetNeed(construction: Construction, { p, r, n, k }: Parameters): string | undefined {
  const { family, selection, inBlocks } = recipeOf(construction);
  if (r > 1 && !inBlocks) return `r = 1, not ${r}; Constructions 1 to 4 take any r`;
  const longest = longestLength(construction, p ** r);
  if (n < 2 || longest % n !== 0) return `an n above 1 that divides ${longest}, not ${n}`;
  if (selection === 'all' && k > n) return `a k of at most n = ${n}, not ${k}`;
  if (selection !== 'all' && (k < 2 || k >= n)) return `a k above 1 and below n = ${n}, not ${k}`;
  if (family === 'Reed-Solomon' || k % 2 === 1) return undefined;
  // An even k leaves out the all-one word, which only the codes in blocks can do without.
  if (!inBlocks) return `an odd k, not ${k}`;
  return n % 2 === 0 ? `an odd k when n is even, not ${k}` : undefined;
}

function checkNumbers(parameters: Parameters): void {
  for (const name of ['p', 'r', 'n', 'k'] as const) parseValue(name, positiveSchema, parameters[name]);
  const { p, r } = parameters;
  if (p <= LARGEST_FIELD && primePowerOf(p)?.exponent !== 1)
    throw new InputError(`p must be a prime, not ${p}`);
  refuseAbove(LARGEST_FIELD, p ** r, 'the field', 'elements');
}

/** The construction of sequences that fits n, with the guarantee for all shifts where r = 1 allows it. */
export function sequenceConstructionFor(parameters: Parameters): Construction {
  checkNumbers(parameters);
  const { p, r, n } = parameters;
  const q = p ** r;
  if ((q - 1) % n === 0) return r === 1 ? 'V' : '3';
  if ((q + 1) % n === 0) return r === 1 ? 'VI' : '4';
  throw new InputError(`n must divide ${q - 1} or ${q + 1}, the neighbours of p^r, and ${n} does not`);
}

function toBinary(
  head: Pick<ConstantWeightCode, 'construction' | 'p' | 'r'>,
  code: SymbolCode,
  { selection, inBlocks }: Recipe,
  pattern: Pattern,
): ConstantWeightCode {
  const { n, k, count } = code;
  const q = head.p ** head.r;
  const weight = n * pattern.ones.length;
  return {
    ...head,
    n,
    k,
    length: n * q,
    weight,
    count,
    cyclicDistance: code.distance * pattern.distance,
    shiftStep: inBlocks ? q : 1,
    permutable: selection !== 'all',
    slotsOf(index) {
      if (!Number.isSafeInteger(index) || index < 0 || index >= count) {
        const last = Math.min(Number(count) - 1, Number.MAX_SAFE_INTEGER);
        throw new InputError(`there is no word ${index}: the numbers run from 0 to ${last}`);
      }
      refuseAbove(MOST_ONES, weight, 'a word', 'ones');
      const symbols = code.symbolsOf(index);
      return inBlocks ? blockSlots(symbols, q) : interleavedSlots(symbols, q, pattern);
    },
  };
}

export function construct(construction: Construction, parameters: Parameters): ConstantWeightCode {
  const { p, r, n, k, pattern } = parameters;
  const recipe = recipeOf(construction);
  checkNumbers(parameters);
  const need = unmetNeed(construction, parameters);
  if (need) throw new InputError(`Construction ${construction} needs ${need}`);
  if (pattern && !recipe.dense)
    throw new InputError('only Constructions III and IV have a choice of pattern');
  const rootField = rootFieldSize(recipe.family, p ** r);
  refuseAbove(LARGEST_FIELD, rootField, `the field of the ${recipe.family} code's roots`, 'elements');
  refuseAbove(MOST_INFORMATION_SYMBOLS, k, 'a word', 'information symbols');
  const code = new MdsCode(recipe.family, recipe.selection, p ** r, n, k);
  const ones = recipe.dense ? densePattern(pattern ?? 'legendre', p) : SINGLE_PULSE;
  return toBinary({ construction, p, r }, code, recipe, ones);
}

export function golayExample(construction: keyof typeof GOLAY_PRIMES): ConstantWeightCode {
  const p = GOLAY_PRIMES[construction];
  return toBinary({ construction, p, r: 1 }, golayCode(p), { selection: 'all' }, SINGLE_PULSE);
}

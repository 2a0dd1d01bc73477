// The flags that name a constant-weight code, and the fields that describe one.
import { Argument, type Option } from 'commander';
import { type ConstantWeightCode, positiveSchema } from '../codes/constant-weight/code.js';
import {
  CONSTRUCTIONS,
  construct,
  GOLAY_PRIMES,
  golayExample,
  type Parameters,
} from '../codes/constant-weight/constructions.js';
import { PATTERN_NAMES } from '../codes/constant-weight/representation.js';
import { InputError } from '../errors.js';
import { oneOf, parseDecimal, parseValue } from '../options.js';
import { flag } from './flags.js';
import { grouped } from './numbers.js';

export type CodeFlags = Partial<Parameters>;

const NAMES = [...CONSTRUCTIONS, ...(Object.keys(GOLAY_PRIMES) as (keyof typeof GOLAY_PRIMES)[])];

/** The end of a command's help. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  bentwave codes cw ${line}`).join('\n')}`;
}

export function numberFlag(usage: string, help: string): Option {
  return flag(usage, help, positiveSchema, parseDecimal);
}

export function parameterFlags(): Option[] {
  return [
    numberFlag('--p <prime>', 'the symbols lie in GF(p^r)'),
    numberFlag('--r <n>', 'above 1 only in Constructions 1 to 4 (default 1)'),
    numberFlag('--n <n>', 'symbols a word: a divisor of p^r − 1 or of p^r + 1'),
    numberFlag('--k <n>', 'information symbols; a larger k gives more words, which lie nearer'),
  ];
}

export function constructionArgument(): Argument {
  return new Argument('<construction>', NAMES.join(', '));
}

export function patternFlag(): Option {
  const help = `of a symbol in III and IV: ${PATTERN_NAMES.join(', ')} (default legendre)`;
  return flag('--pattern <name>', help, oneOf(PATTERN_NAMES));
}

/** The values of these flags. One complaint names all that are missing. */
export function required<Name extends string>(
  flags: Partial<Record<Name, number>>,
  names: readonly Name[],
): Record<Name, number> {
  const missing = names.filter((name) => flags[name] === undefined).map((name) => `--${name}`);
  const last = missing.pop();
  if (last === undefined) return flags as Record<Name, number>;
  throw new InputError(
    missing.length > 0 ? `${missing.join(', ')} and ${last} are required` : `${last} is required`,
  );
}

export function parametersOf(flags: CodeFlags): Parameters {
  const { p, n, k } = required(flags, ['p', 'n', 'k']);
  return { p, r: flags.r ?? 1, n, k, pattern: flags.pattern };
}

export function codeNamedBy(nameText: string, flags: CodeFlags): ConstantWeightCode {
  const name = parseValue('the construction', oneOf(NAMES), nameText);
  if (name !== 'golay-binary' && name !== 'golay-ternary') return construct(name, parametersOf(flags));
  const extra = (['p', 'r', 'n', 'k', 'pattern'] as const).find((each) => flags[each] !== undefined);
  if (extra) throw new InputError(`${name} is one fixed code, and takes no --${extra}`);
  return golayExample(name);
}

/** The design's figures, for JSON. */
export function fieldsOf(code: ConstantWeightCode): object {
  const { construction, p, r, n, k, length, weight, count, cyclicDistance, shiftStep, permutable } = code;
  return {
    construction,
    p,
    r,
    n,
    k,
    length,
    weight,
    count: String(count),
    cyclicDistance,
    shiftStep,
    permutable,
  };
}

/** In full up to 30 digits. */
export function countText(count: bigint): string {
  const digits = String(count);
  return digits.length <= 30
    ? grouped(count)
    : `about ${digits[0]}.${digits.slice(1, 3)}e${digits.length - 1}`;
}

export function titleOf({ construction, p, r, n, k, count, length, permutable }: ConstantWeightCode): string {
  const name = construction in GOLAY_PRIMES ? construction : `Construction ${construction}`;
  const words = `${countText(count)} ${permutable ? 'sequence' : 'word'}${count === 1n ? '' : 's'}`;
  return `${name}, p = ${p}, r = ${r}, n = ${n}, k = ${k}: ${words} of length ${grouped(length)}`;
}

/** Whoever comes from the paper expects more words than Construction 4 has at its longest. */
export function remarksOn({ construction, p, r, k, count }: ConstantWeightCode): string[] {
  if (construction !== '4') return [];
  const printed = BigInt(p ** r) ** BigInt(k - 1);
  if (count === printed) return [];
  return [
    `The paper counts ${countText(printed)}, but the code has too few words for so many to differ in all their shifts.`,
  ];
}

export function shiftsText({ shiftStep }: ConstantWeightCode): string {
  return shiftStep === 1 ? 'all shifts' : `shifts by multiples of ${grouped(shiftStep)} only`;
}

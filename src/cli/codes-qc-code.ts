// How the `codes qc` commands name a code, and how they describe one.

import { Option } from 'commander';
import { packingRadius } from '../codes/packing-radius.js';
import { LONGEST_CODE, QuasiCyclicCode } from '../codes/quasi-cyclic/code.js';
import { RECORD_NAMES, recordCode, recordName } from '../codes/quasi-cyclic/records.js';
import { InputError, quote } from '../errors.js';
import { parseDecimal, wholeNumberFrom } from '../options.js';
import { flag } from './flags.js';
import { grouped } from './numbers.js';
import { formatTable } from './terminal.js';

export interface CodeFlags {
  m?: number;
  polynomials?: bigint[];
  json?: boolean;
}

export const CODE_HELP = 'N,K from `codes qc list`; leave it out with --m and --polynomials';

function parsePolynomials(text: string): bigint[] {
  return text
    .trim()
    .split(/\s*,\s*|\s+/)
    .map((octal) => {
      if (/^[0-7]+$/.test(octal)) return BigInt(`0o${octal}`);
      throw new InputError(
        `--polynomials must be octal numbers, such as 175,1067,11173, not ${quote(octal)}`,
      );
    });
}

export function ownCodeFlags(): Option[] {
  return [
    flag(
      '--m <n>',
      'your own code: the size of its circulants',
      wholeNumberFrom(1, LONGEST_CODE),
      parseDecimal,
    ),
    new Option('--polynomials <list>', 'your own code: their first rows in octal, with commas').argParser(
      parsePolynomials,
    ),
  ];
}

export function isOwnCode({ m, polynomials }: CodeFlags): boolean {
  return m !== undefined || polynomials !== undefined;
}

export function chosenCode(text: string | undefined, flags: CodeFlags): QuasiCyclicCode {
  if (isOwnCode(flags)) {
    if (text !== undefined) throw new InputError('name a code or give --m and --polynomials, not both');
    if (!flags.m || !flags.polynomials)
      throw new InputError('your own code needs both --m and --polynomials');
    return new QuasiCyclicCode(flags.m, flags.polynomials);
  }
  const name = recordName(text ?? '');
  if (name) return recordCode(name);
  const instead = text === undefined ? '' : `, not ${quote(text)}`;
  throw new InputError(
    `the code must be one of ${RECORD_NAMES.join(' ')}${instead}; for your own, give --m and --polynomials`,
  );
}

export function fieldsOf(code: QuasiCyclicCode) {
  const { n, k, m, distance } = code;
  return {
    n,
    k,
    m,
    distance,
    degenerate: k < m,
    polynomials: code.polynomials.map((polynomial) => polynomial.toString(8)),
    checkPolynomial: code.checkPolynomial.toString(8),
    weights: Object.fromEntries(code.weights),
  };
}

export function describeCode(code: QuasiCyclicCode): string {
  const { n, k, m, distance, degenerate, polynomials, checkPolynomial } = fieldsOf(code);
  const weights = [...code.weights].map(([weight, count]) => [String(weight), grouped(count)]);
  return [
    `Code              [${n},${k},${distance}], corrects ${packingRadius(distance)}`,
    `Circulants        ${polynomials.length} of size ${m}${degenerate ? ', degenerate' : ''}`,
    `Polynomials       ${polynomials.join()} (octal)`,
    `Check polynomial  ${checkPolynomial} (octal)`,
    '',
    formatTable([['weight', 'codewords'], ...weights]),
  ].join('\n');
}

// `codes qc encode` and `codes qc decode`: filters that take one word a line.

import { type Command, Option } from 'commander';
import type { QuasiCyclicCode } from '../codes/quasi-cyclic/code.js';
import { decode, LARGEST_SOFT_BIT } from '../codes/quasi-cyclic/decoding.js';
import { recordName } from '../codes/quasi-cyclic/records.js';
import { InputError, quote } from '../errors.js';
import { parseDecimal } from '../options.js';
import { CODE_HELP, type CodeFlags, chosenCode, isOwnCode, ownCodeFlags } from './codes-qc-code.js';
import { StrictCommand } from './command.js';
import { jsonFlag } from './flags.js';
import { cellsOf, convertLines, printWords } from './word-lines.js';

interface WordFlags extends CodeFlags {
  soft?: boolean;
  margin?: boolean;
}

type Fields = Record<string, string | number>;

const SIGNS: Record<string, number> = { '0': 1, '1': -1, '?': 0 };

const withoutSeparators = (text: string): string => text.replace(/[\s,;]/g, '');

function encodeLine(code: QuasiCyclicCode, text: string): Fields {
  const bits = withoutSeparators(text);
  if (bits.length !== code.k || /[^01]/.test(bits)) {
    throw new InputError(`a message must be ${code.k} bits, each 0 or 1, not ${quote(text)}`);
  }
  return { codeword: code.encode(Number.parseInt(bits, 2)).join('') };
}

function parseHardBits(text: string): number[] {
  return Array.from(withoutSeparators(text), (bit) => {
    if (bit in SIGNS) return SIGNS[bit];
    throw new InputError(`a bit must be 0, 1 or ?, not ${quote(bit)}; for soft bits, add --soft`);
  });
}

function parseSoftBits(text: string): number[] {
  return cellsOf(text).map((field) => {
    const value = parseDecimal(field);
    if (Math.abs(value) <= LARGEST_SOFT_BIT) return value;
    throw new InputError(`a soft bit must be a number within ±${LARGEST_SOFT_BIT}, not ${quote(field)}`);
  });
}

function decodeLine(code: QuasiCyclicCode, text: string, flags: WordFlags): Fields {
  const soft = flags.soft ? parseSoftBits(text) : parseHardBits(text);
  if (soft.length !== code.n) {
    throw new InputError(`a word has ${code.n} ${flags.soft ? 'soft bits' : 'bits'}, not ${soft.length}`);
  }
  const decision = decode(code, soft);
  const message = decision.message.toString(2).padStart(code.k, '0');
  const margin = Number(decision.margin.toPrecision(6));
  if (!flags.json) return flags.margin ? { message, margin } : { message };
  return { message, codeword: code.encode(decision.message).join(''), corrected: decision.corrected, margin };
}

function wordCommand(
  name: string,
  convert: (code: QuasiCyclicCode, text: string, flags: WordFlags) => Fields,
): StrictCommand {
  return new StrictCommand(name)
    .argument('[code]', CODE_HELP)
    .argument('[file]', 'a file of one word a line; - is standard input, the default')
    .addOptions([...ownCodeFlags(), jsonFlag()])
    .action((first: string | undefined, second: string | undefined, flags: WordFlags) => {
      const isFileFirst = isOwnCode(flags) && second === undefined && !recordName(first ?? '');
      const code = chosenCode(isFileFirst ? undefined : first, flags);
      const path = (isFileFirst ? first : second) ?? '-';
      return printWords(
        convertLines(path, (text) => ({ fields: convert(code, text, flags) })),
        flags.json,
      );
    });
}

export function encodeCommand(): Command {
  return wordCommand('encode', encodeLine)
    .description('Read messages of K bits, one a line; print their codewords.')
    .addHelpText('after', '\nExample:\n  echo 1011001110 | bentwave codes qc encode 45,10');
}

export function decodeCommand(): Command {
  return wordCommand('decode', decodeLine)
    .description(
      'Read words of N bits, one a line, with ? for a lost bit; print the maximum-likelihood messages.',
    )
    .addOptions([
      new Option('--soft', 'read N numbers a line: positive for 0, negative for 1, and 0 if unknown'),
      new Option('--margin', 'also print how far its correlation is above the next-best codeword'),
    ])
    .addHelpText(
      'after',
      `
Examples:
  echo 1011001110 | bentwave codes qc encode 45,10 | bentwave codes qc decode 45,10
  echo -0.9 0.2 1.1 -0.1 -1 -0.7 0.8 | bentwave codes qc decode --soft --m 7 --polynomials 13`,
    );
}

// The `codes leb` commands that build a code.
import { type Command, Option } from 'commander';
import { z } from 'zod';
import { checkedBy, generatedBy, refuseLargeMatrix } from '../codes/error-block/code.js';
import { constacyclicCode } from '../codes/error-block/cyclic.js';
import { hammingCode, simplexCode } from '../codes/error-block/hamming.js';
import { formatType, lengthOf, parseType } from '../codes/error-block/partition.js';
import { PERFECT_DISTANCE, perfectCode } from '../codes/error-block/perfect.js';
import { parseSymbols, parseWord } from '../codes/error-block/words.js';
import { InputError, quote } from '../errors.js';
import { parseDecimal } from '../options.js';
import {
  type CommonFlags,
  convertWords,
  countFlag,
  fieldFlag,
  fieldOf,
  lebCommand,
  noDistanceFlag,
  printCode,
  printWithDistance,
  TYPE_HELP,
} from './codes-leb-common.js';
import { EXIT } from './command.js';
import { flag } from './flags.js';
import { printJson, printResult } from './result.js';

interface HammingFlags extends CommonFlags {
  r?: number;
  m?: number;
  l?: number;
}

function perfect(typeText: string, flags: CommonFlags): Promise<void> {
  const [field, type] = [fieldOf(flags), parseType(typeText)];
  const result = perfectCode(field, type);
  if ('checkMatrix' in result) return printCode(result, PERFECT_DISTANCE, flags);
  process.exitCode = EXIT.lost;
  if (flags.json) return printJson({ q: field.size, type: formatType(type), ...result });
  return printResult([`Type ${formatType(type)} over GF(${field.size}): ${result.reason}.\n`]);
}

function checksOf({ r }: HammingFlags): number {
  if (r === undefined) throw new InputError('--r is required: the number of checks of the Hamming code');
  return r;
}

function hamming(flags: HammingFlags): Promise<void> {
  return printCode(
    hammingCode(fieldOf(flags), checksOf(flags), flags.m ?? 1, flags.l),
    PERFECT_DISTANCE,
    flags,
  );
}

function simplex(flags: HammingFlags): Promise<void> {
  const { code, distance } = simplexCode(fieldOf(flags), checksOf(flags), flags.m ?? 1);
  return printCode(code, distance, flags);
}

function cyclic(
  typeText: string,
  texts: string[],
  flags: CommonFlags & { constant?: number; ideal?: boolean },
): Promise<void> {
  const [field, type] = [fieldOf(flags), parseType(typeText)];
  const n = lengthOf(type);
  const words = texts.map((text) => {
    const word = parseSymbols(field.size, text);
    if (word.length === 0 || word.length > n) {
      throw new InputError(`the length of ${quote(text)} must be from 1 to ${n}, not ${word.length}`);
    }
    return word.concat(new Array<number>(n - word.length).fill(0));
  });
  const constant = flags.constant === -1 ? field.negate(1) : (flags.constant ?? 1);
  return printWithDistance(constacyclicCode(field, type, words, { constant, ideal: flags.ideal }), flags);
}

async function matrix(
  typeText: string,
  texts: string[],
  flags: CommonFlags & { generator?: boolean },
): Promise<void> {
  const [field, type] = [fieldOf(flags), parseType(typeText)];
  const [n, rows] = [lengthOf(type), [] as number[][]];
  for await (const batch of convertWords(texts, (text) => parseWord(field.size, n, text))) {
    for (const row of batch) refuseLargeMatrix(rows.push(row), n, 'matrix');
  }
  if (rows.length === 0)
    throw new InputError('the matrix has no rows: give them as arguments or on standard input');
  return printWithDistance((flags.generator ? generatedBy : checkedBy)(field, type, rows), flags);
}

export function buildCommands(): Command[] {
  const blockFlag = (): Option => countFlag('--m <n>', 'symbols a block (default 1)');
  const constantSchema = z.number({ error: '-1, or a symbol other than 0' }).int().min(-1);
  return [
    lebCommand('perfect', 'Build a perfect code of distance 3, or say why not.', "perfect '[5][3]^32'")
      .argument('<type>', TYPE_HELP)
      .addOption(fieldFlag())
      .action(perfect),
    lebCommand('hamming', 'Build a π-Hamming code, of type [m]^s or [l][m]^s.', 'hamming --r 4 --m 2')
      .addOptions([
        countFlag('--r <n>', 'checks: l plus a multiple of m'),
        blockFlag(),
        countFlag('--l <n>', 'symbols in the first block (default m)'),
        fieldFlag(),
      ])
      .action(hamming),
    lebCommand('simplex', 'Build a simplex code, the dual of a π-Hamming code.', 'simplex --r 4 --m 2')
      .addOptions([countFlag('--r <n>', 'the dimension: 2m, 3m, …'), blockFlag(), fieldFlag()])
      .action(simplex),
    lebCommand(
      'cyclic',
      'Build the cyclic, constacyclic or negacyclic code of some words.',
      "cyclic '[2]^7' '10|01|00|11'",
    )
      .argument('<type>', "blocks of one size, such as '[2]^7'")
      .argument('<words...>', 'their shifts span the code; zeros at the end may be left out')
      .addOptions([
        flag(
          '--constant <n>',
          'multiplies the block that wraps round; -1 is negacyclic (default 1)',
          constantSchema,
          parseDecimal,
        ),
        new Option('--ideal', 'shift by symbols too, which gives the ideal of these polynomials'),
        fieldFlag(),
        noDistanceFlag(),
      ])
      .action(cyclic),
    lebCommand(
      'matrix',
      'Build the code of a check matrix or a generator matrix.',
      "matrix '[3][2][1]^2' --generator 1011010 0111100",
    )
      .argument('<type>', TYPE_HELP)
      .argument('[rows...]', 'without any, one a line from standard input')
      .addOptions([
        new Option('--generator', 'the rows are codewords, not checks'),
        fieldFlag(),
        noDistanceFlag(),
      ])
      .action(matrix),
  ];
}

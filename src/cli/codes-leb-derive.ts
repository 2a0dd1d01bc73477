// The `codes leb` commands that make a code from others.
import { type Command, Option } from 'commander';
import { z } from 'zod';
import type { BlockCode } from '../codes/error-block/code.js';
import {
  directSum,
  dual,
  type Places,
  puncture,
  retyped,
  shorten,
  TENSOR_KINDS,
  tensorProduct,
} from '../codes/error-block/operations.js';
import { type BlockType, parseType } from '../codes/error-block/partition.js';
import { InputError } from '../errors.js';
import { oneOf } from '../options.js';
import {
  CODE_HELP,
  type CommonFlags,
  lebCommand,
  noDistanceFlag,
  PIPED_EXAMPLE,
  printWithDistance,
  readCode,
} from './codes-leb-common.js';
import type { StrictCommand } from './command.js';
import { flag } from './flags.js';

interface DeriveFlags extends CommonFlags, Places {
  by?: (typeof TENSOR_KINDS)[number];
  type?: BlockType;
}

function placesFlags(): Option[] {
  const error = 'a list such as 0,3';
  const schema = z
    .string({ error })
    .regex(/^\d+(,\d+)*$/)
    .transform((text) => text.split(',').map(Number));
  return [
    flag('--blocks <list>', 'whole blocks, counted from 0, such as 0,3', schema),
    flag('--symbols <list>', "single symbols, counted from 0 at the word's start", schema),
  ];
}

function placesOf({ blocks, symbols }: DeriveFlags): Places {
  if (!blocks && !symbols) throw new InputError('--blocks or --symbols is required: the places to remove');
  return { blocks, symbols };
}

function deriveCommand(
  name: string,
  description: string,
  example: string,
  derive: (codes: BlockCode[], flags: DeriveFlags) => BlockCode,
): StrictCommand {
  const command = lebCommand(name, description, PIPED_EXAMPLE, `${name} ${example}`);
  return command
    .argument('<code>', CODE_HELP)
    .addOptions([
      new Option('--type <type>', 'cut the result into these blocks').argParser(parseType),
      noDistanceFlag(),
    ])
    .action(async () => {
      const flags = command.opts<DeriveFlags>();
      // A pipe can be read only once, and may be named twice.
      const read = new Map<string, BlockCode>();
      for (const path of new Set(command.args)) read.set(path, await readCode(path));
      const code = derive(
        command.args.map((path) => read.get(path) as BlockCode),
        flags,
      );
      return printWithDistance(flags.type ? retyped(code, flags.type) : code, flags);
    });
}

export function deriveCommands(): Command[] {
  const otherHelp = 'the second code; - twice is one code twice';
  return [
    deriveCommand('puncture', 'Delete places from every codeword.', '- --blocks 4', ([code], flags) =>
      puncture(code, placesOf(flags)),
    ).addOptions(placesFlags()),
    deriveCommand(
      'shorten',
      'Keep the codewords that are zero at some places, and delete those.',
      '- --blocks 4',
      ([code], flags) => shorten(code, placesOf(flags)),
    ).addOptions(placesFlags()),
    deriveCommand('dual', 'Give the dual code.', '-', ([code]) => dual(code)),
    deriveCommand('sum', 'Give the direct sum of two codes.', '- -', ([a, b]) => directSum(a, b)).argument(
      '<other>',
      otherHelp,
    ),
    deriveCommand('tensor', 'Give the tensor product of two codes.', '- - --by generator', ([a, b], { by }) =>
      tensorProduct(a, b, by ?? 'check'),
    )
      .argument('<other>', otherHelp)
      .addOption(
        flag(
          '--by <matrices>',
          'which are multiplied: check or generator (default check)',
          oneOf(TENSOR_KINDS),
        ),
      ),
  ];
}

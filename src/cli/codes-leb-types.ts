// The `codes leb` commands that need a type, and no code.
import { type Command, Option } from 'commander';
import { boundsOf } from '../codes/error-block/bounds.js';
import {
  type BlockType,
  countPartitions,
  formatType,
  lengthOf,
  parseType,
  partitionsOf,
} from '../codes/error-block/partition.js';
import { differingBlocks, parseWord } from '../codes/error-block/words.js';
import { InputError } from '../errors.js';
import { parseDecimal, parseValue } from '../options.js';
import {
  COUNT_SCHEMA,
  type CommonFlags,
  countFlag,
  fieldFlag,
  fieldOf,
  lebCommand,
  TYPE_HELP,
} from './codes-leb-common.js';
import { printJson, printResult } from './result.js';
import { formatTable } from './terminal.js';

const LISTED_DISTANCES = 16;

function partitions(
  text: string,
  flags: { count?: boolean; refining?: BlockType; json?: boolean },
): Promise<void> {
  const n = parseValue('the length', COUNT_SCHEMA, parseDecimal(text), text);
  const { refining } = flags;
  if (refining && lengthOf(refining) !== n) {
    throw new InputError(`--refining must have the length ${n}, not ${lengthOf(refining)}`);
  }
  const count = String(countPartitions(refining ?? [n]));
  const names = flags.count ? undefined : partitionsOf(refining ?? [n]).map(formatType);
  if (flags.json) return printJson({ n, count, partitions: names });
  return printResult([names ? names.map((name) => `${name}\n`).join('') : `${count}\n`]);
}

function distance(
  typeText: string,
  text: string,
  otherText: string | undefined,
  flags: CommonFlags,
): Promise<void> {
  const [q, type] = [fieldOf(flags).size, parseType(typeText)];
  const word = parseWord(q, lengthOf(type), text);
  const other = otherText === undefined ? word.map(() => 0) : parseWord(q, word.length, otherText);
  const blocks = differingBlocks(type, word, other);
  return flags.json ? printJson({ distance: blocks.length, blocks }) : printResult([`${blocks.length}\n`]);
}

function bounds(typeText: string, flags: { q?: number; distance?: number; json?: boolean }): Promise<void> {
  const [q, type] = [fieldOf({ q: flags.q }).size, parseType(typeText)];
  const listed = Math.min(LISTED_DISTANCES, type.length);
  // The largest comes first, so that a refusal does.
  const distances = flags.distance ? [flags.distance] : Array.from({ length: listed }, (_, i) => listed - i);
  const rows = distances.map((each) => boundsOf(q, type, each)).reverse();
  if (flags.json) return printJson({ q, type: formatType(type), n: lengthOf(type), bounds: rows });
  return printResult([
    `Type ${formatType(type)} over GF(${q}): the dimension is at most (≤), and can be at least (≥)\n`,
    formatTable([
      ['distance', '≤ Hamming', '≤ Singleton', '≤ Plotkin', '≥ Gilbert', '≥ Gilbert-Varshamov'],
      ...rows.map((row) => Object.values(row).map((value) => String(value ?? '-'))),
    ]),
  ]);
}

export function typeCommands(): Command[] {
  return [
    lebCommand('bounds', 'Bound the dimension of the codes of a type.', "bounds '[3][2]^2[1]^3'")
      .argument('<type>', TYPE_HELP)
      .addOptions([
        countFlag('--distance <n>', `only this one (default: all up to ${LISTED_DISTANCES})`),
        fieldFlag(),
      ])
      .action(bounds),
    lebCommand(
      'distance',
      'Give the π-distance of two words, or the π-weight of one.',
      "distance '[3][2]^2[1]' 11001100",
    )
      .argument('<type>', TYPE_HELP)
      .argument('<word>', "such as 11001100 or '110|01|10|0'")
      .argument('[other]', 'a second word (default: zero)')
      .addOption(fieldFlag())
      .action(distance),
    lebCommand('partitions', 'List or count the partitions of a length.', 'partitions 4')
      .argument('<length>', 'symbols a word')
      .addOptions([
        new Option('--count', 'only say how many there are'),
        new Option('--refining <type>', 'only those whose neighbouring blocks join into this type').argParser(
          parseType,
        ),
      ])
      .action(partitions),
  ];
}

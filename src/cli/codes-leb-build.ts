// The `codes leb` commands that build a code.
import type { Command } from 'commander';
import { formatType, parseType } from '../codes/error-block/partition.js';
import { PERFECT_DISTANCE, perfectCode } from '../codes/error-block/perfect.js';
import {
  type CommonFlags,
  fieldFlag,
  fieldOf,
  lebCommand,
  printCode,
  TYPE_HELP,
} from './codes-leb-common.js';
import { EXIT } from './command.js';
import { printJson, printResult } from './result.js';

function perfect(typeText: string, flags: CommonFlags): Promise<void> {
  const [field, type] = [fieldOf(flags), parseType(typeText)];
  const result = perfectCode(field, type);
  if ('checkMatrix' in result) return printCode(result, PERFECT_DISTANCE, flags);
  process.exitCode = EXIT.lost;
  if (flags.json) return printJson({ q: field.size, type: formatType(type), ...result });
  return printResult([`Type ${formatType(type)} over GF(${field.size}): ${result.reason}.\n`]);
}

export function buildCommands(): Command[] {
  return [
    lebCommand('perfect', 'Build a perfect code of distance 3, or say why not.', "perfect '[5][3]^32'")
      .argument('<type>', TYPE_HELP)
      .addOption(fieldFlag())
      .action(perfect),
  ];
}

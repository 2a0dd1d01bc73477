// What the `codes leb` commands share: their form, the field's flag, and printing a code.
import type { Option } from 'commander';
import { z } from 'zod';
import { type GaloisField, galoisField } from '../algebra/galois-field.js';
import { type BlockCode, dimensionOf } from '../codes/error-block/code.js';
import { fileOf } from '../codes/error-block/code-file.js';
import { formatType, lengthOf } from '../codes/error-block/partition.js';
import { formatWord } from '../codes/error-block/words.js';
import { parseDecimal } from '../options.js';
import { StrictCommand } from './command.js';
import { flag, jsonFlag } from './flags.js';
import { printJson, printResult } from './result.js';

export interface CommonFlags {
  q?: number;
  json?: boolean;
}

export const TYPE_HELP = "the block sizes, such as '[5][3]^32'";

/** `example` is a pipeline of `codes leb` commands. */
export function lebCommand(name: string, description: string, ...example: string[]): StrictCommand {
  const pipeline = example.map((line) => `bentwave codes leb ${line}`).join(' | ');
  return new StrictCommand(name)
    .description(description)
    .addOption(jsonFlag())
    .addHelpText('after', `\nExample:\n  ${pipeline}`);
}

export function countFlag(usage: string, help: string): Option {
  return flag(usage, help, z.number({ error: 'a whole number from 1' }).int().min(1), parseDecimal);
}

export function fieldFlag(): Option {
  return countFlag('--q <n>', 'the symbols lie in GF(q) (default 2)');
}

export function fieldOf({ q = 2 }: CommonFlags): GaloisField {
  return galoisField(q);
}

export function titleOf(code: BlockCode, distance: number | null): string {
  const figures = [lengthOf(code.type), dimensionOf(code), ...(distance === null ? [] : [distance])];
  return `[${figures.join(', ')}] code of type ${formatType(code.type)} over GF(${code.field.size})\n`;
}

export function printCode(code: BlockCode, distance: number | null, { json }: CommonFlags): Promise<void> {
  if (json) return printJson(fileOf(code, distance));
  const rows = code.checkMatrix.map((row) => `${formatWord(code.field.size, code.type, row)}\n`);
  return printResult([titleOf(code, distance), rows.length > 0 ? 'Check matrix\n' : 'No checks\n', ...rows]);
}

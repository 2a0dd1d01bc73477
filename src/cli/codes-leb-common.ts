// What the `codes leb` commands share: their form, their flags, and reading and printing codes.
import { Option } from 'commander';
import { z } from 'zod';
import { type GaloisField, galoisField } from '../algebra/galois-field.js';
import { type BlockCode, dimensionOf, MOST_ENTRIES } from '../codes/error-block/code.js';
import { codeOfFile, fileOf } from '../codes/error-block/code-file.js';
import { distanceOf } from '../codes/error-block/distance.js';
import { formatType, lengthOf } from '../codes/error-block/partition.js';
import { formatWord } from '../codes/error-block/words.js';
import { InputError } from '../errors.js';
import { Input } from '../files/input.js';
import { decodeJson } from '../files/text.js';
import { parseDecimal } from '../options.js';
import { StrictCommand } from './command.js';
import { flag, jsonFlag } from './flags.js';
import { printJson, printResult } from './result.js';
import { convertLines } from './word-lines.js';

export interface CommonFlags {
  q?: number;
  distance?: boolean;
  json?: boolean;
}

export const TYPE_HELP = "the block sizes, such as '[5][3]^32'";
export const CODE_HELP = 'a code as --json prints it; - is standard input';
export const PIPED_EXAMPLE = 'hamming --r 4 --m 2 --json';
export const COUNT_SCHEMA = z.number({ error: 'a whole number from 1' }).int().min(1);
const MOST_FILE_BYTES = 8 * MOST_ENTRIES;

/** `example` is a pipeline of `codes leb` commands. */
export function lebCommand(name: string, description: string, ...example: string[]): StrictCommand {
  const pipeline = example.map((line) => `bentwave codes leb ${line}`).join(' | ');
  return new StrictCommand(name)
    .description(description)
    .addOption(jsonFlag())
    .addHelpText('after', `\nExample:\n  ${pipeline}`);
}

export function countFlag(usage: string, help: string): Option {
  return flag(usage, help, COUNT_SCHEMA, parseDecimal);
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

export function noDistanceFlag(): Option {
  return new Option('--no-distance', 'leave out the distance, which may be too costly to find');
}

/** Adds to a complaint where it arose, or what to do about it. */
function explained<Result>(work: () => Result, explain: (message: string) => string): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(explain(error.message)) : error;
  }
}

export function printWithDistance(code: BlockCode, flags: CommonFlags): Promise<void> {
  const find = (): number | null => (flags.distance ? distanceOf(code) : null);
  const distance = explained(
    find,
    (message) => `${message}; --no-distance gives the code without its distance`,
  );
  return printCode(code, distance, flags);
}

export async function readCode(path: string): Promise<BlockCode> {
  const input = await Input.open(path);
  const bytes = await input.readAll(MOST_FILE_BYTES);
  input.close();
  if (!bytes) throw new InputError(`too large: ${input.label} has more than ${MOST_FILE_BYTES} bytes`);
  const json = explained(
    () => decodeJson(bytes, `the code in ${input.label}`),
    (message) => `${message}; a command that makes a code prints its file with --json`,
  );
  return explained(
    () => codeOfFile(json),
    (message) => `${input.label}: ${message}`,
  );
}

/** Converts each argument, or if there is none, each line of standard input as it comes. */
export function convertWords<Result>(
  texts: readonly string[],
  convert: (text: string) => Result,
): Result[][] | AsyncIterable<Result[]> {
  return texts.length > 0 ? [texts.map(convert)] : convertLines('-', convert);
}

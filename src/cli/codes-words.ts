// `codes encode` and `codes decode`: filters that take one word a line.
import { Argument, type Command, Option } from 'commander';
import { type Code, createCode, decodeIndex } from '../codes/create-code.js';
import { CODE_NAMES, type CodeName, codeNamed } from '../codes/registry.js';
import { signsOf, signsToHex } from '../codes/signs.js';
import { WORD_CHIPS } from '../codes/word-code.js';
import { InputError, quote } from '../errors.js';
import { parseDecimal } from '../options.js';
import { StrictCommand } from './command.js';
import { jsonFlag, keyFlag } from './flags.js';
import { say } from './terminal.js';
import { cellsOf, convertLines, printWords } from './word-lines.js';

interface WordFlags {
  key?: number;
  margin?: boolean;
  json?: boolean;
}

type Fields = Record<string, string | number>;

/** What `codes encode` prints before the chips. Skipping it lets the two commands be piped. */
const LEADING_CODEWORD = /^[0-9a-f]{64}\s+/i;
const HEX_CHIPS = /^[0-9a-f]{64}$/i;

export function parseIndex(name: string, text: string, words: bigint): bigint {
  if (/^\d{1,100}$/.test(text) && BigInt(text) < words) return BigInt(text);
  throw new InputError(`${name} must be a whole number from 0 to ${words - 1n}, not ${quote(text)}`);
}

let warnedOfBits = false;

function warnOfBits(): void {
  if (!warnedOfBits)
    say('A line holds only 0 and 1. Chips are read as signs, where 0 means unknown; write bits as 1 and -1.');
  warnedOfBits = true;
}

function parseSoftChips(text: string): ArrayLike<number> {
  if (HEX_CHIPS.test(text)) return signsOf(BigInt(`0x${text}`), WORD_CHIPS);
  const fields = cellsOf(text);
  if (fields.length !== WORD_CHIPS) {
    const hint =
      fields.length > WORD_CHIPS && /\d,\d/.test(text) && /[;\s]/.test(text)
        ? '; write decimals with a point'
        : '';
    throw new InputError(`a word has ${WORD_CHIPS} soft chips, not ${fields.length}${hint}`);
  }
  if (
    fields.every((field) => field === '0' || field === '1') &&
    fields.includes('0') &&
    fields.includes('1')
  ) {
    warnOfBits();
  }
  return fields.map((field, chip) => {
    const value = parseDecimal(field);
    if (!Number.isFinite(value))
      throw new InputError(`chip ${chip} must be a finite number, not ${quote(field)}`);
    return value;
  });
}

function encodeLine(code: Code, text: string): Fields {
  const { codeword, chips } = code.encode(parseIndex('a word index', text, code.words));
  // Uncoded chips have many levels, which one bit each cannot show.
  return {
    codeword: signsToHex(codeword),
    chips: codeNamed(code.name).constantAmplitude ? signsToHex(chips) : chips.join(),
  };
}

function decodeLine(code: Code, text: string, flags: WordFlags): Fields {
  const softChips = parseSoftChips(text.replace(LEADING_CODEWORD, ''));
  if (!flags.margin && !flags.json) return { index: String(decodeIndex(code.name, softChips, flags.key)) };
  const { index, margin } = code.decode(softChips);
  return { index: String(index), margin: Number(margin.toPrecision(6)) };
}

function wordCommand(
  name: string,
  convert: (code: Code, text: string, flags: WordFlags) => Fields,
): StrictCommand {
  return new StrictCommand(name)
    .addArgument(new Argument('<code>', CODE_NAMES.join(', ')))
    .argument('[file]', 'a file of one word a line; - is standard input', '-')
    .addOptions([keyFlag(), jsonFlag()])
    .action((codeName: CodeName, path: string, flags: WordFlags) => {
      const code = createCode(codeName, { key: flags.key });
      return printWords(
        convertLines(path, (text) => ({ fields: convert(code, text, flags) })),
        flags.json,
      );
    });
}

export function encodeCommand(): Command {
  return wordCommand('encode', encodeLine).description(
    'Read word indices; print CODEWORD CHIPS in hex, unscrambled.',
  );
}

export function decodeCommand(): Command {
  return wordCommand('decode', decodeLine)
    .description('Read 256 soft chips a line; print the index of the maximum-likelihood word.')
    .addOption(new Option('--margin', 'also print how far its correlation is above the next-best word'));
}

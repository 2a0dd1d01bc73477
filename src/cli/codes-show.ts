import { type Command, Option } from 'commander';
import { BentCode } from '../codes/bent/bent-code.js';
import { readOut } from '../codes/bent/read-out.js';
import { spectralClassOf } from '../codes/bent/spectral-classes.js';
import { bentSquare, DEFAULT_KEY, keySpectrum, rowsOf, SIDE, temporalSquare } from '../codes/bent/square.js';
import { createCode } from '../codes/create-code.js';
import { codeNamed, codeNameSchema, DEFAULT_CODE } from '../codes/registry.js';
import { signsOf } from '../codes/signs.js';
import { InputError } from '../errors.js';
import { parseValue } from '../options.js';
import { parseIndex } from './codes-words.js';
import { StrictCommand } from './command.js';
import { jsonFlag, keyFlag } from './flags.js';
import { grouped } from './numbers.js';
import { printJson, printResult } from './result.js';

interface ShowFlags {
  key?: number;
  word?: string;
  json?: boolean;
}

interface WordView {
  index: string;
  permutation: number[];
  signWord: number;
  codeword: number[][];
  chips: number[][];
}

export function keyToHex(key: number): string {
  return key.toString(16).padStart(4, '0');
}

function signRow(row: ArrayLike<number>): string {
  return Array.from(row, (value) => (value < 0 ? '-' : '+')).join(' ');
}

function numberRow(row: readonly number[]): string {
  return row.map((value) => String(value).padStart(4)).join('');
}

function sideBySide(left: readonly string[], right: readonly string[]): string[] {
  const width = Math.max(...left.map((line) => line.length));
  return left.map((line, i) => `${line.padEnd(width)}    ${right[i]}`);
}

function wordLines(name: string, word: WordView): string[] {
  return [
    '',
    `Word ${word.index} of ${name}: rows ${word.permutation.join(' ')}, sign word ${word.signWord}`,
    '',
    ...sideBySide(
      ['Codeword', ...word.codeword.map(signRow)],
      ['Chips, unscrambled', ...word.chips.map(signRow)],
    ),
  ];
}

function show(nameText: string, { key = DEFAULT_KEY, word: indexText, json }: ShowFlags): Promise<void> {
  const name = parseValue('the code', codeNameSchema, nameText);
  const bent = codeNamed(name);
  if (!(bent instanceof BentCode))
    throw new InputError(`${name} has no bent square; name a code from \`codes list\``);
  let word: WordView | undefined;
  if (indexText !== undefined) {
    const { codeword, chips } = createCode(name, { key }).encode(parseIndex('--word', indexText, bent.words));
    const { index, permutation, signWord } = readOut(bent, codeword, key);
    word = { index: String(index), permutation, signWord, codeword: rowsOf(codeword), chips: rowsOf(chips) };
  }
  const { number, structure, keys } = spectralClassOf(key);
  const square = bentSquare(key);
  const inTime = temporalSquare(key);
  const spectrum = keySpectrum(key);
  if (json)
    return printJson({
      key: keyToHex(key),
      class: number,
      structure,
      spectrum,
      square,
      temporalSquare: inTime,
      word,
    });
  const lines = [
    `Key       ${keyToHex(key)}:  ${signRow(signsOf(key, SIDE))}`,
    `Spectrum  ${spectrum.join(' ')}`,
    `Class     ${number} of 8, ${structure}, with ${grouped(keys)} keys`,
    '',
    'Bent square',
    ...square.map(numberRow),
    '',
    'Its rows in time',
    ...inTime.map((row, i) => `${String(i).padStart(4)}   ${signRow(row)}`),
    ...(word ? wordLines(name, word) : []),
  ];
  return printResult([`${lines.join('\n')}\n`]);
}

export function showCommand(): Command {
  return new StrictCommand('show')
    .description("Print a key's bent square and its spectral class.")
    .argument('[code]', 'the code that --word is in', DEFAULT_CODE)
    .addOptions([keyFlag(), new Option('--word <index>', 'show this word too'), jsonFlag()])
    .action(show);
}

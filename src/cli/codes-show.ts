import { type Command, Option } from 'commander';
import { applyMatrix } from '../algebra/gf2-matrix.js';
import { BentCode } from '../codes/bent/bent-code.js';
import { readOut } from '../codes/bent/read-out.js';
import { spectralClassOf } from '../codes/bent/spectral-classes.js';
import { bentSquare, DEFAULT_KEY, keySpectrum, rowsOf, SIDE, temporalSquare } from '../codes/bent/square.js';
import { createCode } from '../codes/create-code.js';
import { MaioranaCode } from '../codes/maiorana/maiorana-code.js';
import { QuadraticCode } from '../codes/quadratic/quadratic-code.js';
import { type CodeName, codeNamed, codeNameSchema, DEFAULT_CODE } from '../codes/registry.js';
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

function wordLines(title: string, word: Pick<WordView, 'codeword' | 'chips'>): string[] {
  return [
    '',
    title,
    '',
    ...sideBySide(
      ['Codeword', ...word.codeword.map(signRow)],
      ['Chips, unscrambled', ...word.chips.map(signRow)],
    ),
  ];
}

/** A code that has no bent square of the key's: the key shears its words. */
type ShearedCode = MaioranaCode | QuadraticCode;

/** What an index stands for, as fields and as text. */
function structureOf(code: ShearedCode, index: bigint): [object, string] {
  if (code instanceof MaioranaCode) {
    const parts = code.partsOf(index);
    return [parts, `rows ${parts.permutation.join(' ')}, signs ${signRow(parts.signs)}`];
  }
  const parts = code.partsOf(index);
  return [parts, `form 0x${parts.form.toString(16)}, shift ${parts.shift}, sign word ${parts.signWord}`];
}

function showSheared(
  name: CodeName,
  code: ShearedCode,
  { key = DEFAULT_KEY, word: indexText, json }: ShowFlags,
): Promise<void> {
  const shear = Array.from({ length: SIDE }, (_, x) => applyMatrix(key ^ DEFAULT_KEY, x));
  const lines = [
    `Key       ${keyToHex(key)}`,
    `Shear     in each column, row r comes from row r xor ${shear.join(' ')}`,
  ];
  let word: object | undefined;
  if (indexText !== undefined) {
    const index = parseIndex('--word', indexText, code.words);
    const { codeword, chips } = createCode(name, { key }).encode(index);
    const rows = { codeword: rowsOf(codeword), chips: rowsOf(chips) };
    const [parts, details] = structureOf(code, index);
    word = { index: String(index), ...parts, ...rows };
    lines.push(...wordLines(`Word ${index} of ${name}: ${details}`, rows));
  }
  return json ? printJson({ key: keyToHex(key), shear, word }) : printResult([`${lines.join('\n')}\n`]);
}

function show(nameText: string, { key = DEFAULT_KEY, word: indexText, json }: ShowFlags): Promise<void> {
  const name = parseValue('the code', codeNameSchema, nameText);
  const bent = codeNamed(name);
  if (bent instanceof MaioranaCode || bent instanceof QuadraticCode)
    return showSheared(name, bent, { key, word: indexText, json });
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
    ...(word
      ? wordLines(
          `Word ${word.index} of ${name}: rows ${word.permutation.join(' ')}, sign word ${word.signWord}`,
          word,
        )
      : []),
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

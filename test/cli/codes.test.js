import { expect, test } from 'vitest';
import { createCode } from '../../src/core.js';
import { scratchFolder } from '../support/command.js';
import { gaussian } from '../support/signals.js';

const bentwave = (line, input) => scratchFolder().bentwave(line, input);

test('list and classes', () => {
  const codes = JSON.parse(bentwave('codes list --json').stdout);
  expect(codes[0]).toEqual({ name: 'bent-128', words: '512', bits: 9, distance: 128 });
  expect(codes.map((code) => code.distance)).toEqual([128, 120, 112, 96, 64, 16, 120, 112, 96]);
  expect(bentwave('codes list').stdout).toMatch(/bent-64 +10,321,920 +23\.30 +64 +31\n/);
  expect(bentwave('codes classes').stdout).toMatch(/3 +\{12\(1\), 4\(7\), 0\(8\)\} +3,840 +240 +16/);
});

test("encode prints the paper's example", () => {
  expect(bentwave('codes encode bent-128', '423\n').stdout).toBe(
    'da25708f16e9bc432ad5807fe6194cb3dada70701616bcbc2a2a8080e6e64c4c 6969c3c35a5af0f099993333aaaaffff96693cc3a55a0ff06699cc3355aa00ff\n',
  );
});

test.each(['bent-96', 'uncoded'])('decode reads what encode prints for %s', (name) => {
  const indices = '0\n77\n1290239\n';
  expect(
    bentwave(`codes decode ${name} --key 1e4b`, bentwave(`codes encode ${name} --key 1e4b`, indices).stdout)
      .stdout,
  ).toBe(indices);
});

test('decode reads soft chips as editors and spreadsheets save them', () => {
  const code = createCode('bent-64');
  const noise = gaussian(256, 1, 1);
  const soft = [...code.encode(7_654_321).chips].map((chip, i) => chip + noise[i]);
  const text = `\ufeff${soft.join(' ')}\r\n;;\r\n"${soft.join('", "')}",\r${soft.map((chip) => chip.toExponential(4)).join('\t')}`;
  for (const input of [text, Buffer.from(text, 'utf16le')]) {
    expect(bentwave('codes decode bent-64', input).stdout).toBe('7654321\n'.repeat(3));
  }
  const margin = Number(code.decode(soft).margin.toPrecision(6));
  expect(bentwave('codes decode bent-64 --margin', soft.join()).stdout).toBe(`7654321 ${margin}\n`);
  expect(JSON.parse(bentwave('codes decode bent-64 --json', soft.join()).stdout)).toEqual([
    { index: '7654321', margin },
  ]);
});

test.each([
  [
    'encode',
    '1\n\n512\n2\n',
    1,
    "line 3 of standard input: a word index must be a whole number from 0 to 511, not '512'",
  ],
  ['decode', '1 2 3', 0, 'line 1 of standard input: a word has 256 soft chips, not 3'],
  ['decode', `${'1 '.repeat(255)}nan`, 0, "chip 255 must be a finite number, not 'nan'"],
  ['decode', Array(256).fill('0,5').join(';'), 0, 'write decimals with a point'],
  ['decode', '1'.repeat(3_000_000), 0, 'is longer than'],
])('%s names a bad line and keeps the results before it: %#', (command, input, results, cause) => {
  const { status, stdout, stderr } = bentwave(`codes ${command} bent-128`, input);
  expect([status, stdout.split('\n').length - 1]).toEqual([2, results]);
  expect(stderr).toContain(cause);
});

test('show prints the square, its class and a word', () => {
  const { stdout } = bentwave('codes show --word 423');
  expect(stdout).toContain('Class     3 of 8, {12(1), 4(7), 0(8)}');
  expect(stdout).toContain('  -4  12  -4  -4  -4  -4  -4  -4   0   0   0   0   0   0   0   0\n');
  expect(stdout).toContain('rows 13 12 15 14 9 8 11 10 5 4 7 6 1 0 3 2, sign word 7');
  expect(JSON.parse(bentwave('codes show --key 0356 --json').stdout)).toMatchObject({
    key: '0356',
    class: 8,
  });
});

test('show prints the shear and a word of a quadratic code that decodes', () => {
  const { shear, word } = JSON.parse(bentwave('codes show dg-112 --key 92c8 --word 1000 --json').stdout);
  expect(shear).toEqual([...Array(16).keys()]);
  expect(word).toMatchObject({ index: '1000', shift: 15, signWord: 8 });
  expect(bentwave('codes decode dg-112 --key 92c8', word.chips.flat().join()).stdout).toBe('1000\n');
});

test('an index of mm-16 above 2^53 keeps its last digit', () => {
  const index = '1371195958099967997';
  const { word } = JSON.parse(bentwave(`codes show mm-16 --word ${index} --json`).stdout);
  expect(word).toMatchObject({ index, permutation: [...Array(16).keys()].reverse() });
  expect(word.signs.slice(-3)).toEqual([-1, 1, -1]);
  expect(bentwave('codes decode mm-16', bentwave('codes encode mm-16', index).stdout).stdout).toBe(
    `${index}\n`,
  );
});

test('decode warns when chips look like bits', () => {
  expect(bentwave('codes decode bent-128', '0 1 '.repeat(128))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('only 0 and 1'),
  });
});

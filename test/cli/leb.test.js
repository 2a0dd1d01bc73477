import { expect, test } from 'vitest';
import { galoisField } from '../../src/algebra/galois-field.js';
import { codeOfFile } from '../../src/codes/error-block/code-file.js';
import { parseType } from '../../src/codes/error-block/partition.js';
import { scratchFolder } from '../support/command.js';
import { coversSyndromesOnce } from '../support/error-block.js';

const REPETITION = {
  version: 1,
  q: 2,
  type: '[1]^4',
  checkMatrix: [
    [1, 1, 0, 0],
    [0, 1, 1, 0],
    [0, 0, 1, 1],
  ],
};

test('perfect prints a code, or exits with 1 and a reason', async () => {
  const { start } = scratchFolder();
  const [built, none] = await Promise.all(
    ['[5][3]^32', '[5][3]^31'].map((type) => start(`codes leb perfect ${type} --json`)),
  );
  const { checkMatrix, ...figures } = JSON.parse(built.stdout);
  expect([built.status, figures]).toEqual([
    0,
    { version: 1, q: 2, type: '[5][3]^32', n: 101, k: 93, distance: 3 },
  ]);
  expect(coversSyndromesOnce({ field: galoisField(2), type: parseType(figures.type), checkMatrix })).toBe(
    true,
  );
  expect([none.status, JSON.parse(none.stdout)]).toEqual([
    1,
    { q: 2, type: '[5][3]^31', exists: false, reason: expect.stringContaining('cannot exist') },
  ]);
});

test('decode reports a word it cannot correct, and a bad line leaves whole JSON', async () => {
  const { start, write } = scratchFolder();
  write('code.json', JSON.stringify(REPETITION));
  const [lost, bad] = await Promise.all([
    start('codes leb decode code.json --method meggitt --json', '1101\n\n1100\n'),
    start('codes leb decode code.json --json', '1100\n110\n'),
  ]);
  expect([lost.status, JSON.parse(lost.stdout)]).toEqual([
    1,
    [
      { codeword: [1, 1, 1, 1], message: [1], errorBlocks: [2], withinRadius: true },
      { codeword: null, message: null, errorBlocks: null, withinRadius: false },
    ],
  ]);
  expect([bad.status, JSON.parse(bad.stdout)]).toMatchObject([2, [{ withinRadius: false }]]);
  expect(bad.stderr).toMatch(/line 2 of standard input: .* must be 4, not 3/);
});

test.each([
  [[], /a JSON object, not a list/],
  [{ reason: 'none' }, /no code was built/],
  [{ ...REPETITION, version: 2 }, /version must be 1, not 2/],
  [{ ...REPETITION, q: 6 }, /no field with 6/],
  [{ ...REPETITION, type: '[5]' }, /row 0 .* length 4, but the type has length 5/],
  [{ ...REPETITION, checkMatrix: [[0, 1, 2, 0]] }, /from 0 to 1, not 2/],
  [{ ...REPETITION, k: 2 }, /k is 2, but .* give 1/],
])('a wrong file is refused: %#', (json, message) => {
  expect(() => codeOfFile(json)).toThrow(message);
});

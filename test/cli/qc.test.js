import { expect, test } from 'vitest';
import { scratchFolder } from '../support/command.js';

test('show gives the weights, keyed by weight', () => {
  const shown = JSON.parse(scratchFolder().bentwave('codes qc show 91,12 --json').stdout);
  expect(shown).toMatchObject({ n: 91, k: 12, m: 13, distance: 40, degenerate: true });
  expect(shown.weights).toEqual({ 0: 1, 40: 1547, 48: 2275, 56: 273 });
});

test('the result of a search encodes, and decodes hard and soft bits', () => {
  const { bentwave, write } = scratchFolder();
  const { status, stdout } = bentwave('codes qc search --n 45 --k 10 --m 15 --d 18 --seed 3 --json');
  const found = JSON.parse(stdout);
  expect([status, found]).toMatchObject([0, { distance: 18, reached: true, seed: 3 }]);

  const code = `--m 15 --polynomials ${found.polynomials}`;
  write('messages.txt', '1011001110\n');
  const codeword = bentwave(`codes qc encode ${code} messages.txt`).stdout.trim();
  const hard = [...codeword].map((bit, j) => (j < 7 ? 1 - bit : j < 10 ? '?' : bit)).join('');
  expect(JSON.parse(bentwave(`codes qc decode ${code} --json`, hard).stdout)).toMatchObject([
    { message: '1011001110', codeword, corrected: 7 },
  ]);
  // Sixteen wrong bits are far too many for hard decisions.
  const soft = [...codeword].map((bit, j) => (1 - 2 * bit) * (j < 16 ? -0.1 : 1)).join(', ');
  expect(bentwave(`codes qc decode ${code} --soft`, soft).stdout).toBe('1011001110\n');
});

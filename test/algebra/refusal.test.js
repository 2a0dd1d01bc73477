import { expect, test } from 'vitest';
import { InputError, refuseAbove } from '../../src/errors.js';

test.each([0, 1000, 1000n])('a size of %s passes a limit of 1,000', (size) => {
  expect(() => refuseAbove(1000, size, 'the code', 'words')).not.toThrow();
});

test.each([
  [1001n, '1,001'],
  [1000.25, '1,001'],
  [1e15 - 1, '999,999,999,999,999'],
  [1e15, 'about 1.0e15'],
  [2 ** 70, 'about 1.1e21'],
  [25n * 10n ** 400n, 'about 2.5e401'],
  [Number.POSITIVE_INFINITY, 'over 1e308'],
])('size %# is refused and named', (size, text) => {
  const request = () => refuseAbove(1000, size, 'the code', 'words');
  expect(request).toThrow(InputError);
  expect(request).toThrow(`too large: the code has ${text} words, and the limit is 1,000`);
});

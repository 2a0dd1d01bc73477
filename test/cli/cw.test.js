import { expect, test } from 'vitest';
import { construct } from '../../src/codes/constant-weight/constructions.js';
import { scratchFolder } from '../support/command.js';

const cw = (line) => scratchFolder().bentwave(`codes cw ${line}`);
const jsonOf = (line) => JSON.parse(cw(`${line} --json`).stdout);

const EXAMPLE = construct('V', { p: 13, r: 1, n: 12, k: 4 });
const FIELDS = {
  construction: 'V',
  p: 13,
  r: 1,
  n: 12,
  k: 4,
  length: 156,
  weight: 12,
  count: '169',
  cyclicDistance: 18,
  shiftStep: 1,
  permutable: true,
};
const ACCESS = { active: 3, cleanPackets: 6, rate: 3 / 26 };

test('sequences lists the slots of each user', () => {
  const sequences = Array.from({ length: 169 }, (_, user) => EXAMPLE.slotsOf(user));
  expect(jsonOf('sequences --p 13 --n 12 --k 4 --sigma 6')).toEqual({
    ...FIELDS,
    ...ACCESS,
    first: 0,
    sequences,
  });
});

test('as text, standard output holds only the list, which ends with the last word', () => {
  expect(cw('sequences --p 13 --n 12 --k 4 --first 167 --limit 5')).toMatchObject({
    status: 0,
    stdout: [167, 168].map((user) => `${EXAMPLE.slotsOf(user).join(' ')}\n`).join(''),
    stderr: expect.stringContaining('169 sequences of length 156'),
  });
});

test("plan picks the paper's example", () => {
  const request = { users: 169, alignment: 'slot' };
  expect(jsonOf('plan --users 169 --active 3 --alignment slot')).toEqual({
    ...FIELDS,
    ...ACCESS,
    ...request,
  });
});

test('build sets what it enumerates beside the design', () => {
  expect(jsonOf('build V --p 13 --n 12 --k 4')).toEqual({
    ...FIELDS,
    enumerated: { weights: [12], distance: 22, cyclicDistance: 18, closed: null },
    verified: true,
    refusal: null,
  });
});

test('bounds gives whole numbers of any size as text', () => {
  const request = { length: 11, distance: 6, weight: 5 };
  expect(jsonOf('bounds --length 11 --distance 6 --weight 5')).toEqual({
    ...request,
    johnson: '16',
    johnsonNested: '15',
    plotkin: '12',
  });
});

test('too long a list is refused before any output, with its size', () => {
  expect(cw('words I --p 101 --n 100 --k 4')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('has 10,406,040,100 slot numbers, and the limit is 20,000,000'),
  });
});

import { expect, test } from 'vitest';
import {
  createErrorBlockCode,
  createProtocolSequences,
  createQuasiCyclicCode,
  InputError,
} from '../../src/core.js';
import { range } from '../support/signals.js';

const HAMMING = { m: 7, polynomials: ['13'], n: 7, degenerate: true };

test('two protocol sequences leave each other their clean packets at every shift', () => {
  const { length, weight, cleanPackets, slotsOf } = createProtocolSequences({
    users: 7,
    active: 2,
    alignment: 'slot',
  });
  const clean = range(length).map(
    (shift) => slotsOf(0).filter((slot) => !slotsOf(6).includes((slot + shift) % length)).length,
  );
  expect([Math.min(...clean), Math.max(...clean)]).toEqual([cleanPackets, weight]);
});

test("one circulant gives Hamming's [7,4,3] code, which corrects any one bit", () => {
  const code = createQuasiCyclicCode(HAMMING);
  expect(code).toMatchObject({ n: 7, k: 4, distance: 3, weights: { 0: 1, 3: 7, 4: 7, 7: 1 } });
  for (const wrong of range(7)) {
    const soft = Float32Array.from(code.encode([1, 0, 1, 1]), (bit, i) => (bit ^ (i === wrong) ? -1 : 1));
    expect(code.decode(soft)).toEqual({ message: [1, 0, 1, 1], margin: 2 });
  }
});

test('a perfect code over GF(3) corrects any one block, and is the same from its check matrix', () => {
  const built = createErrorBlockCode({ type: '[2]^10', q: 3 });
  const code = createErrorBlockCode({
    version: 1,
    q: 3,
    type: '[2]^10',
    n: 20,
    k: 16,
    distance: 3,
    checkMatrix: built.checkMatrix,
  });
  expect([code.n, code.k, code.distance()]).toEqual([20, 16, 3]);
  const message = range(16).map((i) => (i * i) % 3);
  for (const block of range(10)) {
    const word = built.encode(message).map((x, i) => (i >> 1 === block ? (x + 1 + (i % 2)) % 3 : x));
    expect(code.decode(word)).toEqual({ message, errorBlocks: [block] });
  }
});

test.each([
  [() => createProtocolSequences({ users: 4, active: 2, aligned: true }), /unknown option 'aligned'/],
  [() => createProtocolSequences({ users: 4, active: 2 }).slotsOf(4), /the user must be .* 0 to 3/],
  [() => createQuasiCyclicCode('91,13'), /one of 144,9/],
  [() => createQuasiCyclicCode({ m: 7, polynomials: [11] }), /octal digits in a string/],
  [() => createQuasiCyclicCode({ m: 7, polynomials: [] }), /a polynomial that is not 0/],
  [() => createQuasiCyclicCode(HAMMING).encode([1, 0, 2, 1]), /value 2 of the message .* 0 to 1, not 2/],
  [() => createQuasiCyclicCode(HAMMING).decode([1, 1]), /7 values, not 2/],
  [() => createQuasiCyclicCode(HAMMING).decode(Array(7).fill(Number.NaN)), /not NaN/],
  [() => createErrorBlockCode({ type: '[2]^5', k: 3 }), /k is 3, but .* give 6/],
  [() => createErrorBlockCode({ type: '[2]^5', version: 9 }), /version must be 1/],
  [() => createErrorBlockCode({ type: '[2]^4' }), /cannot exist/],
  [() => createErrorBlockCode({ type: '[1]^7', q: 6 }), /prime/],
  [() => createErrorBlockCode({ type: '[1]^7', checkMatrix: [[1]] }), /has length 1/],
  [() => createErrorBlockCode({ type: '[1]^7' }).decode(), /7 values, not undefined/],
])('a wrong call is an InputError: %s', (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

import { describe, expect, test } from 'vitest';
import { bytesOf, join, propagate, range, receive, transmit } from '../support/signals.js';

const WORD_VALUES = 2 * 512;
const LINK = { waveform: 'rect' };

describe.each([
  { code: 'bent-128', lastHeaderWord: 11 },
  { code: 'kerdock-120', lastHeaderWord: 6 },
])('$code', ({ code, lastHeaderWord }) => {
  function framesOf(seed) {
    const air = transmit(bytesOf(4 * 8, seed), { ...LINK, code, frameBytes: 8, gapChips: 0 });
    return range(4).map((i) => air.subarray((i * air.length) / 4, ((i + 1) * air.length) / 4));
  }

  /** A header word of another transfer comes out a little ahead of the one sent. */
  function misleading(frame) {
    const [other] = framesOf(9);
    return frame.map((value, i) =>
      Math.floor(i / WORD_VALUES) === lastHeaderWord ? value + 1.02 * other[i] : value,
    );
  }

  const heard = (frames, noisePower) =>
    receive(propagate(join(...frames), { noisePower }), LINK).map(({ ok, sequence, last }) => [
      ok,
      sequence,
      last,
    ]);

  test('a header that fails its check is found among those that may follow the frame before', () => {
    const frames = framesOf(1);
    // The signal is too strong for a list to be tried.
    expect(heard([frames[0], misleading(frames[3])], 0)).toEqual([
      [true, 0, false],
      [true, 3, true],
    ]);
    expect(heard([misleading(frames[3])], 0)).toEqual([]);
  });

  test('when the expected headers tie, the body tells which it was', () => {
    const frames = framesOf(1);
    const blank = frames[2].map((value, i) => (Math.floor(i / WORD_VALUES) === lastHeaderWord ? 0 : value));
    const pairs = heard(
      range(6).flatMap(() => [frames[0], blank]),
      1,
    );
    expect(pairs).toEqual(range(12).map((i) => [true, 2 * (i % 2), false]));
  });

  test('a lone frame has the runners-up of its words', () => {
    // Noise favours the wrong word in half of them, and in a tenth by more than a list reaches.
    const frames = new Array(30).fill(misleading(framesOf(1)[3]));
    expect(heard(frames, 10).filter(([ok]) => ok).length).toBeGreaterThan(23);
  });

  test('a transfer that broke off does not lend its header to the next', () => {
    const frames = [framesOf(1)[0], misleading(framesOf(2)[1])];
    expect(heard(frames, 10)).toEqual([
      [true, 0, false],
      [true, 1, false],
    ]);
  });
});

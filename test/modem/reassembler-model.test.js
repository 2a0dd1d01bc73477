// Senders, a channel that loses and repeats frames, and what must then hold of the output.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Framer } from '../../src/modem/framer.js';
import { Reassembler } from '../../src/modem/reassembler.js';
import { bytesOf } from '../support/signals.js';

const FRAME_BYTES = 4;
const PLACE = { sample: 0, code: 'bent-128', outer: 'none' };
const RUNS = { seed: 6, numRuns: 200 };

/** `file` names the data that a frame came from. */
function framesOf(data, file) {
  const framer = new Framer(FRAME_BYTES);
  framer.write(data);
  framer.end();
  const frames = [];
  for (let next = framer.next(); next; next = framer.next()) {
    const { transfer, ...rest } = next;
    frames.push({ ...PLACE, ...rest, transferTag: transfer, length: rest.payload.length, ok: true, file });
  }
  return frames;
}

const failed = (frame) => ({ ...frame, ok: false, payload: new Uint8Array(0) });
const hexOf = (frames) => frames.map(({ payload }) => Buffer.from(payload).toString('hex')).join('');
const nameOf = ({ file, sequence }) => `${file}:${sequence}`;

const FILES = [29, 16, 9, 23].map((length, file) => framesOf(bytesOf(length, file + 1), file));
/** It has the first two frames of file 0, and so its tag. */
const TWIN = framesOf(bytesOf(29, 1).fill(7, 2 * FRAME_BYTES), 4);

function run(air, holds = true) {
  const [gaps, output] = [[], []];
  const reassembler = new Reassembler((gap) => gaps.push(gap), holds ? (f) => output.push(f) : undefined);
  for (const frame of air) if (reassembler.accept(frame) && !holds) output.push(frame);
  reassembler.end({ unreadableHeaders: 0, unsupportedFrames: 0 });
  let first = 0;
  const parts = reassembler.summaries.map((summary) => {
    first += summary.frames;
    return { ...summary, output: output.slice(first - summary.frames, first) };
  });
  return { gaps, output, parts, repeatedFrames: reassembler.repeatedFrames };
}

/** Takes from the two lists by turns, as `turns` says. */
function merge(lists, turns) {
  const left = lists.map((list) => [...list]);
  return [...turns.flatMap((turn) => left[turn].splice(0, 1)), ...left.flat()];
}

const file = fc.constantFrom(...FILES);
const fates = fc.array(fc.constantFrom('ok', 'ok', 'ok', 'ok', 'lost', 'failed'), { maxLength: 8 });
const suffer = (frames, fate) =>
  frames.flatMap((frame, i) => ({ lost: [], failed: [failed(frame)] })[fate[i]] ?? [frame]);
const sending = fc
  .tuple(file, fc.integer({ min: 1, max: 16 }), fates)
  .map(([frames, cut, fate]) => suffer(frames.slice(0, cut), fate));
const turns = fc.array(fc.nat(1), { maxLength: 12 });
const repeatsAt = fc.array(fc.tuple(fc.nat(40), fc.nat(40), fc.integer({ min: 1, max: 3 })), {
  maxLength: 3,
});
const anyAir = fc
  .tuple(fc.array(fc.tuple(sending, sending, turns), { minLength: 1, maxLength: 3 }), repeatsAt)
  .map(([pairs, repeats]) => {
    const air = pairs.flatMap(([a, b, order]) => merge([a, b], order));
    for (const [at, back, count] of repeats) air.splice(at, 0, ...air.slice(0, at).slice(back, back + count));
    return air;
  });

test('the files of the model have tags of their own', () => {
  expect(new Set(FILES.map(([{ transferTag }]) => transferTag)).size).toBe(FILES.length);
});

test.each([true, false])('whatever comes, the report is true of the output (holding: %s)', (holds) => {
  const property = fc.property(anyAir, (air) => {
    const { gaps, output, parts, repeatedFrames } = run(air, holds);
    const good = air.filter(({ ok }) => ok);
    expect(output.length + repeatedFrames).toBe(good.length);
    expect(new Set(output.map(nameOf))).toEqual(new Set(good.map(nameOf)));
    expect(gaps.length === 0).toBe(parts.length > 0 && parts.every(({ whole }) => whole));
    let offset = 0;
    for (const part of parts) {
      expect([part.outputOffset, 2 * part.bytes]).toEqual([offset, hexOf(part.output).length]);
      offset += part.bytes;
      if (part.frames === 0) continue;
      const sent = FILES[part.output[0].file];
      const isMissing = ({ sequence }) =>
        gaps.some(
          ({ transfer, firstSequence, lastSequence }) =>
            transfer === part.transfer && sequence >= firstSequence && sequence <= (lastSequence ?? sequence),
        );
      // Its data is the file, in order and once, less just what was reported or lies in its earlier part.
      const expected = sent.filter((frame) => !isMissing(frame));
      expect(part.output).toEqual(part.kind === 'rest' ? expected.slice(-part.frames) : expected);
      expect(part.whole).toBe(part.frames === sent.length);
    }
  });
  fc.assert(property, RUNS);
});

test('a stretch of frames that comes again changes nothing', () => {
  const property = fc.property(file, fc.nat(), fc.nat(), fc.nat(), (frames, a, b, c) => {
    const at = 1 + (a % frames.length);
    const first = b % at;
    // After the last frame, frame 0 begins the file anew.
    fc.pre(first > 0 || at < frames.length);
    const again = frames.slice(first, first + 1 + (c % (at - first)));
    const { gaps, output, repeatedFrames } = run(frames.toSpliced(at, 0, ...again));
    expect([gaps, output, repeatedFrames]).toEqual([[], frames, again.length]);
  });
  fc.assert(property, RUNS);
});

test('a sender that is cut off and restarts with the same file delivers it once', () => {
  const attempts = fc.array(fc.tuple(fc.nat(), fc.boolean()), { maxLength: 3 });
  const property = fc.property(file, attempts, (frames, cuts) => {
    const air = cuts.flatMap(([cut, isInsideFrame]) => {
      const whole = cut % frames.length;
      return [...frames.slice(0, whole), ...(isInsideFrame ? [failed(frames[whole])] : [])];
    });
    const { gaps, output } = run([...air, ...frames]);
    expect([gaps, output]).toEqual([[], frames]);
  });
  fc.assert(property, RUNS);
});

test('a restart with a file that begins alike is never spliced to the first', () => {
  const failures = fc.array(fc.constantFrom('ok', 'ok', 'failed'), { maxLength: 8 });
  const property = fc.property(fc.integer({ min: 1, max: 8 }), failures, (cut, fate) => {
    const second = suffer(TWIN, fate);
    const { parts, output } = run([...FILES[0].slice(0, cut), ...second]);
    for (const part of parts) {
      const files = part.output.filter(({ sequence }) => sequence > 1).map((frame) => frame.file);
      expect(new Set(files).size).toBeLessThan(2);
    }
    if (second.every(({ ok }) => ok)) expect(hexOf(output).endsWith(hexOf(TWIN))).toBe(true);
  });
  fc.assert(property, RUNS);
});

test('two transfers that alternate come out one after the other', () => {
  const property = fc.property(
    fc.shuffledSubarray(FILES, { minLength: 2, maxLength: 2 }),
    turns,
    ([a, b], order) => {
      const { gaps, output, parts } = run([a[0], b[0], a[1], ...merge([a.slice(2), b.slice(1)], order)]);
      expect([gaps, output, parts[1].kind]).toEqual([[], [...a, ...b], 'alternating']);
    },
  );
  fc.assert(property, RUNS);
});

import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodePacket, PacketReader } from '../../firmware-bridge/host/packets.js';
import { SampleQueue } from '../../firmware-bridge/host/sample-queue.js';
import { PACKETS } from '../../firmware-bridge/protocol.js';
import { DeviceError, InputError } from '../../src/errors.js';
import { BurstQueue } from '../../src/modem/bursts.js';
import { TRANSMIT_FIELDS } from '../../src/modem/options.js';
import { parseOptions } from '../../src/options.js';
import { startBoard } from '../../src/radio/board/driver.js';
import { anyField, anyJunk, anyPacket, LyingBoard } from '../support/lying-board.js';
import { runs } from '../support/seeded-runs.js';
import { bytesOf, splitAtRandom } from '../support/signals.js';

const plain = ({ tail, ...packet }) => ({ ...packet, tail: Buffer.from(tail).toString('hex') });
const wireOf = ({ name, tail, ...fields }) => encodePacket(name, fields, tail);

test('packets come out as they went in, whatever lies between them and wherever the bytes are cut', () => {
  const parts = fc.array(fc.tuple(anyJunk, anyPacket), { maxLength: 5 });
  const property = fc.property(parts, fc.nat(), (pairs, seed) => {
    const wire = Buffer.concat(pairs.flatMap(([junk, packet]) => [junk, wireOf(packet)]));
    const reader = new PacketReader();
    const packets = splitAtRandom(wire, 900, seed).flatMap((part) => reader.push(part));
    expect(packets.map(plain)).toEqual(pairs.map(([, packet]) => plain(packet)));
  });
  fc.assert(property, runs(150));
});

test('a packet with one byte changed is dropped, or is still itself', () => {
  const property = fc.property(anyPacket, fc.nat(), fc.integer({ min: 1, max: 255 }), (packet, at, flip) => {
    const wire = wireOf(packet);
    wire[1 + (at % (wire.length - 2))] ^= flip;
    const reader = new PacketReader();
    const packets = reader.push(wire).map(plain);
    expect(packets).toEqual(reader.badPackets > 0 ? [] : [plain(packet)]);
  });
  fc.assert(property, runs(200));
});

test('samples keep their places through any losses and repeats', () => {
  const stream = bytesOf(4000);
  const piece = fc.tuple(fc.nat(3000), fc.nat(1000), fc.nat(3000));
  const property = fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
    const queue = new SampleQueue(() => {});
    for (const [firstByte, length, oldestByte] of pieces) {
      queue.add({ firstByte, oldestByte, tail: stream.subarray(firstByte, firstByte + length) });
    }
    let at = 0;
    for (const run of queue.take()) {
      if (run.length) expect(Buffer.compare(run, stream.subarray(at, at + run.length))).toBe(0);
      at += run.length ?? run;
    }
    expect(at).toBeLessThanOrEqual(stream.length);
  });
  fc.assert(property, runs(200));
});

test('tiny packets do not pile up for a reader that has stopped', () => {
  const queue = new SampleQueue(() => {});
  const tail = Uint8Array.of(1);
  for (let firstByte = 0; firstByte < 100_000; firstByte++) queue.add({ firstByte, oldestByte: 0, tail });
  expect(queue.take().length).toBeLessThan(70_000);
});

/** Sends two frames while it listens, and gives how that ended. */
async function exchange(board, adc) {
  const done = new AbortController();
  const request = { settings: { adc }, warn() {} };
  const { sink, source } = await startBoard(board, request, { sends: true, receives: true });
  const send = async () => {
    const bursts = new BurstQueue(
      parseOptions(TRANSMIT_FIELDS, { waveform: 'rect', frameBytes: 1, outer: 'none' }),
    );
    bursts.write(bytesOf(2));
    bursts.end();
    while (!bursts.finished) await sink.sendBurst(bursts.next(), done.signal);
    await sink.close(done.signal);
  };
  const listen = async () => {
    let values = 0;
    for await (const block of source.blocks(done.signal)) {
      values += block.length;
      if (block.length % 2 !== 0 || values > 1e8) throw new Error(`${block.length} values of ${values}`);
    }
  };
  try {
    await Promise.race([send(), listen()]);
  } finally {
    done.abort();
    await source.close();
  }
  return 'sent';
}

async function outcomeWith(lies, adc) {
  const board = new LyingBoard(lies);
  let outcome;
  exchange(board, adc)
    .catch((error) => error)
    .then((ending) => {
      outcome = ending;
    });
  // Twenty seconds of the link's time.
  for (let ticks = 0; ticks < 1000 && !outcome; ticks++) {
    board.tick();
    await setImmediate();
  }
  expect(board.closed, 'it has let go').toBe(true);
  return outcome;
}

test('whatever a board says, a session ends in time, well or with a cause', async () => {
  const fields = ['info', 'started', 'status', 'samples'].flatMap((name) =>
    [...PACKETS[name].fields, 'tail'].map((field) => [name, field]),
  );
  const lie = fc.record({
    place: fc.constantFrom(...fields),
    value: anyField,
    from: fc.nat(2),
    count: fc.constantFrom(1, Number.POSITIVE_INFINITY),
  });
  expect(await outcomeWith([], 'iq')).toBe('sent');
  const lies = fc.array(lie, { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(lies, fc.constantFrom('real', 'iq'), async (told, adc) => {
    const outcome = await outcomeWith(told, adc);
    if (outcome !== 'sent' && !(outcome instanceof DeviceError || outcome instanceof InputError))
      throw outcome;
    expect(String(outcome)).not.toMatch(/NaN|undefined|Infinity/);
  });
  await fc.assert(property, runs(200));
});

test.each([
  [['status', 'playedCells'], 0, 'has played nothing'],
  [['status', 'playedCells'], 1e6, 'reports chips that it was not sent'],
  [['status', 'receivedCells'], 2 ** 32 - 1, 'reports chips that it was not sent'],
  [['samples', 'tail'], 3, 'sent half of a sample'],
  [['samples', 'firstByte'], 2 ** 31 - 2, 'skipped more samples than it can have taken'],
  [['started', 'sampleRateHz'], 0, 'reports a rate of 0'],
])('a board whose %j is %d is named as the cause', async (place, value, cause) => {
  const outcome = await outcomeWith([{ place, value, from: 0, count: Number.POSITIVE_INFINITY }], 'iq');
  expect(outcome).toBeInstanceOf(DeviceError);
  expect(outcome.message).toContain(cause);
});

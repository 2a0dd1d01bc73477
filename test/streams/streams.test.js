import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { encodeSamples } from '../../src/dsp/sample-format.js';
import { createReceiveStream, createTransmitStream, TransferError } from '../../src/index.js';
import { bytesOf, sameValues, splitAtRandom, transmit } from '../support/signals.js';

const through = (chunks, ...streams) => pipeline(Readable.from(chunks), ...streams, buffer);

async function settle() {
  for (let turn = 0; turn < 50; turn++) await setImmediate();
}

test.each([0, 1, 64, 1000])('%d bytes pass through both streams', async (length) => {
  const data = bytesOf(length);
  const link = { waveform: 'rrc', format: 'cs16', samplesPerChip: 3 };
  const output = await through(
    splitAtRandom(data, 90, 1),
    createTransmitStream({ ...link, frameBytes: 64 }),
    createReceiveStream(link),
  );
  expect(new Uint8Array(output)).toEqual(data);
});

test('a real format makes both streams real', async () => {
  const data = bytesOf(20);
  const link = { format: 'rf32', samplesPerChip: 4 };
  const bytes = await through([data], createTransmitStream(link));
  const inPhase = transmit(data, { samplesPerChip: 4, real: true }).filter((_, i) => i % 2 === 0);
  expect(sameValues(bytes, inPhase)).toBe(true);
  expect(new Uint8Array(await through([bytes], createReceiveStream(link)))).toEqual(data);
});

test("the transmit stream gives the core's samples, and the receive stream takes them cut anywhere", async () => {
  const data = bytesOf(300);
  const bytes = await through([data], createTransmitStream());
  expect(sameValues(bytes, transmit(data))).toBe(true);
  const sequences = [];
  const output = await through(
    splitAtRandom(bytes, 999, 2),
    createReceiveStream({ onFrame: (frame) => sequences.push(frame.sequence) }),
  );
  expect([new Uint8Array(output), sequences]).toEqual([data, [0, 1]]);
});

test('a transmit stream that nobody reads holds one block, and holds back its writer', async () => {
  const stream = createTransmitStream();
  let written = false;
  expect(
    stream.write(bytesOf(1_000_000), () => {
      written = true;
    }),
  ).toBe(false);
  stream.read(0);
  await settle();
  expect(stream.readableLength).toBeGreaterThan(0);
  expect(stream.readableLength).toBeLessThanOrEqual(2 * 65_536);
  expect(written).toBe(false);
  stream.destroy();
});

test('a receive stream that nobody reads stops taking samples', async () => {
  const frame = encodeSamples(transmit(bytesOf(8000), { code: 'uncoded', frameBytes: 8000 }), 'cf32');
  let taken = 0;
  function* endless() {
    for (; ; taken++) yield frame;
  }
  const source = Readable.from(endless(), { highWaterMark: 1 });
  source.pipe(createReceiveStream());
  await settle();
  expect(taken).toBeGreaterThan(0);
  expect(taken).toBeLessThan(16);
  source.destroy();
});

test('a lost frame is an error unless the caller asks to be told instead', async () => {
  const data = bytesOf(192);
  const samples = transmit(data, { frameBytes: 64 });
  const damaged = encodeSamples(samples.fill(0, 80_000, 120_000), 'cf32');
  await expect(through([damaged], createReceiveStream())).rejects.toMatchObject({
    message: 'missing frame 1 (bytes 64 to 127)',
    gap: { firstSequence: 1 },
  });
  await expect(through([], createReceiveStream())).rejects.toThrow(TransferError);

  const gaps = [];
  const output = await through([damaged], createReceiveStream({ onGap: (gap) => gaps.push(gap) }));
  expect([...output]).toEqual([...data.subarray(0, 64), ...data.subarray(128)]);
  expect(gaps).toEqual([{ transfer: 0, firstSequence: 1, lastSequence: 1, byteOffset: 64, byteCount: 64 }]);
});

test('a whole message with an unreadable header is a loss too', async () => {
  const messages = [transmit(bytesOf(5, 1)), transmit(bytesOf(5, 2)).fill(0, 7000, 10_000)];
  const chunks = messages.map((samples) => encodeSamples(samples, 'cf32'));
  await expect(through(chunks, createReceiveStream())).rejects.toMatchObject({ gap: { transfer: null } });
});

test('an abort is heard in mid-transfer, and a waiting write is told', async () => {
  const controller = new AbortController();
  const transmitting = createTransmitStream();
  const written = new Promise((resolve) => transmitting.write(bytesOf(100_000), resolve));
  let frames = 0;
  const onFrame = () => {
    if (frames++ === 0) setImmediate().then(() => controller.abort());
  };
  await expect(
    pipeline(transmitting, createReceiveStream({ onFrame }), buffer, { signal: controller.signal }),
  ).rejects.toMatchObject({ name: 'AbortError' });
  expect(frames).toBe(1);
  expect(await written).toBeInstanceOf(Error);
});

// Times are the emulator's, so they hold on a busy machine.
import { expect, test } from 'vitest';
import { EmulatedPico } from '../../firmware-bridge/emulator/pico.js';
import { encodePacket, PacketReader } from '../../firmware-bridge/host/packets.js';
import { Random } from '../../src/dsp/random.js';
import { DeviceError } from '../../src/errors.js';
import { NOTHING, openBoard, roundTrip, SpoiltLink, spoiler, transmit } from '../support/bridge.js';

const LIMIT_MS = 2500;
const FAULT_MS = 700;
const DATA = new Random(1).bytes(400);

const rewriteInfo = (changes) => {
  const reader = new PacketReader();
  return (bytes) =>
    Buffer.concat(
      reader.push(bytes).map((info) => encodePacket(info.name, { ...info, ...changes }, info.tail)),
    );
};

test.each([
  ['a silent port', () => NOTHING, /^bench is silent: no bridge answered.*bentwave-pico\.uf2$/],
  [
    'other firmware',
    () => Buffer.from('>>> \x1b[2J\0'),
    /^bench sent \d+ bytes, .* other firmware, or --baud is wrong/,
  ],
  [
    'a newer version',
    rewriteInfo({ version: 2 }),
    /speaks version 2 .* version 1; upgrade Bentwave, or flash/,
  ],
  ['an older version', rewriteInfo({ version: 0 }), /speaks version 0 .* version 1; flash/],
  ['impossible capabilities', rewriteInfo({ bufferCells: 0 }), /reports bufferCells 0, which cannot be used/],
])('%s is named, and the port is let go', async (_, fromBoard, message) => {
  const link = Object.assign(new SpoiltLink(), { fromBoard });
  const error = await openBoard(link).catch((failure) => failure);
  expect(error).toBeInstanceOf(DeviceError);
  expect(error.message).toMatch(message);
  expect(link.ms).toBeLessThan(LIMIT_MS);
  expect(link.closed).toBe(true);
});

test('boot chatter both ways, and a board that is slow to wake, are no fault', async () => {
  const link = new SpoiltLink();
  const random = new Random(2);
  const chatter = (bytes) => (link.ms < 1000 ? random.bytes(50) : bytes);
  Object.assign(link, { toBoard: chatter, fromBoard: chatter });
  const { data, counts } = await roundTrip(link, DATA.slice(0, 20), {}, {});
  expect([data, counts.badPackets]).toEqual([DATA.slice(0, 20), 0]);
});

test('a board that an earlier program left running serves the next', async () => {
  const link = new SpoiltLink();
  const start = {
    session: 0xffffffff,
    chipRateHz: 1000,
    sampleRateHz: 30_000,
    channels: 2,
    paceBytesPerSecond: 0,
  };
  link.write(encodePacket('start', start));
  link.write(encodePacket('hello', {}).subarray(0, 4));
  link.pico.run(100);
  expect((await roundTrip(link, DATA.slice(0, 20), {}, {})).data).toEqual(DATA.slice(0, 20));
});

const FAULTS = [
  [
    'a reset',
    (link) => Object.assign(link.inner, { pico: new EmulatedPico() }),
    /was reset while it was in use/,
  ],
  ['an unplug', (link) => link.listener.lost(new DeviceError('bench is gone')), /is gone/],
  [
    'a cut line from the board',
    (link) => Object.assign(link, { fromBoard: () => NOTHING }),
    /has not answered for 1.5 s/,
  ],
  [
    'a cut line to the board',
    (link) => Object.assign(link, { toBoard: () => NOTHING }),
    /heard nothing from this program/,
  ],
  [
    'a second program',
    (link) => link.write(encodePacket('start', { session: 99 })),
    /taken over by another program/,
  ],
  [
    'a hopeless link',
    (link) => Object.assign(link, { toBoard: spoiler(150, 1), fromBoard: spoiler(150, 2) }),
    /let no data through for 2 s, and damaged \d+ packets/,
  ],
];

test.each(FAULTS)('%s in mid-frame is named, and what was delivered is right', async (_, strike, message) => {
  const link = new SpoiltLink('uart');
  link.onTick = (ms) => ms === FAULT_MS && strike(link);
  const received = [];
  await expect(roundTrip(link, DATA, {}, { frameBytes: 10 }, received)).rejects.toThrow(message);
  expect(link.ms - FAULT_MS).toBeLessThan(LIMIT_MS + 500);
  expect(received.length).toBeGreaterThan(0);
  expect(Buffer.concat(received)).toEqual(Buffer.from(DATA.subarray(0, 10 * received.length)));
  expect(link.closed).toBe(true);
});

test.each(FAULTS)('%s is named by a board that only sends', async (_, strike, message) => {
  const link = new SpoiltLink('uart');
  link.onTick = (ms) => ms === 100 && strike(link);
  await expect(transmit(link, new Uint8Array(2000), { chipRateHz: 25_000 }, {})).rejects.toThrow(message);
  expect(link.ms - 100).toBeLessThan(LIMIT_MS + 500);
  expect(link.closed).toBe(true);
});

// Arbitrary packets of the bridge, and a board that keeps to the protocol except where it is told to lie.
import fc from 'fast-check';
import { encodePacket, PacketReader } from '../../firmware-bridge/host/packets.js';
import { PACKETS, PROTOCOL, STATE } from '../../firmware-bridge/protocol.js';

export const anyField = fc.oneof(
  fc.constantFrom(0, 1, 2, 3, 512, 8192, 2 ** 31 - 2, 2 ** 31, 2 ** 32 - 1),
  fc.integer({ min: 0, max: 2 ** 32 - 1 }),
);

const run = (maxLength) =>
  fc.tuple(fc.nat(maxLength), fc.nat(255)).map(([length, byte]) => new Uint8Array(length).fill(byte));
const bytes = (maxLength) => fc.oneof(fc.uint8Array({ maxLength: 300, size: 'max' }), run(maxLength));

export const anyJunk = bytes(5000);

export const anyPacket = fc.oneof(
  ...Object.entries(PACKETS).map(([name, { fields }]) =>
    fc.record({
      name: fc.constant(name),
      tail: bytes(PROTOCOL.tailBytes),
      ...Object.fromEntries(
        fields.map((field) => [field, field === 'version' ? fc.constant(PROTOCOL.version) : anyField]),
      ),
    }),
  ),
);

const INFO = {
  version: PROTOCOL.version,
  linkBytesPerSecond: 1e6,
  bufferCells: 2048,
  minChipRateHz: 1000,
  maxChipRateHz: 1e6,
  minConversionsHz: 1000,
  maxConversionsHz: 1e6,
  channels: 2,
};
const CELLS_A_TICK = 100;
const BYTES_A_TICK = 16;

/** A Link. A lie puts `value` at `place`, [packet, field], in `count` packets from number `from` on. */
export class LyingBoard {
  label = 'liar';
  closed = false;
  reader = new PacketReader();
  inbox = [];
  said = {};
  status = { session: 0, state: STATE.stopped, serial: 0, receivedCells: 0, playedCells: 0 };
  firstByte = 0;

  constructor(lies) {
    this.lies = lies;
  }

  start(listener) {
    this.listener = listener;
  }

  write(wire) {
    this.inbox.push(...this.reader.push(wire));
  }

  async close() {
    this.closed = true;
  }

  tick() {
    const { status } = this;
    for (const packet of this.inbox.splice(0)) this.obey(packet);
    if (status.state === STATE.running) {
      status.playedCells = Math.min(status.receivedCells, status.playedCells + CELLS_A_TICK);
      this.say('samples', { session: status.session, firstByte: this.firstByte, tail: BYTES_A_TICK });
      this.firstByte += BYTES_A_TICK;
    }
    if (status.session !== 0) this.say('status', status);
    this.listener.tick();
  }

  obey(packet) {
    const { status } = this;
    status.serial = packet.serial ?? status.serial;
    if (packet.name === 'hello') this.say('info', INFO);
    if (packet.name === 'stop') status.state = STATE.stopped;
    if (packet.name === 'resend') this.firstByte = packet.firstByte;
    if (packet.name === 'start') {
      Object.assign(status, { session: packet.session, state: STATE.running });
      this.say('started', { ...packet, tail: 0, accepted: 1 });
    }
    if (packet.name === 'chips' && packet.firstCell === status.receivedCells) {
      status.receivedCells += packet.tail.length / 2 + packet.silentCells;
    }
  }

  /** `tail` is a length here. */
  say(name, truth) {
    const number = this.said[name] ?? 0;
    this.said[name] = number + 1;
    const fields = { tail: 0, ...truth };
    for (const { place, value, from, count } of this.lies) {
      if (place[0] === name && number >= from && number < from + count) fields[place[1]] = value;
    }
    if (name === 'samples') fields.oldestByte ??= fields.firstByte;
    this.listener.data(encodePacket(name, fields, new Uint8Array(fields.tail % 1100).fill(100)));
  }
}

// Between a message and the payloads of its packets. docs/frame-format.md specifies both.
import { joinArrays } from '../dsp/arrays.js';
import { CHECK_BYTES, crc32 } from '../modem/body.js';
import { shardsFrom } from './erasure-code.js';

const PACKET_VERSION = 1;
const PREFIX_BYTES = 6;
const LENGTH_BYTES = 3;

export const MOST_USERS = 2 ** 24;
/** With fewer, a message of one packet would have next to no room. */
export const LEAST_PACKET_BYTES = 16;

export interface Packet {
  user: number;
  /** Among the packets of its message. */
  index: number;
  /** How many of them give the message. */
  needed: number;
  shard: Uint8Array;
}

function threeBytes(value: number): number[] {
  return [value >> 16, (value >> 8) & 0xff, value & 0xff];
}

function numberAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
}

export function payloadOf({ user, index, needed, shard }: Packet): Uint8Array {
  return Uint8Array.of(PACKET_VERSION, ...threeBytes(user), index, needed - 1, ...shard);
}

/** Undefined for a version that this release does not know. */
export function packetIn(payload: Uint8Array): Packet | undefined {
  if (payload.length < LEAST_PACKET_BYTES || payload[0] !== PACKET_VERSION) return undefined;
  const shard = payload.subarray(PREFIX_BYTES);
  return { user: numberAt(payload, 1), index: payload[4], needed: payload[5] + 1, shard };
}

/** The most data in one message. */
export function messageBytesFor(packetBytes: number, needed: number): number {
  return needed * (packetBytes - PREFIX_BYTES) - LENGTH_BYTES - CHECK_BYTES;
}

/** Gives a message's shards by their index. The first `needed` hold its length, its data, zeros and a check. */
export function encodeMessage(
  data: Uint8Array,
  packetBytes: number,
  needed: number,
): (index: number) => Uint8Array {
  const shardBytes = packetBytes - PREFIX_BYTES;
  const block = new Uint8Array(needed * shardBytes);
  const checkAt = block.length - CHECK_BYTES;
  block.set(threeBytes(data.length));
  block.set(data, LENGTH_BYTES);
  new DataView(block.buffer).setUint32(checkAt, crc32(block.subarray(0, checkAt)));
  const first = Array.from({ length: needed }, (_, i) =>
    block.subarray(i * shardBytes, (i + 1) * shardBytes),
  );
  return shardsFrom(new Map(first.entries()));
}

/** Undefined if the shards were not all of one message. */
export function decodeMessage(
  shardAt: (index: number) => Uint8Array,
  needed: number,
): Uint8Array | undefined {
  const shards = Array.from({ length: needed }, (_, index) => shardAt(index));
  const block = joinArrays(Uint8Array, shards);
  const checkAt = block.length - CHECK_BYTES;
  const end = LENGTH_BYTES + numberAt(block, 0);
  const isWhole = new DataView(block.buffer).getUint32(checkAt) === crc32(block.subarray(0, checkAt));
  return isWhole && end <= checkAt ? block.slice(LENGTH_BYTES, end) : undefined;
}

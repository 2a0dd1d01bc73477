import type { ReceivedFrame } from '../modem/receiver/received-frame.js';
import { shardsFrom } from './erasure-code.js';
import { decodeMessage, messageBytesFor, type Packet } from './packet.js';

/** The packets of one message, as they come. A message is handed on in the shape of a frame of its user's transfer. */
export class Gathering {
  private readonly shards = new Map<number, Uint8Array>();
  private shardAt: ((index: number) => Uint8Array) | undefined;
  private latestIndex = -1;
  private latestSample = 0;

  /** @param sequence the message's place in its transfer, of which a header has only the low bits */
  constructor(
    private readonly first: ReceivedFrame,
    private readonly needed: number,
    readonly sequence: number,
  ) {}

  get isDelivered(): boolean {
    return this.shardAt !== undefined;
  }

  /** What is known of a message that did not arrive. Not its length, so it is not called the last. */
  get lost(): ReceivedFrame {
    const length = messageBytesFor(this.first.length, this.needed);
    return { ...this.asFrame(new Uint8Array(0)), ok: false, last: false, length };
  }

  /** Whether this packet can be the next of the message. The same message sent again starts from a lower index. */
  accepts({ sequence, last, length }: ReceivedFrame, { index, needed, shard }: Packet): boolean {
    const { first } = this;
    if (sequence !== first.sequence || last !== first.last || length !== first.length) return false;
    if (needed !== this.needed || index <= this.latestIndex) return false;
    return this.shardAt?.(index).every((byte, at) => byte === shard[at]) ?? true;
  }

  /** Whether all of its packets came before the first of the other's. */
  precedes(other: Gathering): boolean {
    return this.latestSample < other.first.sample;
  }

  /** Returns the message if this packet completes it. */
  add({ sample }: ReceivedFrame, { index, shard }: Packet): ReceivedFrame | undefined {
    const { shards, needed } = this;
    this.latestIndex = index;
    this.latestSample = sample;
    if (this.isDelivered) return undefined;
    shards.set(index, shard);
    if (shards.size < needed) return undefined;
    const shardAt = shardsFrom(shards);
    const data = decodeMessage(shardAt, needed);
    if (!data) {
      // The earliest may be all that came of another message with the same header.
      shards.delete(Math.min(...shards.keys()));
      return undefined;
    }
    this.shardAt = shardAt;
    return this.asFrame(data);
  }

  private asFrame(payload: Uint8Array): ReceivedFrame {
    return { ...this.first, sequence: this.sequence, packet: false, payload, length: payload.length };
  }
}

import type { Gap } from '../modem/gap.js';
import { unwrapSequence } from '../modem/header.js';
import { Reassembler } from '../modem/reassembler.js';
import type { ReceivedFrame } from '../modem/receiver/received-frame.js';
import { Gathering } from './gathering.js';
import { type Packet, packetIn } from './packet.js';

export interface UserSummary {
  user: number;
  /** Those that passed their check. */
  packets: number;
  messages: number;
  bytes: number;
  /** Whether no message is known to be missing. */
  complete: boolean;
}

export interface UserListener {
  onUser?(user: number): void;
  /** Each user's messages come in order. */
  onMessage(user: number, message: ReceivedFrame): void;
  onGap?(user: number, gap: Gap): void;
}

/** From one user's packets to that user's data. */
class UserLink {
  readonly summary: UserSummary;
  private readonly reassembler: Reassembler;
  /** By transfer tag, since two senders may have been given one number. */
  private readonly latest = new Map<number, Gathering>();

  constructor(user: number, listener: UserListener, samplesPerChip: number) {
    const summary = { user, packets: 0, messages: 0, bytes: 0, complete: true };
    const onGap = (gap: Gap): void => {
      summary.complete = false;
      listener.onGap?.(user, gap);
    };
    const onData = (message: ReceivedFrame): void => {
      summary.messages++;
      summary.bytes += message.length;
      listener.onMessage(user, message);
    };
    this.summary = summary;
    this.reassembler = new Reassembler(onGap, onData, samplesPerChip);
  }

  add(frame: ReceivedFrame, packet: Packet): void {
    this.summary.packets++;
    let gathering = this.latest.get(frame.transferTag);
    if (!gathering?.accepts(frame, packet)) {
      if (gathering) this.settle(gathering);
      gathering = new Gathering(
        frame,
        packet.needed,
        unwrapSequence(frame.sequence, gathering?.sequence ?? 0),
      );
      this.latest.set(frame.transferTag, gathering);
    }
    const message = gathering.add(frame, packet);
    if (!message) return;
    // A transfer that broke off earlier is reported first, so that transfers keep their order.
    for (const [tag, other] of this.latest) {
      if (other.isDelivered || !other.precedes(gathering)) continue;
      this.settle(other);
      this.latest.delete(tag);
    }
    this.reassembler.accept(message);
  }

  end(): void {
    for (const gathering of this.latest.values()) this.settle(gathering);
    this.reassembler.end();
  }

  private settle(gathering: Gathering): void {
    if (!gathering.isDelivered) this.reassembler.accept(gathering.lost);
  }
}

/** Sorts a Receiver's packets by their users, and recovers each one's data. It needs no timetable. */
export class UserReceiver {
  /** Good packets in a version that this release does not know. */
  unsupportedPackets = 0;
  private readonly links = new Map<number, UserLink>();
  /** By tag and sequence, how many packets failed; null once one has passed. */
  private readonly failures = new Map<number, number | null>();

  constructor(
    private readonly listener: UserListener,
    private readonly samplesPerChip: number,
  ) {}

  /** Of every user that was heard, by number. They are final after `end`. */
  get summaries(): UserSummary[] {
    return [...this.links.values()].map(({ summary }) => summary).sort((a, b) => a.user - b.user);
  }

  /** Messages of which only headers came, which name no user. One header alone may be the chance result of a collision. */
  get unclaimedMessages(): number {
    return [...this.failures.values()].filter((failed) => failed !== null && failed > 1).length;
  }

  /** Ignores frames that are no packets. */
  accept(frame: ReceivedFrame): void {
    if (!frame.packet) return;
    const key = frame.sequence * 64 + frame.transferTag;
    const failed = this.failures.get(key);
    this.failures.set(key, frame.ok || failed === null ? null : (failed ?? 0) + 1);
    if (!frame.ok) return;
    const packet = packetIn(frame.payload);
    if (packet) this.linkOf(packet.user).add(frame, packet);
    else this.unsupportedPackets++;
  }

  end(): void {
    for (const link of this.links.values()) link.end();
  }

  private linkOf(user: number): UserLink {
    let link = this.links.get(user);
    if (!link) {
      link = new UserLink(user, this.listener, this.samplesPerChip);
      this.links.set(user, link);
      this.listener.onUser?.(user);
    }
    return link;
  }
}

import { InputError } from '../errors.js';
import { type Burst, BurstQueue, type FrameSource, TAIL_CHIPS } from '../modem/bursts.js';
import type { FrameContents } from '../modem/frame.js';
import { Framer } from '../modem/framer.js';
import type { TransmitSettings } from '../modem/options.js';
import { encodeMessage, payloadOf } from './packet.js';
import type { Timetable } from './timetable.js';

/** Cuts a transfer into messages, and each of those into one packet for each of the user's slots. */
class PacketFramer implements FrameSource {
  /** The message of the latest packet, and how many of its packets have been taken. */
  message: FrameContents | undefined;
  taken = 0;
  private shardAt!: (index: number) => Uint8Array;
  private readonly messages: Framer;

  constructor(
    private readonly user: number,
    private readonly timetable: Timetable,
    private readonly packetBytes: number,
  ) {
    this.messages = new Framer(timetable.messageBytes);
  }

  get finished(): boolean {
    return this.messages.finished && this.taken === this.timetable.plan.sequences.weight;
  }

  write(bytes: Uint8Array): void {
    this.messages.write(bytes);
  }

  end(): void {
    this.messages.end();
  }

  next(): FrameContents | undefined {
    const { cleanPackets: needed, sequences } = this.timetable.plan;
    if (!this.message || this.taken === sequences.weight) {
      const message = this.messages.next();
      if (!message) return undefined;
      this.message = message;
      this.shardAt = encodeMessage(message.payload, this.packetBytes, needed);
      this.taken = 0;
    }
    const index = this.taken++;
    const payload = payloadOf({ user: this.user, index, needed, shard: this.shardAt(index) });
    return { ...this.message, payload, packet: true };
  }
}

export function checkUser(user: number, users: number): void {
  if (user >= users) {
    throw new InputError(`there is no user ${user} among ${users}: they count from 0 to ${users - 1}`);
  }
}

/** Turns the bytes of one transfer into a user's packets, each with the silence up to the next of its slots. */
export class UserBursts {
  private readonly packets: PacketFramer;
  private readonly bursts: BurstQueue;
  private readonly slots: readonly number[];
  /** Where the next burst starts, counted from the first. */
  private slot = 0;

  constructor(
    user: number,
    private readonly timetable: Timetable,
    private readonly settings: TransmitSettings,
  ) {
    checkUser(user, timetable.plan.users);
    this.slots = timetable.plan.sequences.slotsOf(user);
    this.packets = new PacketFramer(user, timetable, settings.frameBytes);
    this.bursts = new BurstQueue({ ...settings, gapChips: 0 }, this.packets);
  }

  write(bytes: Uint8Array): void {
    this.bursts.write(bytes);
  }

  end(): void {
    this.bursts.end();
  }

  next(): Burst | undefined {
    const burst = this.bursts.next();
    if (!burst) return undefined;
    const { slots, packets } = this;
    const { plan, slotChips, burstChips } = this.timetable;
    const { samplesPerChip } = this.settings;
    const dataBytes = packets.taken === slots.length ? (packets.message?.payload.length ?? 0) : 0;
    if (packets.finished) {
      const gapSamples = Math.round(TAIL_CHIPS * samplesPerChip);
      return { ...burst, dataBytes, isFinal: true, gapChips: TAIL_CHIPS, gapSamples };
    }
    const step = (slots[packets.taken] ?? slots[0] + plan.sequences.length) - slots[packets.taken - 1];
    // Each start is rounded by itself, so that the errors do not add up.
    const sampleOf = (slot: number): number => Math.round(slot * slotChips * samplesPerChip);
    const gapSamples = sampleOf(this.slot + step) - sampleOf(this.slot) - burst.samples;
    this.slot += step;
    return { ...burst, dataBytes, isFinal: false, gapChips: step * slotChips - burstChips, gapSamples };
  }
}

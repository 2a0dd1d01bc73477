// `rx` on a shared channel: where each user's data goes, and what is said of it.
import type { Option } from 'commander';
import { UserReceiver, type UserSummary } from '../access/user-receiver.js';
import { quote } from '../errors.js';
import { describeGap, type Gap } from '../modem/gap.js';
import type { ReceivedFrame } from '../modem/receiver/received-frame.js';
import type { Delivery } from './delivery.js';
import { pathFlag } from './flags.js';
import { counted } from './numbers.js';
import { userFlag } from './sharing-flags.js';
import { say } from './terminal.js';
import type { UserFiles } from './user-files.js';

/** The JSON result lists this many gaps of a user; standard error names every one. */
const LISTED_GAPS = 1000;

export interface UsersFlags {
  user?: number;
  usersTo?: string;
}

interface UserResult extends UserSummary {
  missing: Gap[];
  /** Where its data is: in a file of its own, or from this byte of the output on. */
  file: string | null;
  outputOffset: number | null;
}

export function usersFlags(): Option[] {
  return [
    userFlag("on a shared channel, take this user's data alone, as it comes"),
    pathFlag('--users-to <folder>', "write each user's data to user-N.bin there, as it comes"),
  ];
}

function describeUser({ user, bytes, messages, packets, complete, file, outputOffset }: UserResult): string {
  const range =
    outputOffset !== null &&
    bytes > 0 &&
    `bytes ${outputOffset} to ${outputOffset + bytes - 1} of the output`;
  const notes = [
    `${counted(bytes, 'byte')} in ${counted(messages, 'message')}, from ${counted(packets, 'packet')}`,
    complete ? 'whole' : 'incomplete',
    file === null ? range : `in ${quote(file)}`,
  ];
  return `User ${user}: ${notes.filter(Boolean).join('; ')}.`;
}

export class UserDelivery {
  private readonly receiver: UserReceiver;
  /**
   * What has not been written. If several users share the output, their data waits for the end, so that each one's lies in
   * one piece. It is some 100,000 times smaller than the samples that brought it.
   */
  private readonly waiting = new Map<number, Uint8Array[]>();
  private readonly missing = new Map<number, Gap[]>();
  /** The wanted users who are in the middle of a transfer. */
  private readonly sending = new Set<number>();
  private readonly offsets = new Map<number, number>();

  constructor(
    private readonly flags: UsersFlags,
    private readonly delivery: Delivery,
    private readonly files: UserFiles | undefined,
    samplesPerChip: number,
  ) {
    const listener = {
      onUser: (user: number) => this.greet(user),
      onMessage: (user: number, { payload, last }: ReceivedFrame) => {
        this.waiting.get(user)?.push(payload);
        if (last) this.sending.delete(user);
        else if (this.wants(user)) this.sending.add(user);
      },
      onGap: (user: number, gap: Gap) => {
        const gaps = this.missing.get(user) ?? [];
        if (gaps.length < LISTED_GAPS) gaps.push(gap);
        if (this.wants(user)) say(`User ${user}: ${describeGap(gap, 'message')}`);
      },
    };
    this.receiver = new UserReceiver(listener, samplesPerChip);
  }

  /** Whether every wanted user that was heard has ended a transfer. */
  get hasEnded(): boolean {
    return this.waiting.size > 0 && this.sending.size === 0;
  }

  /** Of the users that are wanted. */
  get bytes(): number {
    return this.wanted.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  get unclaimedMessages(): number {
    return this.receiver.unclaimedMessages;
  }

  get unsupportedPackets(): number {
    return this.receiver.unsupportedPackets;
  }

  get results(): UserResult[] {
    return this.receiver.summaries.map((summary) => {
      const { user } = summary;
      const file = this.files && this.wants(user) ? this.files.pathOf(user) : null;
      return {
        ...summary,
        missing: this.missing.get(user) ?? [],
        file,
        outputOffset: this.offsets.get(user) ?? null,
      };
    });
  }

  /** Whether all that is wanted of the users has arrived. */
  get isComplete(): boolean {
    const { wanted } = this;
    const isAnyLost =
      this.flags.user === undefined
        ? this.unsupportedPackets + this.unclaimedMessages > 0
        : wanted.length === 0;
    return !isAnyLost && wanted.every(({ complete }) => complete);
  }

  accept(frame: ReceivedFrame): void {
    this.receiver.accept(frame);
  }

  async flush(): Promise<void> {
    if (this.files || this.flags.user !== undefined) await this.write();
  }

  /** Call it after all other data has been given to the output. */
  async end(): Promise<void> {
    this.receiver.end();
    await this.write();
  }

  describe(): string[] {
    const { results, flags, unclaimedMessages } = this;
    const older = this.files?.untouched ?? [];
    const isAbsent = flags.user !== undefined && !this.waiting.has(flags.user);
    return [
      ...results.map(describeUser),
      isAbsent && `User ${flags.user} was not heard.`,
      unclaimedMessages > 0 &&
        `Of ${counted(unclaimedMessages, 'message')}, only headers came, which name no user.`,
      older.length > 0 &&
        `Left from an earlier run: ${counted(older.length, 'file')}, such as ${quote(older[0])}.`,
    ].filter((line) => line !== false);
  }

  private get wanted(): UserSummary[] {
    return this.receiver.summaries.filter(({ user }) => this.wants(user));
  }

  private wants(user: number): boolean {
    return (this.flags.user ?? user) === user;
  }

  private greet(user: number): void {
    const isFirst = this.missing.size === 0;
    this.missing.set(user, []);
    if (this.wants(user)) {
      // The empty piece begins the user's file, so that it cannot keep an earlier run's data.
      this.waiting.set(user, this.files ? [new Uint8Array(0)] : []);
      this.sending.add(user);
    }
    const waits = isFirst && !this.files && this.flags.user === undefined;
    const hint = " Users' data is written at the end; --user or --users-to gives it as it comes.";
    say(`User ${user} is sending.${waits ? hint : ''}`);
  }

  private async write(): Promise<void> {
    const due = [...this.waiting].filter(([, payloads]) => payloads.length > 0).sort(([a], [b]) => a - b);
    for (const [user, payloads] of due) {
      const bytes = Buffer.concat(payloads.splice(0));
      if (this.files) await this.files.write(user, bytes);
      else {
        if (!this.offsets.has(user)) this.offsets.set(user, this.delivery.bytes);
        this.delivery.addPayload(bytes);
      }
    }
  }
}

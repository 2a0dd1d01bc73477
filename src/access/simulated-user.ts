// One sender of a trial: its data, its path, and when its packets leave.
import { fromDb } from '../dsp/decibels.js';
import type { Random } from '../dsp/random.js';
import type { TransmitSettings } from '../modem/options.js';
import type { ReceivedFrame } from '../modem/receiver/received-frame.js';
import type { Departure, Station } from './shared-air.js';
import { CLOCK_PPM, type Timetable } from './timetable.js';
import { UserBursts } from './user-bursts.js';

/** In cycles a chip: what a crystal 14 ppm off gives at 915 MHz and 250 kchip/s. */
export const LARGEST_CFO = 0.05;
/** Users who share a clock still differ by their paths. A slot has a word of silence for that. */
const ALIGNED_CHIPS = 128;

export interface TrialSettings {
  timetable: Timetable;
  link: TransmitSettings;
  /** `aloha` sends the same packets in aligned slots that are drawn anew for each message. */
  scheme: 'sequences' | 'aloha';
  sending: number;
  /** From each user. */
  messages: number;
  /** Of the weakest user, with the energy of all of a message's packets counted against its data. */
  ebn0Db: number;
  /** The others are up to this much stronger. */
  spreadDb: number;
  seed: number;
}

export interface MessageOutcome {
  user: number;
  sequence: number;
  /** Its packets that overlapped another user's in time. */
  collisions: number;
  /** Its packets that passed their check, collided or not. */
  packetsReceived: number;
  /** Whether the receiver gave it, byte for byte, as this user's. */
  delivered: boolean;
}

export interface Flight {
  start: number;
  end: number;
  message: MessageOutcome;
}

/** Ascending, and all different. */
export function drawSome(random: Random, count: number, among: number): number[] {
  const drawn = new Set<number>();
  while (drawn.size < count) drawn.add(Math.floor(random.between(0, among)));
  return [...drawn].sort((a, b) => a - b);
}

export class SimulatedUser {
  readonly outcomes: MessageOutcome[];
  readonly station: Station;
  private readonly data: Uint8Array;

  constructor(
    readonly user: number,
    private readonly settings: TrialSettings,
    private readonly random: Random,
    isWeakest: boolean,
    private readonly flights: Flight[],
  ) {
    const { timetable, link, scheme, messages, spreadDb } = settings;
    const isAligned = scheme === 'aloha' || timetable.plan.alignment === 'slot';
    const { slotChips } = timetable;
    const delaySlots = random.between(0, timetable.plan.sequences.length);
    const delayChips = isAligned
      ? Math.floor(delaySlots) * slotChips + random.between(0, ALIGNED_CHIPS)
      : delaySlots * slotChips;
    const clockPpm = isAligned ? 0 : Math.min(CLOCK_PPM, timetable.clockPpm ?? 0) * random.between(-1, 1);
    this.data = random.bytes(messages * timetable.messageBytes);
    this.outcomes = Array.from({ length: messages }, (_, sequence) => ({
      user,
      sequence,
      collisions: 0,
      packetsReceived: 0,
      delivered: false,
    }));
    this.station = {
      path: {
        samplesPerChip: link.samplesPerChip,
        amplitude: isWeakest ? 1 : Math.sqrt(fromDb(random.between(0, spreadDb))),
        phaseRadians: random.between(0, 2 * Math.PI),
        delayChips: random.between(0, 1),
        cfo: random.between(-LARGEST_CFO, LARGEST_CFO),
        clockPpm,
      },
      departures: this.departures(delayChips * link.samplesPerChip, 1 + clockPpm * 1e-6),
    };
  }

  compare({ sequence, payload }: ReceivedFrame): void {
    const { messageBytes } = this.settings.timetable;
    const sent = this.data.subarray(sequence * messageBytes, (sequence + 1) * messageBytes);
    const isSame = payload.length === sent.length && payload.every((byte, at) => byte === sent[at]);
    if (isSame) this.outcomes[sequence].delivered = true;
  }

  private *departures(delay: number, clockRate: number): Generator<Departure, void> {
    const { timetable, link, scheme } = this.settings;
    const { length, weight } = timetable.plan.sequences;
    const bursts = new UserBursts(this.user, timetable, link);
    bursts.write(this.data);
    bursts.end();
    let drawn: number[] = [];
    let sample = 0;
    for (let count = 0, burst = bursts.next(); burst; count++, burst = bursts.next()) {
      const { sequence } = burst.frame.contents;
      if (scheme === 'aloha') {
        if (count % weight === 0) drawn = drawSome(this.random, weight, length);
        sample = (sequence * length + drawn[count % weight]) * timetable.slotChips * link.samplesPerChip;
      }
      const start = delay + sample / clockRate;
      this.flights.push({ start, end: start + burst.samples / clockRate, message: this.outcomes[sequence] });
      yield { start, burst };
      sample += burst.samples + burst.gapSamples;
    }
  }
}

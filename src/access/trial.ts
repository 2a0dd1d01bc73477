// One run of several users through the real transmitter, a shared channel and the real receiver.

import { Random } from '../dsp/random.js';
import { noisePowerFor, PowerMeter } from '../measure/power.js';
import { samplesOf } from '../modem/bursts.js';
import { linkPartOf } from '../modem/options.js';
import type { ReceivedFrame } from '../modem/receiver/received-frame.js';
import { Receiver } from '../modem/receiver/receiver.js';
import { packetIn } from './packet.js';
import { mix } from './shared-air.js';
import {
  drawSome,
  type Flight,
  type MessageOutcome,
  SimulatedUser,
  type TrialSettings,
} from './simulated-user.js';
import { UserBursts } from './user-bursts.js';
import { UserReceiver } from './user-receiver.js';

function countCollisions(flights: Flight[]): void {
  let latestEnd = Number.NEGATIVE_INFINITY;
  for (const [i, { start, end, message }] of flights.sort((a, b) => a.start - b.start).entries()) {
    if (start < latestEnd || end > flights[i + 1]?.start) message.collisions++;
    latestEnd = Math.max(latestEnd, end);
  }
}

function noisePowerOf({ timetable, link, ebn0Db }: TrialSettings): number {
  const bursts = new UserBursts(0, timetable, link);
  bursts.end();
  const meter = new PowerMeter();
  for (let burst = bursts.next(); burst; burst = bursts.next()) meter.add(samplesOf(burst));
  return noisePowerFor(ebn0Db, meter.energy, timetable.messageBytes);
}

/** At most this many, as each user starts within the first period. */
export function samplesInTrial({ timetable, link, messages }: Omit<TrialSettings, 'scheme'>): number {
  return (messages + 1) * timetable.plan.sequences.length * timetable.slotChips * link.samplesPerChip;
}

/** Yields the size of each block of samples that it has run. The receiver gets the link's options and the samples, no more. */
export function* runTrial(settings: TrialSettings): Generator<number, MessageOutcome[]> {
  const { timetable, link, sending, seed } = settings;
  const random = new Random(seed);
  const flights: Flight[] = [];
  const users = new Map(
    drawSome(random, sending, timetable.plan.users).map((user, i) => [
      user,
      new SimulatedUser(user, settings, new Random(random.uint32()), i === 0, flights),
    ]),
  );
  const receiver = new Receiver(linkPartOf(link));
  const sorter = new UserReceiver(
    { onMessage: (user, message) => users.get(user)?.compare(message) },
    link.samplesPerChip,
  );
  const take = (frames: ReceivedFrame[]): void => {
    for (const frame of frames) {
      sorter.accept(frame);
      const packet = frame.packet ? packetIn(frame.payload) : undefined;
      const outcome = packet && users.get(packet.user)?.outcomes[frame.sequence];
      if (outcome) outcome.packetsReceived++;
    }
  };
  const stations = [...users.values()].map(({ station }) => station);
  for (const block of mix(stations, noisePowerOf(settings), random.uint32())) {
    take(receiver.push(block));
    yield block.length / 2;
  }
  take(receiver.flush());
  sorter.end();
  countCollisions(flights);
  return [...users.values()].flatMap(({ outcomes }) => outcomes);
}

// What `tx` and `access` need to know of a shared channel.
import type { Option } from 'commander';
import { MOST_USERS } from '../access/packet.js';
import type { Sharing, Timetable } from '../access/timetable.js';
import { oneOf, parseDecimal, wholeNumberFrom } from '../options.js';
import { flag } from './flags.js';
import { counted, grouped } from './numbers.js';

/** A period has many slots, so short packets keep it short. */
export const PACKET_BYTES = 64;

export type SharingFlags = Partial<Sharing>;

export function userFlag(help: string): Option {
  return flag('--user <n>', help, wholeNumberFrom(0, MOST_USERS - 1), parseDecimal);
}

export function usersFlag(usage: string, help: string): Option {
  return flag(usage, help, wholeNumberFrom(1, MOST_USERS), parseDecimal);
}

export function sharingFlags(defaultUsers: number, defaultActive: string): Option[] {
  return [
    usersFlag('--users <n>', `how many users the channel has (default ${defaultUsers})`),
    usersFlag('--active <n>', `how many may send at once, and lose nothing (default ${defaultActive})`),
    flag(
      '--alignment <kind>',
      'none, or slot if all users start their slots together (default none)',
      oneOf(['none', 'slot']),
    ),
  ];
}

export function describeTimetable({ plan, slotChips, messageBytes, clockPpm }: Timetable): string[] {
  const { sequences, users, active, cleanPackets } = plan;
  const timing =
    clockPpm === null
      ? 'whose slots start together'
      : `at any delays, with clocks within ${grouped(clockPpm)} ppm`;
  return [
    `A message of ${counted(messageBytes, 'byte')} takes ${sequences.weight} of ${grouped(sequences.length)} slots of ${grouped(slotChips)} chips, and any ${cleanPackets} of its packets give it.`,
    `That many never collide with up to ${active} of ${counted(users, 'user')} sending, ${timing}.`,
  ];
}

export function timetableJson({ plan, slotChips, messageBytes, clockPpm }: Timetable): object {
  const { sequences, users, active, alignment, cleanPackets } = plan;
  const { construction, p, n, k, length, weight } = sequences;
  return {
    users,
    active,
    alignment,
    construction,
    p,
    n,
    k,
    length,
    weight,
    cleanPackets,
    slotChips,
    messageBytes,
    clockPpm,
  };
}

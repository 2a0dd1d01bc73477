// `tx` as one user of a shared channel.
import type { Option } from 'commander';
import { type Timetable, timetableFor } from '../access/timetable.js';
import { checkUser, UserBursts } from '../access/user-bursts.js';
import { InputError } from '../errors.js';
import type { SignalInfo } from '../files/recording.js';
import type { TransmitSettings } from '../modem/options.js';
import type { TransmitFlags } from './flags.js';
import { transmitOptionsOf } from './link-settings.js';
import { PACKET_BYTES, type SharingFlags, sharingFlags, userFlag } from './sharing-flags.js';

const DEFAULT_USERS = 16;
const DEFAULT_ACTIVE = 3;

export interface UserFlags extends TransmitFlags, SharingFlags {
  user?: number;
}

export function userFlags(): Option[] {
  return [
    userFlag(
      `share the channel: send in the slots of this user, from 0; frames then default to ${PACKET_BYTES} bytes`,
    ),
    ...sharingFlags(DEFAULT_USERS, String(DEFAULT_ACTIVE)),
  ];
}

function timetableOf(
  flags: UserFlags,
  known: SignalInfo,
): { timetable: Timetable; options: TransmitSettings } {
  const { users = DEFAULT_USERS, active = Math.min(users, DEFAULT_ACTIVE), alignment = 'none' } = flags;
  const options = transmitOptionsOf({ ...flags, frameBytes: flags.frameBytes ?? PACKET_BYTES }, known);
  return { timetable: timetableFor({ users, active, alignment }, options), options };
}

/** Call it before anything is opened. */
export function checkUserFlags(flags: UserFlags): void {
  const { user, code, outer, frameBytes } = flags;
  if (user === undefined) {
    const stray = (['users', 'active', 'alignment'] as const).find((name) => flags[name] !== undefined);
    if (stray) throw new InputError(`--${stray} needs --user, the number of this sender`);
    return;
  }
  if (flags.gap !== undefined)
    throw new InputError("--gap cannot go with --user: the user's slots set the gaps");
  const { users, active, alignment } = flags;
  checkUser(
    user,
    timetableOf({ users, active, alignment, code, outer, frameBytes }, {}).timetable.plan.users,
  );
}

/** Undefined without --user. */
export function userSenderOf(
  flags: UserFlags,
  known: SignalInfo,
): { timetable: Timetable; bursts: UserBursts } | undefined {
  if (flags.user === undefined) return undefined;
  const { timetable, options } = timetableOf(flags, known);
  return { timetable, bursts: new UserBursts(flags.user, timetable, options) };
}

// What `access` measures: trials of protocol sequences, and the same load on slotted ALOHA.
import { ascending } from '../dsp/arrays.js';
import { drawOf } from '../dsp/random.js';
import { InputError, refuseAbove } from '../errors.js';
import { alohaMessageLoss, alohaPacketLoss } from './aloha.js';
import type { MessageOutcome, TrialSettings } from './simulated-user.js';
import { runTrial, samplesInTrial } from './trial.js';

/** Some ten minutes' work. */
const MOST_SAMPLES = 2e10;
/** Each has a transmitter and a channel of its own in memory. */
const MOST_SENDING = 256;
const MOST_LOADS = 8;

export interface StudySettings extends Omit<TrialSettings, 'scheme'> {
  /** Each has its own users, delays and noise. */
  trials: number;
  compares: boolean;
}

export interface Tally {
  /** Messages. */
  sent: number;
  delivered: number;
  packetsSent: number;
  /** Packets that overlapped another user's in time. */
  collisions: number;
  packetsReceived: number;
  /** In the message that fared worst. */
  leastCleanPackets: number;
}

export interface LoadPoint {
  sending: number;
  sequences: Tally;
  aloha: Tally & { packetLossTheory: number; messageLossTheory: number };
}

export interface StudyResult extends Tally {
  perUser: (Tally & { user: number })[];
  /** Empty unless asked for. */
  comparison: LoadPoint[];
}

/** From one user to all, with the most that the guarantee covers among them. */
function loadsOf({ timetable: { plan }, compares }: StudySettings): number[] {
  if (!compares) return [];
  const steps = Array.from({ length: MOST_LOADS }, (_, i) => Math.ceil(((i + 1) * plan.users) / MOST_LOADS));
  return ascending([1, plan.active, ...steps]);
}

/** An upper bound. */
export function samplesInStudy(settings: StudySettings): number {
  const padded = samplesInTrial({ ...settings, messages: settings.messages + 2 });
  return settings.trials * (samplesInTrial(settings) + 2 * loadsOf(settings).length * padded);
}

export function checkStudy(settings: StudySettings): void {
  const { sending, timetable, compares } = settings;
  const { users } = timetable.plan;
  if (sending > users) throw new InputError(`${sending} users cannot send when there are only ${users}`);
  refuseAbove(MOST_SENDING, compares ? users : sending, 'the simulation', 'users who send');
  refuseAbove(MOST_SAMPLES, samplesInStudy(settings), 'the simulation', 'samples');
}

function tallyOf(outcomes: readonly MessageOutcome[], weight: number): Tally {
  const total = (count: (outcome: MessageOutcome) => number): number =>
    outcomes.reduce((sum, outcome) => sum + count(outcome), 0);
  return {
    sent: outcomes.length,
    delivered: total(({ delivered }) => Number(delivered)),
    packetsSent: outcomes.length * weight,
    collisions: total(({ collisions }) => collisions),
    packetsReceived: total(({ packetsReceived }) => packetsReceived),
    leastCleanPackets: outcomes.reduce(
      (least, { collisions }) => Math.min(least, weight - collisions),
      weight,
    ),
  };
}

function* runTrials(
  settings: StudySettings,
  scheme: TrialSettings['scheme'],
): Generator<number, MessageOutcome[]> {
  const outcomes: MessageOutcome[][] = [];
  for (let trial = 0; trial < settings.trials; trial++) {
    outcomes.push(yield* runTrial({ ...settings, scheme, seed: drawOf(settings.seed, trial) }));
  }
  return outcomes.flat();
}

/** A user's first and last message may find the others silent, so two more are sent and not counted. */
function* underFullLoad(settings: StudySettings, scheme: TrialSettings['scheme']): Generator<number, Tally> {
  const { messages, timetable } = settings;
  const outcomes = yield* runTrials({ ...settings, messages: messages + 2 }, scheme);
  const counted = outcomes.filter(({ sequence }) => sequence >= 1 && sequence <= messages);
  return tallyOf(counted, timetable.plan.sequences.weight);
}

/** Yields the size of each block of samples that it has run. */
export function* runStudy(settings: StudySettings): Generator<number, StudyResult> {
  const { plan } = settings.timetable;
  const { weight } = plan.sequences;
  const outcomes = yield* runTrials(settings, 'sequences');
  const perUser = ascending(outcomes.map(({ user }) => user)).map((user) => ({
    user,
    ...tallyOf(
      outcomes.filter((outcome) => outcome.user === user),
      weight,
    ),
  }));
  const comparison: LoadPoint[] = [];
  for (const sending of loadsOf(settings)) {
    const loaded = { ...settings, sending, seed: drawOf(~settings.seed, sending) };
    comparison.push({
      sending,
      sequences: yield* underFullLoad(loaded, 'sequences'),
      aloha: {
        ...(yield* underFullLoad(loaded, 'aloha')),
        packetLossTheory: alohaPacketLoss(plan, sending),
        messageLossTheory: alohaMessageLoss(plan, sending),
      },
    });
  }
  return { ...tallyOf(outcomes, weight), perUser, comparison };
}

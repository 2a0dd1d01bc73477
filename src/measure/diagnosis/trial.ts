// The receiver itself is the judge of a guess. What it reads here is counted, and never delivered.
import { blocksOf } from '../../dsp/samples.js';
import { InputError } from '../../errors.js';
import type { LinkSettings } from '../../modem/options.js';
import type { ReceiverProbe } from '../../modem/receiver/probe.js';
import type { ReceivedFrame } from '../../modem/receiver/received-frame.js';
import { attachProbe, Receiver } from '../../modem/receiver/receiver.js';

/** Work that pauses often, so that its caller can end it. */
export type Steps<Result> = Generator<undefined, Result, void>;

const BLOCKS_A_STEP = 16;
/** After this many failures, a trial has shown what it can. */
const MOST_FAILURES = 3;

export interface Outcome {
  decodes: boolean;
  /** The first frame whose header was read. */
  first?: ReceivedFrame;
}

function receiverFor(link: LinkSettings): Receiver | undefined {
  try {
    return new Receiver(link);
  } catch (error) {
    // A guess may put the signal where none can lie.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function* tryLink(samples: Float32Array, link: LinkSettings, probe?: ReceiverProbe): Steps<Outcome> {
  const receiver = receiverFor(link);
  if (!receiver) return { decodes: false };
  if (probe) attachProbe(receiver, probe);
  const frames: ReceivedFrame[] = [];
  const isSettled = (): boolean =>
    frames.some(({ ok }) => ok) || frames.length + receiver.counts.unreadableHeaders >= MOST_FAILURES;
  let blocks = 0;
  for (const block of blocksOf(samples)) {
    frames.push(...receiver.push(block));
    if (isSettled()) break;
    if (++blocks % BLOCKS_A_STEP === 0) yield;
  }
  if (!isSettled()) frames.push(...receiver.flush());
  yield;
  return { decodes: frames.some(({ ok }) => ok), first: frames[0] };
}

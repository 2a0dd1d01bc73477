// Error rates against attenuation, while the sender just runs.
import type { FrameShape } from '../../modem/body.js';
import type { BerPoint, Listener } from './listener.js';
import type { Stepper } from './stepper.js';

/** A step starts anywhere in a period, and its last frame takes a while to come through the receiver. */
const SPARE_PERIODS = 4;

/** What is known of a sender in this same process, for when none of it arrives. */
export interface OwnSender {
  shape: FrameShape;
  periodSamples: number;
  /** How long to wait for its first frames. */
  startSamples: number;
}

export interface StepPlan {
  framesPerStep: number;
  settleMs: number;
  ownSender?: OwnSender;
  onSearch(attenuationDb: number): void;
  onStep(attenuationDb: number): void;
}

/** Yields a point a step. It ends early with the input or the sender's run, on the part of a step that it has. */
export async function* measureSteps(
  listener: Listener,
  stepper: Stepper,
  { framesPerStep, settleMs, ownSender, onSearch, onStep }: StepPlan,
): AsyncGenerator<BerPoint> {
  const { meter } = listener;
  const { counter } = meter;
  // Steps are timed in frame periods, so the period is learnt first, where the signal is strongest.
  const leastDb = Math.min(...stepper.stepsDb);
  await stepper.set(leastDb);
  onSearch(leastDb);
  const searchEnd = ownSender?.startSamples ?? Number.POSITIVE_INFINITY;
  listener.openPoint(0);
  if (!(await listener.listenUntil((now) => counter.run?.hasPeriod === true || now > searchEnd))) return;

  let periodSamples = ownSender?.periodSamples ?? 0;
  for (const attenuationDb of stepper.stepsDb) {
    if (counter.isRunOver(meter.samples)) return;
    if (counter.run?.hasPeriod) periodSamples = counter.run.period;
    await stepper.set(attenuationDb);
    onStep(attenuationDb);
    if (!(await listener.catchUp(settleMs))) return;
    listener.openPoint(framesPerStep);
    const end = meter.samples + (framesPerStep + SPARE_PERIODS) * periodSamples;
    // The counter cannot time a run of which it has not heard two frames.
    const isUnheard = (now: number): boolean => !counter.run?.hasPeriod && now > end;
    await listener.listenUntil((now) => counter.isFull(now) || counter.isRunOver(now) || isUnheard(now));
    const point = listener.closePoint(isUnheard(meter.samples) ? { shape: ownSender?.shape } : undefined);
    await stepper.confirm(attenuationDb);
    if (point.frames) yield { attenuationDb, ...point };
    if (listener.hasEnded) return;
  }
}

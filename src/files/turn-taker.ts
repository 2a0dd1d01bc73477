import { setImmediate } from 'node:timers/promises';

const TURN_MS = 4;

/** Signals, timers and sockets are not heard while work runs without a pause, but each pause takes time. */
export class TurnTaker {
  private lastMs = Number.NEGATIVE_INFINITY;

  /** Lets the event loop turn, unless it did a moment ago. */
  async giveWay(): Promise<void> {
    if (performance.now() - this.lastMs < TURN_MS) return;
    await setImmediate();
    this.lastMs = performance.now();
  }
}

// Loopback through a device that sends and receives at once.
import { setTimeout } from 'node:timers/promises';
import { type DeliveryWatcher, Ledger } from '../measure/ledger.js';
import { channelFor, type LoopbackReport, type LoopbackSettings } from '../measure/loopback.js';
import { MeteredBursts } from '../measure/metered-bursts.js';
import type { Burst } from '../modem/bursts.js';
import { linkPartOf } from '../modem/options.js';
import { Receiver } from '../modem/receiver/receiver.js';
import type { Transceiver } from './radio.js';
import { type BurstMaker, type ByteSource, Sender } from './sender.js';

/** How long to wait for the first samples before sending, and for a last frame that does not come. */
const START_MS = 500;
const TAIL_MS = 2000;
const TAIL_STEP_MS = 20;

export interface RoundTripWatcher extends DeliveryWatcher {
  /** Awaited after each block of received samples. */
  onBlock(bytesSent: number): Promise<void>;
}

export class RoundTrip {
  private readonly bursts: MeteredBursts;
  private readonly receiver: Receiver;
  private readonly ledger: Ledger;
  private readonly sender: Sender;
  private readonly firstSamples = new AbortController();
  private readonly lastFrame = new AbortController();
  private isDelivering = false;

  constructor(
    private readonly device: Transceiver,
    private readonly settings: LoopbackSettings,
    private readonly watcher: RoundTripWatcher,
  ) {
    const { samplesPerChip } = device.source.info;
    this.receiver = new Receiver({ ...linkPartOf(settings), samplesPerChip });
    this.bursts = new MeteredBursts(settings);
    this.ledger = new Ledger(watcher);
    const recorded: BurstMaker = {
      write: (bytes) => this.bursts.write(bytes),
      end: () => this.bursts.end(),
      next: () => this.nextBurst(),
    };
    this.sender = new Sender(device.sink, recorded, () => {});
  }

  /** Closes the sink. Undefined if `stop` came before the end. */
  async run(input: ByteSource, stop: AbortSignal): Promise<LoopbackReport | undefined> {
    // Whichever direction ends first, by a failure or not, ends the other.
    const over = new AbortController();
    const either = AbortSignal.any([stop, over.signal]);
    const outcomes = await Promise.allSettled(
      [this.listen(either), this.send(input, either)].map((work) => work.finally(() => over.abort())),
    );
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    if (stop.aborted) return undefined;
    this.ledger.received(this.receiver.flush());
    return { ...this.ledger.close(this.receiver.counts), ...this.bursts.report };
  }

  private nextBurst(): Burst | undefined {
    const burst = this.bursts.next();
    if (!burst) return undefined;
    const { sequence, payload } = burst.frame.contents;
    if (sequence === 0) {
      const { samplesPerChip = 2 } = this.device.source.info;
      const unitEnergy = (burst.samples / this.settings.samplesPerChip) * samplesPerChip;
      this.device.setChannel?.(channelFor({ ...this.settings, samplesPerChip }, burst, unitEnergy));
    }
    this.ledger.sent(payload);
    return burst;
  }

  private async send(input: ByteSource, stop: AbortSignal): Promise<void> {
    const waitFor = (event: AbortSignal, limitMs: number): Promise<void> =>
      setTimeout(limitMs, undefined, { signal: AbortSignal.any([event, stop]) }).catch(() => {});
    await waitFor(this.firstSamples.signal, START_MS);
    await this.sender.run(input, stop);
    // While a slow output holds the receiver up, the last frame may be waiting among its samples.
    for (let leftMs = TAIL_MS; leftMs > 0 && !stop.aborted && !this.lastFrame.signal.aborted; ) {
      await waitFor(this.lastFrame.signal, TAIL_STEP_MS);
      if (!this.isDelivering) leftMs -= TAIL_STEP_MS;
    }
  }

  private async listen(stop: AbortSignal): Promise<void> {
    for await (const block of this.device.source.blocks(stop)) {
      this.firstSamples.abort();
      const frames = this.receiver.push(block);
      this.ledger.received(frames);
      if (frames.some((frame) => frame.last)) this.lastFrame.abort();
      this.isDelivering = true;
      await this.watcher.onBlock(this.sender.bytes);
      this.isDelivering = false;
    }
  }
}

import { setTimeout } from 'node:timers/promises';
import { DeviceError } from '../../errors.js';
import { patternBursts } from '../../measure/ber/pattern.js';
import { frameChips } from '../../measure/ber/run.js';
import { channelFor, type LoopbackSettings } from '../../measure/loopback.js';
import { shapeOf } from '../../modem/body.js';
import type { Burst } from '../../modem/bursts.js';
import type { Transceiver } from '../radio.js';
import { Sender } from '../sender.js';
import type { OwnSender } from './steps.js';

/** How long to wait for the first samples before sending, and for frames that are on their way. */
const START_MS = 500;
const TRANSIT_MS = 2000;
const START_PERIODS = 4;

/** Sends the pattern from the device that also listens. */
export class OwnSignal {
  readonly timing: OwnSender;
  failure: DeviceError | undefined;
  private readonly over = new AbortController();
  /** Aborted once nothing more can arrive. */
  readonly ended = this.over.signal;
  private readonly listening = new AbortController();
  private readonly work: Promise<void>;

  constructor(device: Transceiver, settings: LoopbackSettings, count: number, stop: AbortSignal) {
    const { samplesPerChip = 2, sampleRateHz = 0 } = device.source.info;
    const shape = shapeOf(settings.code, settings.outer, settings.frameBytes);
    const periodSamples = (frameChips(shape) + settings.gapChips) * samplesPerChip;
    const startSamples = (sampleRateHz * TRANSIT_MS) / 1000 + START_PERIODS * periodSamples;
    this.timing = { shape, periodSamples, startSamples };

    const first = patternBursts(settings, count).next() as Burst;
    const unitEnergy = (first.samples / settings.samplesPerChip) * samplesPerChip;
    device.setChannel?.(channelFor({ ...settings, samplesPerChip }, first, unitEnergy));
    const sender = new Sender(device.sink, patternBursts(settings, count), () => {});
    this.work = this.send(sender, AbortSignal.any([stop, this.ended])).finally(() => this.over.abort());
    // `close` reports it.
    this.work.catch(() => {});
  }

  /** Tells it that samples are coming in. */
  start(): void {
    this.listening.abort();
  }

  /** Silences the device. */
  close(): Promise<void> {
    this.over.abort();
    return this.work;
  }

  private async send(sender: Sender, stop: AbortSignal): Promise<void> {
    const wait = (limitMs: number, signal: AbortSignal): Promise<void> =>
      setTimeout(limitMs, undefined, { signal }).catch(() => {});
    try {
      await wait(START_MS, AbortSignal.any([stop, this.listening.signal]));
      await sender.run(() => [], stop);
      await wait(TRANSIT_MS, stop);
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
      this.failure = error;
    }
  }
}

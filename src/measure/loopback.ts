import { CHANNEL_FIELDS, type ChannelOptions, type Echo } from '../channel/channel.js';
import { joinArrays } from '../dsp/arrays.js';
import { Random } from '../dsp/random.js';
import { isReal, type SampleFormat, sampleFormatSchema } from '../dsp/sample-layout.js';
import { BLOCK_SAMPLES } from '../dsp/samples.js';
import type { Burst } from '../modem/bursts.js';
import { REAL_SAMPLES_PER_CHIP } from '../modem/carrier.js';
import { linkPartOf, TRANSMIT_FIELDS, type TransmitOptions } from '../modem/options.js';
import { Receiver } from '../modem/receiver/receiver.js';
import { numberFrom, parseOptions, type Settings } from '../options.js';
import {
  AMPLIFIED_SAMPLES_PER_CHIP,
  checkDrive,
  DRIVE_FIELDS,
  type DriveOptions,
  driveBurst,
} from './amplifier/drive.js';
import { blocksOfBurst } from './amplitude.js';
import { type DeliveryReport, type DeliveryWatcher, Ledger } from './ledger.js';
import { MeteredBursts, type PeakReport } from './metered-bursts.js';
import { noisePowerFor } from './power.js';
import { analyticOf, SimulatedPath } from './simulated-path.js';

export interface LoopbackOptions extends TransmitOptions, DriveOptions {
  /**
   * Of the first frame, with all its energy counted, after any amplifier; later frames meet the same noise.
   * Default: no noise.
   */
  ebn0Db?: number;
  /** The carrier offset, in cycles a chip. */
  cfo?: number;
  /** How fast the sender's clock runs, in parts per million. */
  clockPpm?: number;
  /** Default: from the seed, between 100 and 1,100. */
  delayChips?: number;
  echoes?: Echo[];
  /**
   * The sent samples are rounded to this format before the channel. Default `'cf32'`. A real format implies
   * `real`, and with that `samplesPerChip` defaults to 4.
   */
  format?: SampleFormat;
  /** Chooses the noise, the carrier's phase and the delay. Default 1. */
  seed?: number;
}

export interface LoopbackReport extends DeliveryReport, PeakReport {}

export const LOOPBACK_FIELDS = {
  ...TRANSMIT_FIELDS,
  ...DRIVE_FIELDS,
  ebn0Db: numberFrom(-50, 200).optional(),
  cfo: CHANNEL_FIELDS.cfo,
  clockPpm: CHANNEL_FIELDS.clockPpm,
  delayChips: CHANNEL_FIELDS.delayChips.unwrap().optional(),
  echoes: CHANNEL_FIELDS.echoes,
  format: sampleFormatSchema.default('cf32'),
  seed: CHANNEL_FIELDS.seed,
};

export type LoopbackSettings = Settings<typeof LOOPBACK_FIELDS>;

/** The channel of a loopback. Its noise is set from the first burst, whose Σ|x|² is `energy`. */
export function channelFor(settings: LoopbackSettings, first: Burst, energy: number): ChannelOptions {
  const { samplesPerChip, ebn0Db, cfo, clockPpm, echoes, seed, delayChips } = settings;
  const random = new Random(seed);
  // An empty frame has no Eb; it meets the noise that a frame of 64 bytes with its energy would.
  const payloadBytes = first.frame.contents.payload.length || 64;
  return {
    samplesPerChip,
    cfo,
    clockPpm,
    echoes,
    seed: random.uint32(),
    phaseRadians: random.between(0, 2 * Math.PI),
    delayChips: delayChips ?? random.between(100, 1100),
    noisePower: ebn0Db === undefined ? 0 : noisePowerFor(ebn0Db, energy, payloadBytes),
  };
}

/** Transmitter, channel and receiver in a row. The receiver gets the link's options and the samples, no more. */
export class Loopback {
  private readonly settings: LoopbackSettings;
  private readonly bursts: MeteredBursts;
  private readonly receiver: Receiver;
  private readonly ledger: Ledger;
  private readonly scratch = new Float32Array(2 * BLOCK_SAMPLES);
  private path: SimulatedPath | undefined;

  constructor(options: LoopbackOptions, watcher: DeliveryWatcher) {
    const settings = parseOptions(LOOPBACK_FIELDS, options);
    checkDrive(settings);
    settings.real ||= isReal(settings.format);
    if (settings.real) settings.samplesPerChip = options.samplesPerChip ?? REAL_SAMPLES_PER_CHIP;
    if (settings.amplifier) settings.samplesPerChip = options.samplesPerChip ?? AMPLIFIED_SAMPLES_PER_CHIP;
    this.settings = settings;
    this.bursts = new MeteredBursts(analyticOf(settings));
    this.receiver = new Receiver(linkPartOf(settings));
    this.ledger = new Ledger(watcher);
  }

  write(bytes: Uint8Array): void {
    this.bursts.write(bytes);
  }

  end(): void {
    this.bursts.end();
  }

  /** Sends what has been written. After each block of samples it pauses, and yields the bytes sent so far. */
  *send(): Generator<number> {
    for (let burst = this.bursts.next(); burst; burst = this.bursts.next()) {
      this.path ??= this.openPath(burst);
      const bytesSent = this.ledger.sent(burst.frame.contents.payload);
      for (const block of blocksOfBurst(burst, this.scratch)) {
        this.carry(this.path, block);
        yield bytesSent;
      }
      for (let left = burst.gapSamples; left > 0; left -= BLOCK_SAMPLES) {
        this.carry(this.path, this.scratch.subarray(0, 2 * Math.min(left, BLOCK_SAMPLES)).fill(0));
        yield bytesSent;
      }
    }
  }

  /** Call it once everything is sent. */
  finish(): LoopbackReport {
    if (this.path) this.ledger.received(this.receiver.push(this.path.flush()));
    this.ledger.received(this.receiver.flush());
    return {
      ...this.ledger.close(this.receiver.counts),
      ...this.bursts.report,
    };
  }

  private openPath(first: Burst): SimulatedPath {
    const { amplifier, energy } = driveBurst(first, this.settings);
    return new SimulatedPath(this.settings, { ...channelFor(this.settings, first, energy), amplifier });
  }

  private carry(path: SimulatedPath, samples: Float32Array): void {
    this.ledger.received(this.receiver.push(path.push(samples)));
  }
}

/** Sends `data` through a simulated channel. `received` holds the payloads that arrived, in order. */
export function loopback(
  data: Uint8Array,
  options: LoopbackOptions = {},
): LoopbackReport & { received: Uint8Array } {
  const payloads: Uint8Array[] = [];
  const link = new Loopback(options, { onPayload: (payload) => payloads.push(payload) });
  link.write(data);
  link.end();
  for (const _bytesSent of link.send());
  return { ...link.finish(), received: joinArrays(Uint8Array, payloads) };
}

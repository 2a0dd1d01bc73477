import { CHANNEL_FIELDS, Channel, type Echo } from '../channel/channel.js';
import { joinArrays } from '../dsp/arrays.js';
import { Random } from '../dsp/random.js';
import { encodeSamples, SampleDecoder, type SampleFormat, sampleFormatSchema } from '../dsp/sample-format.js';
import { BLOCK_SAMPLES } from '../dsp/samples.js';
import { type Burst, BurstQueue } from '../modem/bursts.js';
import { TRANSMIT_FIELDS, type TransmitOptions } from '../modem/options.js';
import { Receiver } from '../modem/receiver/receiver.js';
import { numberFrom, parseOptions, type Settings } from '../options.js';
import { AmplitudeMeter, blocksOfBurst } from './amplitude.js';
import { type DeliveryReport, type DeliveryWatcher, Ledger } from './ledger.js';
import { noisePowerFor } from './power.js';

export interface LoopbackOptions extends TransmitOptions {
  /** Of the first frame, with all its energy counted; later frames meet the same noise. Default: no noise. */
  ebn0Db?: number;
  /** The carrier offset, in cycles a chip. */
  cfo?: number;
  /** How fast the sender's clock runs, in parts per million. */
  clockPpm?: number;
  /** Default: from the seed, between 100 and 1,100. */
  delayChips?: number;
  echoes?: Echo[];
  /** The sent samples are rounded to this format before the channel. Default `'cf32'`. */
  format?: SampleFormat;
  /** Chooses the noise, the carrier's phase and the delay. Default 1. */
  seed?: number;
}

export interface LoopbackReport extends DeliveryReport {
  /** Peak over mean power at the chips, as a ratio, for the worst word. */
  kappa: number;
  /** Peak over mean power of the samples sent, gaps left out. */
  paprDb: number;
  /** The same two for the same data and waveform in uncoded multi-code CDMA. */
  uncodedKappa: number;
  uncodedPaprDb: number;
}

export const LOOPBACK_FIELDS = {
  ...TRANSMIT_FIELDS,
  ebn0Db: numberFrom(-50, 200).optional(),
  cfo: CHANNEL_FIELDS.cfo,
  clockPpm: CHANNEL_FIELDS.clockPpm,
  delayChips: CHANNEL_FIELDS.delayChips.unwrap().optional(),
  echoes: CHANNEL_FIELDS.echoes,
  format: sampleFormatSchema.default('cf32'),
  seed: CHANNEL_FIELDS.seed,
};

/** Transmitter, channel and receiver in a row. The receiver gets the link's options and the samples, no more. */
export class Loopback {
  private readonly settings: Settings<typeof LOOPBACK_FIELDS>;
  private readonly bursts: BurstQueue;
  private readonly baselineBursts: BurstQueue;
  private readonly meter = new AmplitudeMeter();
  private readonly baselineMeter = new AmplitudeMeter();
  private readonly receiver: Receiver;
  private readonly ledger: Ledger;
  private readonly rounding: SampleDecoder;
  private readonly scratch = new Float32Array(2 * BLOCK_SAMPLES);
  private channel: Channel | undefined;

  constructor(options: LoopbackOptions, watcher: DeliveryWatcher) {
    const settings = parseOptions(LOOPBACK_FIELDS, options);
    const { waveform, samplesPerChip, key, keySchedule } = settings;
    this.settings = settings;
    this.bursts = new BurstQueue(settings);
    this.baselineBursts = new BurstQueue({ ...settings, code: 'uncoded' });
    this.receiver = new Receiver({ waveform, samplesPerChip, key, keySchedule });
    this.ledger = new Ledger(watcher);
    this.rounding = new SampleDecoder(settings.format);
  }

  write(bytes: Uint8Array): void {
    this.bursts.input.write(bytes);
    this.baselineBursts.input.write(bytes);
  }

  end(): void {
    this.bursts.input.end();
    this.baselineBursts.input.end();
  }

  /** Sends what has been written. After each block of samples it pauses, and yields the bytes sent so far. */
  *send(): Generator<number> {
    for (let burst = this.bursts.next(); burst; burst = this.bursts.next()) {
      const baseline = this.baselineBursts.next();
      if (baseline) this.baselineMeter.add(baseline);
      this.meter.add(burst);
      this.channel ??= this.createChannel(burst);
      const bytesSent = this.ledger.sent(burst.frame.contents.payload);
      for (const block of blocksOfBurst(burst, this.scratch)) {
        this.carry(this.channel, block);
        yield bytesSent;
      }
      for (let left = burst.gapSamples; left > 0; left -= BLOCK_SAMPLES) {
        this.carry(this.channel, this.scratch.subarray(0, 2 * Math.min(left, BLOCK_SAMPLES)).fill(0));
        yield bytesSent;
      }
    }
  }

  /** Call it once everything is sent. */
  finish(): LoopbackReport {
    if (this.channel) this.ledger.received(this.receiver.push(this.channel.flush()));
    this.ledger.received(this.receiver.flush());
    return {
      ...this.ledger.close(this.receiver.counts),
      kappa: this.meter.kappa,
      paprDb: this.meter.waveform.paprDb,
      uncodedKappa: this.baselineMeter.kappa,
      uncodedPaprDb: this.baselineMeter.waveform.paprDb,
    };
  }

  private carry(channel: Channel, samples: Float32Array): void {
    const rounded = this.rounding.push(encodeSamples(samples, this.settings.format));
    this.ledger.received(this.receiver.push(channel.push(rounded)));
  }

  /** Called when the meter has seen the first burst and no other. */
  private createChannel(first: Burst): Channel {
    const { samplesPerChip, ebn0Db, cfo, clockPpm, echoes, seed, delayChips } = this.settings;
    const random = new Random(seed);
    // An empty frame has no Eb; it meets the noise that a frame of 64 bytes with its energy would.
    const payloadBytes = first.frame.contents.payload.length || 64;
    return new Channel({
      samplesPerChip,
      cfo,
      clockPpm,
      echoes,
      seed: random.uint32(),
      phaseRadians: random.between(0, 2 * Math.PI),
      delayChips: delayChips ?? random.between(100, 1100),
      noisePower: ebn0Db === undefined ? 0 : noisePowerFor(ebn0Db, this.meter.waveform.energy, payloadBytes),
    });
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

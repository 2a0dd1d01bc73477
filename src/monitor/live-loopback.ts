import { AMPLIFIER_FIELDS, amplify, saturationFor } from '../channel/amplifier.js';
import { Channel } from '../channel/channel.js';
import { CODE_NAMES } from '../codes/registry.js';
import { Random } from '../dsp/random.js';
import { blocksOf } from '../dsp/samples.js';
import { FrameRecord } from '../measure/frame-errors.js';
import { noisePowerFor, PowerMeter } from '../measure/power.js';
import { type Burst, BurstQueue } from '../modem/bursts.js';
import type { EncodedFrame } from '../modem/frame.js';
import { sequenceField } from '../modem/header.js';
import { TRANSMIT_FIELDS } from '../modem/options.js';
import type { FrameDetail } from '../modem/receiver/probe.js';
import type { ReceivedFrame } from '../modem/receiver/received-frame.js';
import { attachProbe, Receiver } from '../modem/receiver/receiver.js';
import { WAVEFORM_NAMES } from '../modem/waveforms.js';
import { parseOptions } from '../options.js';
import { AMPLIFIERS, CONTROL_FIELDS } from './controls.js';
import { endOfBurst } from './envelope.js';
import type { Instruments } from './instruments.js';
import type { Monitor, Steerable } from './monitor.js';
import { paced } from './pace.js';
import type { Controls, Scene } from './update.js';

/** Room for the amplifier's distortion, which would alias at two. */
const SAMPLES_PER_CHIP = 8;
const SAMPLE_RATE_HZ = 2e6;
const FRAME_BYTES = 64;

function energyOf(samples: Float32Array): number {
  const meter = new PowerMeter();
  meter.add(samples);
  return meter.energy;
}

function sceneOf({ waveform }: Controls): Scene {
  const label = `live loopback of ${FRAME_BYTES}-byte frames, simulated`;
  return {
    kind: 'loopback',
    label,
    waveform,
    samplesPerChip: SAMPLES_PER_CHIP,
    sampleRateHz: SAMPLE_RATE_HZ,
  };
}

/** An endless simulated link in real time. The receiver is told the waveform, and nothing else. */
export class LiveLoopback implements Steerable {
  readonly choices = { code: CODE_NAMES, waveform: WAVEFORM_NAMES, amplifier: AMPLIFIERS };
  private readonly instruments: Instruments;
  private readonly random: Random;
  private readonly record = new FrameRecord();
  /** Sent and not yet found, by the header's sequence field. */
  private readonly awaited = new Map<number, EncodedFrame>();
  private receiver: Receiver;

  constructor(
    monitor: Monitor,
    public controls: Controls,
    seed: number,
  ) {
    this.instruments = monitor.show(sceneOf(controls));
    this.random = new Random(seed);
    this.receiver = this.newReceiver();
    monitor.allowSteering(this);
  }

  steer(changes: unknown): void {
    const isRecord = typeof changes === 'object' && changes !== null && !Array.isArray(changes);
    this.controls = parseOptions(CONTROL_FIELDS, isRecord ? { ...this.controls, ...changes } : changes);
  }

  async run(stop: AbortSignal): Promise<void> {
    for await (const block of paced(this.air(), SAMPLE_RATE_HZ, stop)) {
      this.instruments.addSamples('input', block);
      this.receiver.push(block);
    }
  }

  /** New controls take effect with the next frame, and start the totals again. */
  private *air(): Generator<Float32Array> {
    const { instruments } = this;
    for (;;) {
      const { controls } = this;
      const { code, waveform } = controls;
      const link = { code, waveform, samplesPerChip: SAMPLES_PER_CHIP, frameBytes: FRAME_BYTES };
      const bursts = new BurstQueue(parseOptions(TRANSMIT_FIELDS, link));
      if (waveform !== instruments.scene.waveform) this.receiver = this.newReceiver();
      instruments.scene = sceneOf(controls);
      instruments.reset();
      this.awaited.clear();
      for (let sequence = 0; controls === this.controls; sequence++) {
        bursts.write(this.message(sequence));
        const burst = bursts.next();
        if (burst) yield* this.send(burst, controls);
      }
    }
  }

  private message(sequence: number): Uint8Array {
    const filler = Buffer.from(this.random.bytes(FRAME_BYTES)).toString('base64url');
    return Buffer.from(`This is frame ${sequence}. ${filler}`.slice(0, FRAME_BYTES));
  }

  private *send(burst: Burst, controls: Controls): Generator<Float32Array> {
    const { instruments, random } = this;
    const clean = endOfBurst(burst, new Float32Array(2 * burst.samples));
    instruments.addSent(burst, clean);
    const output = this.throughAmplifier(clean, controls);
    const channel = new Channel({
      samplesPerChip: SAMPLES_PER_CHIP,
      cfo: controls.cfo,
      delayChips: random.between(0, 16),
      phaseRadians: random.between(0, 2 * Math.PI),
      noisePower: noisePowerFor(controls.ebn0Db, energyOf(output), FRAME_BYTES),
      seed: random.uint32(),
    });
    this.expect(burst.frame);
    for (const block of [...blocksOf(output), new Float32Array(2 * burst.gapSamples)]) {
      instruments.addSamples('amplified', block);
      yield channel.push(block);
    }
    yield channel.flush();
  }

  private throughAmplifier(clean: Float32Array, { amplifier: model, driveDb }: Controls): Float32Array {
    if (model === 'none') return clean;
    const saturation = saturationFor((2 * energyOf(clean)) / clean.length, -driveDb);
    const output = amplify(clean, parseOptions(AMPLIFIER_FIELDS, { model, saturation }));
    this.instruments.peaks.add('amplified', output);
    return output;
  }

  /** The receiver is never a whole frame behind, so all but the one before this are lost for good. */
  private expect(frame: EncodedFrame): void {
    const { awaited, instruments } = this;
    for (const [field, earlier] of awaited) {
      if (earlier.contents.sequence >= frame.contents.sequence - 1) continue;
      awaited.delete(field);
      instruments.errors.add('frames', 1, 1);
      instruments.logUnreceived('missed', earlier);
    }
    awaited.set(sequenceField(frame.contents.sequence), frame);
  }

  private newReceiver(): Receiver {
    const receiver = new Receiver({ waveform: this.controls.waveform, samplesPerChip: SAMPLES_PER_CHIP });
    attachProbe(receiver, {
      onWord: (word, inPhase) => this.record.addWord(word, inPhase),
      onFrame: (frame, detail) => this.compare(frame, detail),
    });
    return receiver;
  }

  private compare(frame: ReceivedFrame, detail: FrameDetail): void {
    const { awaited, instruments } = this;
    const field = sequenceField(frame.sequence);
    const sent = awaited.get(field);
    if (frame.code !== sent?.shape.code || frame.outer !== sent.shape.outer || frame.length !== FRAME_BYTES)
      return;
    awaited.delete(field);
    const found = this.record.compare(sent, frame, detail);
    instruments.addReceived(frame, detail);
    instruments.errors.add('chips', found.chipErrors, found.chips);
    instruments.errors.add('words', found.wordErrors, found.words);
    instruments.errors.add('bits', found.bitErrors, found.bits);
    instruments.errors.add('frames', frame.ok && found.bitErrors === 0 ? 0 : 1, 1);
  }
}

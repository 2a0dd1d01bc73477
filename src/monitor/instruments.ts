import { kappaOf, WORD_CHIPS } from '../codes/word-code.js';
import { NoisyPeak } from '../measure/reception.js';
import type { Burst } from '../modem/bursts.js';
import type { EncodedFrame } from '../modem/frame.js';
import type { FrameDetail } from '../modem/receiver/probe.js';
import type { ReceivedFrame } from '../modem/receiver/received-frame.js';
import { RECEIVER_SAMPLES_PER_CHIP } from '../modem/waveforms.js';
import { CCDF_LEVELS_DB, measureUncoded, type Reference } from './envelope.js';
import { ErrorMeter } from './error-meter.js';
import { FrameLog } from './frame-log.js';
import { History } from './history.js';
import { PeakMeter } from './peak-meter.js';
import { SpectrumTap } from './spectrum-tap.js';
import type { CcdfView, ErrorPoint, PeakPoint, Scene, SpectrumPoint, Stage } from './update.js';
import { WordScope } from './word-scope.js';

const KEPT_ROWS = 50_000;
/** As many as the waterfall shows. */
const KEPT_SPECTRA = 200;

/** All that the monitor measures. The taps feed it from inside the modem's loop, so they must stay cheap. */
export class Instruments {
  readonly frames = new FrameLog(KEPT_ROWS);
  readonly peakTrace = new History<PeakPoint>(KEPT_ROWS);
  readonly errorTrace = new History<ErrorPoint>(KEPT_ROWS);
  readonly spectrumTrace = new History<SpectrumPoint>(KEPT_SPECTRA);
  readonly spectra = new Map<Stage, SpectrumTap>();
  readonly word = new WordScope();
  peaks = new PeakMeter();
  errors = new ErrorMeter();
  epoch = 0;
  private readonly startMs = performance.now();
  private readonly references = new Map<string, Reference>();
  private errorSecond = 0;

  constructor(public scene: Scene) {}

  get seconds(): number {
    return Math.round(performance.now() - this.startMs) / 1000;
  }

  /** At the rate of the samples that it stands beside. */
  get uncoded(): Reference {
    const { kind, waveform, samplesPerChip } = this.scene;
    const reference =
      this.references.get(waveform) ??
      measureUncoded(waveform, kind === 'rx' ? RECEIVER_SAMPLES_PER_CHIP : samplesPerChip);
    this.references.set(waveform, reference);
    return reference;
  }

  get ccdf(): CcdfView {
    return { levelsDb: CCDF_LEVELS_DB, curves: { ...this.peaks.curves, uncoded: this.uncoded.ccdf } };
  }

  /** Starts the CCDFs and the error totals again. The traces and the frames stay. */
  reset(): void {
    this.peaks = new PeakMeter();
    this.errors = new ErrorMeter();
    this.epoch++;
  }

  addSamples(stage: Stage, samples: Float32Array): void {
    const tap = this.spectra.get(stage) ?? new SpectrumTap();
    this.spectra.set(stage, tap);
    tap.add(samples);
  }

  addReceived(frame: ReceivedFrame, detail: FrameDetail): void {
    const { sequence, code, ebn0Db, cfo, correctedChips } = frame;
    const peak = new NoisyPeak(frame, detail);
    this.peaks.addReceived(peak, detail.samples);
    this.word.setReceived(frame, detail);
    this.frames.add({
      seconds: this.seconds,
      sequence,
      status: frame.ok ? 'ok' : 'failed',
      code,
      bytes: frame.length,
      ebn0Db: ebn0Db ?? undefined,
      cfo,
      correctedChips,
      paprDb: frame.paprDb,
      snr: peak.snr,
      samples: detail.samples.length / 2,
      payload: frame.payload,
    });
  }

  /** κ is of its last `words`. Returns the PAPR of `samples` in dB. */
  addSent({ frame }: Burst, samples: Float32Array, words = frame.words): number | undefined {
    const chips = new Float32Array(WORD_CHIPS);
    for (let word = Math.max(0, frame.words - words); word < frame.words; word++) {
      frame.writeWord(word, chips);
      this.peaks.addKappa(kappaOf(chips));
    }
    return this.peaks.add('sent', samples);
  }

  logUnreceived(
    status: 'sent' | 'missed',
    { contents, shape: { code } }: EncodedFrame,
    paprDb?: number,
  ): void {
    const { sequence, payload } = contents;
    this.frames.add({
      seconds: this.seconds,
      sequence,
      status,
      code,
      bytes: payload.length,
      paprDb,
      payload: status === 'sent' ? payload : undefined,
    });
  }

  /** Ends one update's measurements. */
  tick(): void {
    const { seconds, peaks } = this;
    // Until frames come, all that can be measured is the input as it is.
    const measuresInput = this.scene.kind === 'rx' && !peaks.hasReceived;
    const levelsDb: SpectrumPoint['levelsDb'] = {};
    for (const [stage, tap] of this.spectra) {
      levelsDb[stage] = tap.take(measuresInput ? (samples) => peaks.add('input', samples) : undefined);
    }
    if (Object.values(levelsDb).some(Boolean)) this.spectrumTrace.add({ epoch: this.epoch, levelsDb });
    const peak = peaks.take(seconds);
    if (peak) this.peakTrace.add(peak);
    if (Math.floor(seconds) > this.errorSecond) {
      this.errorSecond = Math.floor(seconds);
      const point = this.errors.takePoint(seconds);
      if (point) this.errorTrace.add(point);
    }
  }
}

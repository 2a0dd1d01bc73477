import { WORD_CHIPS } from '../../codes/word-code.js';
import { toDb } from '../../dsp/decibels.js';
import type { SampleWindow } from '../../dsp/sample-window.js';
import type { Workspace } from '../../dsp/workspace.js';
import type { Body } from '../body.js';
import { type Header, PACKET_MARK, unwrapSequence } from '../header.js';
import { RECEIVER_SAMPLES_PER_CHIP } from '../waveforms.js';
import type { ReadBody } from './body-decoder.js';
import { type Demodulator, WORD_SAMPLES } from './demodulator.js';
import type { FrameReader } from './frame-reader.js';
import type { ReceiverProbe } from './probe.js';
import type { ReceivedFrame, ReceiverCounts } from './received-frame.js';
import type { Lock } from './synchroniser.js';

export interface Reception {
  lock: Lock;
  /** The sample on which the first chip is centred. */
  frameStart: number;
  cfo: number;
  header: Header;
  body: Body;
  reader: FrameReader;
  read: ReadBody;
}

/** Turns what the search finds into frames and counts for the user. */
export class FrameReporter {
  readonly counts: ReceiverCounts = { unreadableHeaders: 0, unsupportedFrames: 0, swappedFrames: 0 };
  probe: ReceiverProbe | undefined;
  private readonly powerSums: Float64Array;
  private readonly found: ReceivedFrame[] = [];
  /** The latest good frame of a transfer that goes on. */
  private recent: { transfer: number; sequence: number } | undefined;
  /** The end of the latest preamble that was counted as having no readable header. */
  private unreadableEnd = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly workspace: Workspace,
    private readonly input: SampleWindow,
    private readonly demodulator: Demodulator,
    private readonly burstSampleOf: (frameStart: number) => number,
  ) {
    this.powerSums = workspace.doubles(2);
  }

  /** The frames since the last call. */
  take(): ReceivedFrame[] {
    return this.found.splice(0);
  }

  /** One preamble may take several tries. It counts as unreadable once, and not at all if a later try succeeds. */
  addUnreadable({ place, form }: Lock): void {
    if (place.start >= this.unreadableEnd) this.counts.unreadableHeaders++;
    this.unreadableEnd = Math.max(this.unreadableEnd, place.start + form.preambleWords * WORD_SAMPLES);
  }

  addUnsupported(lock: Lock): void {
    this.forgiveEarlierTries(lock);
    this.counts.unsupportedFrames++;
  }

  addFrame({ lock, frameStart, cfo, header, body, reader, read }: Reception): void {
    this.forgiveEarlierTries(lock);
    const { form } = lock;
    const { payload, words, bestWords, part } = read;
    const { chipSnr } = reader;
    const chipsPerBit = ((form.bodyStart + body.words) * WORD_CHIPS) / (8 * header.length);
    const samples = this.samplesBetween(lock.place.start, reader.startOf(form.bodyStart + words.length));
    const packet = header.version === PACKET_MARK;
    const frame = {
      sample: this.burstSampleOf(frameStart),
      sequence: packet ? header.sequence : this.sequenceOf(header, payload !== undefined),
      transferTag: header.transfer,
      last: header.last === 1,
      packet,
      ok: payload !== undefined,
      code: body.shape.code,
      outer: body.shape.outer,
      payload: payload ?? new Uint8Array(0),
      length: header.length,
      correctedChips: reader.correctedChips,
      ebn0Db: header.length > 0 ? toDb(chipSnr * chipsPerBit) : null,
      cfo,
      paprDb: this.paprDbOf(samples),
      swapped: lock.place.swapped,
    };
    if (frame.ok && frame.swapped) this.counts.swappedFrames++;
    this.found.push(frame);
    if (!this.probe) return;
    const last = words.length - 1;
    reader.revisit(form.bodyStart + last, part.code, bestWords[last], part.key);
    const { inPhase, quadrature } = this.demodulator;
    const lastWord = { inPhase, quadrature, decided: reader.decided };
    this.probe.onFrame(frame, { samples, chipSnr, bodyWords: words, form, lastWord });
  }

  private forgiveEarlierTries({ place }: Lock): void {
    if (place.start < this.unreadableEnd) this.counts.unreadableHeaders--;
    this.unreadableEnd = Number.NEGATIVE_INFINITY;
  }

  private sequenceOf({ transfer, sequence: field, last }: Header, trusted: boolean): number {
    const sequence = unwrapSequence(field, transfer === this.recent?.transfer ? this.recent.sequence : 0);
    if (trusted) this.recent = last ? undefined : { transfer, sequence };
    return sequence;
  }

  /** Leaves out a few chips at each end, where filters on the way ring with the edge of the burst. */
  private samplesBetween(start: number, end: number): Float32Array {
    const edge = 8 * RECEIVER_SAMPLES_PER_CHIP;
    return this.input.view(Math.floor(start) + edge, 2 * Math.floor((end - start) / 2 - edge));
  }

  private paprDbOf(samples: Float32Array): number {
    const count = samples.length / 2;
    this.workspace.kernels.measurePower(this.powerSums.byteOffset, samples.byteOffset, count);
    return Math.max(0, toDb((this.powerSums[0] * count) / this.powerSums[1]));
  }
}

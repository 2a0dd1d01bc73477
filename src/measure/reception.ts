import { codeNamed } from '../codes/registry.js';
import { WORD_CHIPS } from '../codes/word-code.js';
import { toDb } from '../dsp/decibels.js';
import type { FrameDetail } from '../modem/receiver/probe.js';
import type { ReceivedFrame } from '../modem/receiver/received-frame.js';
import { RECEIVER_SAMPLES_PER_CHIP } from '../modem/waveforms.js';
import { noisyEnvelopePaprDb } from './rice.js';

/** The estimate takes the waveform's own distortion for noise, so above this the true SNR may be higher. */
export const TRUSTED_SNR_DB = 15;

/** A frame's PAPR as received, with what is needed to tell how much of it is noise. */
export class NoisyPeak {
  readonly paprDb: number;
  /** In the samples that the PAPR was measured on. */
  readonly snr: number;
  private readonly samples: number;

  constructor(frame: ReceivedFrame, { chipSnr, samples }: FrameDetail) {
    this.paprDb = frame.paprDb;
    this.snr = chipSnr / RECEIVER_SAMPLES_PER_CHIP;
    this.samples = samples.length / 2;
  }

  get snrDb(): number {
    return toDb(this.snr);
  }

  /** What a constant envelope would read at this SNR. */
  get noiseAloneDb(): number {
    return noisyEnvelopePaprDb(this.snr, this.samples);
  }
}

/** What a receiver can tell of its errors without knowing what was sent. */
export class ReceptionTally {
  framesOk = 0;
  framesFailed = 0;
  /** Never found, though the number of a good frame shows that they were sent. */
  framesMissed = 0;
  /** Of the frames that passed their check, where the decoded words show which chips were wrong. */
  chips = 0;
  chipErrors = 0;
  /** By transfer tag, since two senders may take turns. */
  private readonly lastGood = new Map<number, ReceivedFrame>();
  private failedSince = 0;

  constructor(private readonly samplesPerChip: number) {}

  add(frame: ReceivedFrame, { bodyWords, form }: FrameDetail): void {
    if (!frame.ok) {
      this.framesFailed++;
      this.failedSince++;
      return;
    }
    if (!frame.packet) {
      const skipped = this.skippedBefore(frame, form.bodyStart + bodyWords.length);
      this.framesMissed += Math.max(0, skipped - this.failedSince);
      this.lastGood.set(frame.transferTag, frame);
    }
    this.failedSince = 0;
    this.framesOk++;
    const checkedWords = form.headerWords + (codeNamed(frame.code).constantAmplitude ? bodyWords.length : 0);
    this.chips += checkedWords * WORD_CHIPS;
    this.chipErrors += frame.correctedChips;
  }

  private skippedBefore({ transferTag, sequence, sample }: ReceivedFrame, frameWords: number): number {
    const before = this.lastGood.get(transferTag);
    if (before && !before.last && sequence >= before.sequence) return sequence - before.sequence - 1;
    // A transfer may have begun before the listening did, so it owes no more than fits into that.
    const frameSamples = frameWords * WORD_CHIPS * this.samplesPerChip;
    return this.framesOk === 0 ? 0 : Math.min(sequence, Math.floor(sample / frameSamples));
  }
}

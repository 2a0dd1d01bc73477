import type { LinkSettings } from '../options.js';
import { burstStartTime, WAVEFORMS } from '../waveforms.js';
import { FrontEnd } from './front-end.js';
import type { ReceiverProbe } from './probe.js';
import type { ReceivedFrame, ReceiverCounts } from './received-frame.js';
import { FrameSearch } from './search.js';
import { LOOK_BACK_SAMPLES } from './synchroniser.js';

/** What a Receiver passes its samples to. */
export interface FrameFinder {
  readonly counts: ReceiverCounts;
  attach(probe: ReceiverProbe): void;
  /** Takes at most BLOCK_SAMPLES, and returns the frames that they complete. */
  push(block: Float32Array): ReceivedFrame[];
  flush(): ReceivedFrame[];
}

/** The frames at one place in the band. */
export class Lane implements FrameFinder {
  private readonly frontEnd: FrontEnd;
  private readonly search: FrameSearch;
  private readonly burstSampleOf: (frameStart: number) => number;

  /** @param conjugates whether it listens to the samples' mirror image */
  constructor(settings: LinkSettings, conjugates = false) {
    const { samplesPerChip } = settings;
    const waveform = WAVEFORMS[settings.waveform];
    const lead = burstStartTime(waveform, samplesPerChip) * samplesPerChip;
    this.frontEnd = new FrontEnd(settings, conjugates);
    this.burstSampleOf = (start) => Math.max(0, Math.round(start * this.frontEnd.step + lead));
    this.search = new FrameSearch(waveform, settings, this.burstSampleOf);
  }

  get counts(): ReceiverCounts {
    return { ...this.search.reporter.counts };
  }

  /** No frame that is still to come starts before this input sample. */
  get settledSamples(): number {
    return this.burstSampleOf(this.search.position - LOOK_BACK_SAMPLES);
  }

  attach(probe: ReceiverProbe): void {
    this.search.reporter.probe = probe;
  }

  push(block: Float32Array): ReceivedFrame[] {
    const frames: ReceivedFrame[] = [];
    this.frontEnd.push(block, (centred) => frames.push(...this.search.push(centred)));
    return frames;
  }

  flush(): ReceivedFrame[] {
    const frames: ReceivedFrame[] = [];
    this.frontEnd.flush((centred) => frames.push(...this.search.push(centred)));
    return [...frames, ...this.search.flush()];
  }
}

import { codeNamed } from '../codes/registry.js';
import { Mixer } from '../dsp/mixer.js';
import { blocksOf } from '../dsp/samples.js';
import { shapeOf } from './body.js';
import { carrierOf } from './carrier.js';
import { EncodedFrame } from './frame.js';
import { Framer } from './framer.js';
import { Modulator } from './modulator.js';
import type { TransmitSettings } from './options.js';

/** Enough silence to push the last frame through the filters of a receiver whose input stays open. */
export const TAIL_CHIPS = 16;

/** One frame on air. */
export interface Burst {
  frame: EncodedFrame;
  /** How many bytes of the transfer it completes, and whether it ends the transfer. */
  dataBytes: number;
  isFinal: boolean;
  samples: number;
  /** The silence that follows it. */
  gapSamples: number;
  gapChips: number;
  /** Fills `target`, of at most BLOCK_SAMPLES, from sample `first` of the burst on. */
  render(first: number, target: Float32Array): void;
}

export type FrameSource = Pick<Framer, 'finished' | 'write' | 'end' | 'next'>;

/** Turns the bytes of one transfer into bursts. */
export class BurstQueue {
  private readonly modulator: Modulator;
  private readonly mixer: Mixer | undefined;
  /** Where the next burst starts in the transfer. The carrier runs on through the gaps. */
  private nextSample = 0;

  constructor(
    private readonly settings: TransmitSettings,
    private readonly framer: FrameSource = new Framer(settings.frameBytes),
  ) {
    const { waveform, samplesPerChip, code, real } = settings;
    // A frame that is too long is refused now, and not once the input has grown to it.
    shapeOf(code, settings.outer, settings.frameBytes);
    const offset = carrierOf(settings);
    if (offset !== 0) this.mixer = new Mixer(offset / samplesPerChip, { output: real ? 'real' : 'complex' });
    this.modulator = new Modulator(waveform, samplesPerChip, codeNamed(code).constantAmplitude);
  }

  /** Whether the last burst has been taken. */
  get finished(): boolean {
    return this.framer.finished;
  }

  write(bytes: Uint8Array): void {
    this.framer.write(bytes);
  }

  end(): void {
    this.framer.end();
  }

  /** Undefined when more input is needed, or after the last frame. */
  next(): Burst | undefined {
    const { settings, modulator, mixer, nextSample: start } = this;
    const contents = this.framer.next();
    if (!contents) return undefined;
    const frame = new EncodedFrame(contents, settings, settings);
    const gapChips = contents.last ? Math.min(settings.gapChips, TAIL_CHIPS) : settings.gapChips;
    const samples = modulator.burstSamples(frame);
    const gapSamples = Math.round(gapChips * settings.samplesPerChip);
    this.nextSample += samples + gapSamples;
    const render = (first: number, target: Float32Array): void => {
      modulator.render(frame, first, target);
      if (!mixer) return;
      mixer.position = start + first;
      mixer.shift(target);
    };
    const { payload, last } = contents;
    return { frame, dataBytes: payload.length, isFinal: last, samples, gapSamples, gapChips, render };
  }
}

/** A whole burst at once, and `padding` samples of silence. */
export function samplesOf(burst: Burst, padding = 0): Float32Array {
  const samples = new Float32Array(2 * (burst.samples + padding));
  let first = 0;
  for (const block of blocksOf(samples.subarray(0, 2 * burst.samples))) {
    burst.render(first, block);
    first += block.length / 2;
  }
  return samples;
}

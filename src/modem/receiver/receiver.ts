import { blocksOf, checkSamples } from '../../dsp/samples.js';
import { InputError } from '../../errors.js';
import { parseOptions } from '../../options.js';
import { LINK_FIELDS, type LinkOptions } from '../options.js';
import { burstStartTime, WAVEFORMS } from '../waveforms.js';
import { FrontEnd } from './front-end.js';
import type { ReceiverProbe } from './probe.js';
import type { ReceivedFrame, ReceiverCounts } from './received-frame.js';
import { FrameSearch } from './search.js';

/** Not a method, so that probes stay out of the package's promised interface. */
export let attachProbe: (receiver: Receiver, probe: ReceiverProbe) => void;

/** Turns samples into frames. It finds each frame's start, level, phase, carrier offset and clock by itself. */
export class Receiver {
  readonly #search: FrameSearch;
  readonly #frontEnd: FrontEnd;
  #flushed = false;

  static {
    attachProbe = (receiver, probe) => {
      receiver.#search.reporter.probe = probe;
    };
  }

  constructor(options: LinkOptions = {}) {
    const settings = parseOptions(LINK_FIELDS, options);
    const { samplesPerChip } = settings;
    const waveform = WAVEFORMS[settings.waveform];
    const lead = burstStartTime(waveform, samplesPerChip) * samplesPerChip;
    this.#frontEnd = new FrontEnd(settings);
    const { step } = this.#frontEnd;
    this.#search = new FrameSearch(waveform, settings, (start) =>
      Math.max(0, Math.round(start * step + lead)),
    );
  }

  /** What was seen that could not be reported as a frame. */
  get counts(): ReceiverCounts {
    return { ...this.#search.reporter.counts };
  }

  /** Takes any number of samples, as interleaved I and Q, and returns the frames that they complete. */
  push(samples: Float32Array): ReceivedFrame[] {
    checkSamples(samples);
    if (this.#flushed) throw new InputError('cannot push samples after flush');
    const frames: ReceivedFrame[] = [];
    for (const block of blocksOf(samples)) {
      this.#frontEnd.push(block, (centred) => frames.push(...this.#search.push(centred)));
    }
    return frames;
  }

  /** Ends the input, and returns the frames that were still held. */
  flush(): ReceivedFrame[] {
    if (this.#flushed) return [];
    this.#flushed = true;
    const frames: ReceivedFrame[] = [];
    this.#frontEnd.flush((centred) => frames.push(...this.#search.push(centred)));
    return [...frames, ...this.#search.flush()];
  }
}

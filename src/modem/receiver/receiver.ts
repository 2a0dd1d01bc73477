import { blocksOf, checkSamples } from '../../dsp/samples.js';
import { InputError } from '../../errors.js';
import { parseOptions } from '../../options.js';
import { LINK_FIELDS, type LinkOptions } from '../options.js';
import { type FrameFinder, Lane } from './lane.js';
import { MirroredLanes } from './mirrored-lanes.js';
import type { ReceiverProbe } from './probe.js';
import type { ReceivedFrame, ReceiverCounts } from './received-frame.js';

/** Not a method, so that probes stay out of the package's promised interface. */
export let attachProbe: (receiver: Receiver, probe: ReceiverProbe) => void;

/** Turns samples into frames. It finds each frame's start, level, phase, carrier offset and clock by itself. */
export class Receiver {
  readonly #finder: FrameFinder;
  #flushed = false;

  static {
    attachProbe = (receiver, probe) => receiver.#finder.attach(probe);
  }

  constructor(options: LinkOptions = {}) {
    const settings = parseOptions(LINK_FIELDS, options);
    // A real signal, and one at the centre, lie where their mirror images do.
    const mayBeElsewhere = settings.offsetCyclesPerChip && !settings.real;
    this.#finder = mayBeElsewhere ? new MirroredLanes(settings) : new Lane(settings);
  }

  /** What was seen that could not be reported as a frame. */
  get counts(): ReceiverCounts {
    return this.#finder.counts;
  }

  /** Takes any number of samples, as interleaved I and Q, and returns the frames that they complete. */
  push(samples: Float32Array): ReceivedFrame[] {
    checkSamples(samples);
    if (this.#flushed) throw new InputError('cannot push samples after flush');
    const frames: ReceivedFrame[] = [];
    for (const block of blocksOf(samples)) frames.push(...this.#finder.push(block));
    return frames;
  }

  /** Ends the input, and returns the frames that were still held. */
  flush(): ReceivedFrame[] {
    if (this.#flushed) return [];
    this.#flushed = true;
    return this.#finder.flush();
  }
}

// Between samples in memory, which are always I and Q, and their bytes.
import { layoutOf, type SampleFormat, type SampleLayout } from './sample-layout.js';
import { decodeValues, encodeValues } from './sample-values.js';

export function bytesPerSample(format: SampleFormat): number {
  const { real, width } = layoutOf(format);
  return real ? width : 2 * width;
}

/** The integer that stands for 1. Floats have no limit, so theirs is infinite. */
export function fullScaleOf(format: SampleFormat): number {
  return layoutOf(format).fullScale;
}

function inPhaseOf(samples: Float32Array): Float32Array {
  const values = new Float32Array(samples.length / 2);
  for (let n = 0; n < values.length; n++) values[n] = samples[2 * n];
  return values;
}

/**
 * A real format takes I alone. For cf32 the result shares the memory of `samples`.
 * Integers saturate at ±1; with `lowestCode`, at the one code that lies below −1, which a receiver may have given.
 */
export function encodeSamples(samples: Float32Array, format: SampleFormat, lowestCode = false): Uint8Array {
  const layout = layoutOf(format);
  const lowest = lowestCode && format !== 'cu8' ? -1 - 1 / layout.fullScale : -1;
  return encodeValues(layout.real ? inPhaseOf(samples) : samples, layout, lowest);
}

/** Where one signal lies among several that are interleaved. All three count values. */
export interface Interleaving {
  /** From one sample to the next. */
  stride: number;
  inPhase: number;
  /** A real signal has none. */
  quadrature?: number;
}

/** Turns bytes into samples, wherever the blocks are cut. */
export class SampleDecoder {
  private partial = new Uint8Array(0);
  private readonly layout: SampleLayout;
  private readonly places: Interleaving;

  constructor(format: SampleFormat, places?: Interleaving) {
    this.layout = layoutOf(format);
    this.places =
      places ?? (this.layout.real ? { stride: 1, inPhase: 0 } : { stride: 2, inPhase: 0, quadrature: 1 });
  }

  /** How many bytes of an unfinished sample are waiting. */
  get strayBytes(): number {
    return this.partial.length;
  }

  /** For cf32 the result may share the memory of `bytes`. */
  push(bytes: Uint8Array): Float32Array {
    let joined = bytes;
    if (this.partial.length > 0) {
      joined = new Uint8Array(this.partial.length + bytes.length);
      joined.set(this.partial);
      joined.set(bytes, this.partial.length);
    }
    const whole = joined.length - (joined.length % (this.places.stride * this.layout.width));
    this.partial = new Uint8Array(joined.subarray(whole));
    return this.pick(decodeValues(joined.subarray(0, whole), this.layout));
  }

  private pick(values: Float32Array): Float32Array {
    const { stride, inPhase, quadrature } = this.places;
    if (stride === 2 && inPhase === 0 && quadrature === 1) return values;
    const count = values.length / stride;
    const samples = new Float32Array(2 * count);
    for (let n = 0; n < count; n++) samples[2 * n] = values[n * stride + inPhase];
    if (quadrature === undefined) return samples;
    for (let n = 0; n < count; n++) samples[2 * n + 1] = values[n * stride + quadrature];
    return samples;
  }
}

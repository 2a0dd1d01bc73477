import { Channel, type ChannelOptions } from '../channel/channel.js';
import { Mixer } from '../dsp/mixer.js';
import { encodeSamples, SampleDecoder } from '../dsp/sample-format.js';
import type { SampleFormat } from '../dsp/sample-layout.js';
import { carrierOf, type Placement } from '../modem/carrier.js';

/** What a sender gives to a SimulatedPath. A real signal keeps its Q, without which no phase could be turned. */
export function analyticOf<Settings extends Placement>(settings: Settings): Settings {
  return { ...settings, offsetCyclesPerChip: carrierOf(settings), real: false };
}

/**
 * A sample format and then a channel, for a signal that may be off centre or real. The channel acts on the signal
 * at the centre, where its filter is flat. Its noise is that for the energy of the samples pushed, Q included.
 */
export class SimulatedPath {
  private readonly rounding: SampleDecoder;
  private readonly channel: Channel;
  private readonly down: Mixer | undefined;
  private readonly up: Mixer | undefined;

  constructor(
    private readonly settings: Placement & { format: SampleFormat },
    options: ChannelOptions,
  ) {
    const { format, real, samplesPerChip } = settings;
    const { noisePower = 0, clockPpm = 0 } = options;
    const cyclesPerSample = carrierOf(settings) / samplesPerChip;
    this.rounding = new SampleDecoder(format);
    // I alone has half the energy. Its noise has the variance N0/2, as each part of complex noise has.
    this.channel = new Channel({ ...options, noisePower: real ? noisePower / 2 : noisePower });
    if (cyclesPerSample === 0) return;
    this.down = new Mixer(-cyclesPerSample);
    // The sender's clock makes the carrier too.
    this.up = new Mixer(cyclesPerSample * (1 + clockPpm * 1e-6), { output: real ? 'real' : 'complex' });
  }

  /** May overwrite `samples`. */
  push(samples: Float32Array): Float32Array {
    const { format, real } = this.settings;
    const rounded = this.rounding.push(encodeSamples(samples, format));
    if (real) for (let at = 1; at < samples.length; at += 2) rounded[at] = samples[at];
    this.down?.shift(rounded);
    return this.onCarrier(this.channel.push(rounded));
  }

  flush(): Float32Array {
    return this.onCarrier(this.channel.flush());
  }

  private onCarrier(samples: Float32Array): Float32Array {
    this.up?.shift(samples);
    return samples;
  }
}

import { Mixer } from '../../dsp/mixer.js';
import { Resampler } from '../../dsp/resampler.js';
import { blocksOf } from '../../dsp/samples.js';
import { carrierOf, type Placement } from '../carrier.js';
import { RECEIVER_SAMPLES_PER_CHIP } from '../waveforms.js';

/** Takes at most BLOCK_SAMPLES, which are valid during the call. */
type Take = (block: Float32Array) => void;

/** Brings a signal to the centre and to the receiver's own rate, and removes what lies beside it. */
export class FrontEnd {
  /** Input samples for each output sample. */
  readonly step: number;
  private readonly mixer: Mixer | undefined;
  private readonly resampler: Resampler | undefined;

  constructor(placement: Placement) {
    const { samplesPerChip, real } = placement;
    const offset = carrierOf(placement);
    this.step = samplesPerChip / RECEIVER_SAMPLES_PER_CHIP;
    if (offset !== 0) this.mixer = new Mixer(-offset / samplesPerChip, { input: real ? 'real' : 'complex' });
    if (this.step !== 1) this.resampler = new Resampler(this.step);
  }

  /** Takes at most BLOCK_SAMPLES, and leaves them as they are. */
  push(block: Float32Array, take: Take): void {
    const centred = this.mixer?.shifted(block) ?? block;
    if (this.resampler) this.resampler.feed(centred, take);
    else take(centred);
  }

  flush(take: Take): void {
    if (this.resampler) for (const block of blocksOf(this.resampler.flush())) take(block);
  }
}

import { Halver } from '../../dsp/halver.js';
import { Mixer } from '../../dsp/mixer.js';
import { Resampler } from '../../dsp/resampler.js';
import { blocksOf } from '../../dsp/samples.js';
import { carrierOf, type Placement } from '../carrier.js';
import { RECEIVER_SAMPLES_PER_CHIP } from '../waveforms.js';

/** Below this many samples a chip, a halving's filter would be as long as the resampler's. */
const LEAST_HALVED = 6;

/** Takes at most BLOCK_SAMPLES, which are valid during the call. */
type Take = (block: Float32Array) => void;

/** Brings a signal to the centre and to the receiver's own rate, and removes what lies beside it. */
export class FrontEnd {
  /** Input samples for each output sample. */
  readonly step: number;
  private readonly mixer: Mixer | undefined;
  private readonly halvers: Halver[] = [];
  private readonly resampler: Resampler | undefined;

  /** @param conjugates whether a complex signal off centre is looked for in the samples' mirror image */
  constructor(placement: Placement, conjugates = false) {
    const { samplesPerChip, real } = placement;
    const offset = carrierOf(placement);
    this.step = samplesPerChip / RECEIVER_SAMPLES_PER_CHIP;
    const input = real ? 'real' : conjugates ? 'conjugate' : 'complex';
    if (offset !== 0) this.mixer = new Mixer(-offset / samplesPerChip, { input });
    let rate = samplesPerChip;
    // Each keeps one chip rate on either side, which is all that the receiver's own rate holds.
    for (; rate >= LEAST_HALVED; rate /= 2) this.halvers.push(new Halver(1 / rate));
    if (this.step !== 1) this.resampler = new Resampler(rate / RECEIVER_SAMPLES_PER_CHIP);
  }

  /** Takes at most BLOCK_SAMPLES, and leaves them as they are. */
  push(block: Float32Array, take: Take): void {
    this.reduce(this.mixer?.shifted(block) ?? block, take);
  }

  flush(take: Take): void {
    const held = this.halvers.reduce((sum, { reachSamples }, stage) => sum + reachSamples * 2 ** stage, 0);
    this.reduce(new Float32Array(2 * held), take);
    if (this.resampler) for (const block of blocksOf(this.resampler.flush())) take(block);
  }

  private reduce(centred: Float32Array, take: Take): void {
    const halved = this.halvers.reduce((samples, halver) => halver.push(samples), centred);
    if (this.resampler) this.resampler.feed(halved, take);
    else take(halved);
  }
}

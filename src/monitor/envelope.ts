import { WORD_CHIPS } from '../codes/word-code.js';
import { Random } from '../dsp/random.js';
import { BLOCK_SAMPLES } from '../dsp/samples.js';
import { PowerHistogram } from '../measure/ccdf.js';
import { PowerMeter } from '../measure/power.js';
import { type Burst, BurstQueue } from '../modem/bursts.js';
import { MAX_PAYLOAD_BYTES } from '../modem/header.js';
import { TRANSMIT_FIELDS } from '../modem/options.js';
import type { WaveformName } from '../modem/waveforms.js';
import { parseOptions } from '../options.js';

export const CCDF_LEVELS_DB = Array.from({ length: 141 }, (_, step) => step / 10);
const REFERENCE_SAMPLES = 1 << 18;
/** More would show no higher peaks, and would leave too few chips in the reference. */
const REFERENCE_SAMPLES_PER_CHIP = 8;

/** The powers of many bursts, each against its own mean, so that a change of level is not taken for a peak. */
export class Envelope {
  private readonly histogram = new PowerHistogram();
  private curve: number[] | undefined;

  get samples(): number {
    return this.histogram.samples;
  }

  /** At CCDF_LEVELS_DB. Undefined before the first burst. */
  get ccdf(): number[] | undefined {
    if (this.samples === 0) return undefined;
    this.curve ??= this.histogram.ccdf(CCDF_LEVELS_DB).map((share) => Number(share.toPrecision(4)));
    return this.curve;
  }

  /** Returns the PAPR of these samples in dB, or undefined for silence. */
  add(samples: Float32Array): number | undefined {
    const meter = new PowerMeter();
    meter.add(samples);
    if (!(meter.energy > 0)) return undefined;
    this.histogram.add(samples, samples.length / 2 / meter.energy);
    this.curve = undefined;
    return meter.paprDb;
  }
}

/** Fills as much of `target` as the burst can with its end, and returns that part. */
export function endOfBurst(burst: Burst, target: Float32Array): Float32Array {
  const count = Math.min(burst.samples, target.length / 2);
  const samples = target.subarray(0, 2 * count);
  for (let done = 0; done < count; done += BLOCK_SAMPLES) {
    burst.render(burst.samples - count + done, samples.subarray(2 * done, 2 * (done + BLOCK_SAMPLES)));
  }
  return samples;
}

export interface Reference {
  ccdf: number[] | undefined;
  paprDb: number;
}

/** Uncoded multi-code CDMA in the same waveform, with seeded data, and without the frames' binary preamble. */
export function measureUncoded(waveform: WaveformName, samplesPerChipInUse: number): Reference {
  const samplesPerChip = Math.min(samplesPerChipInUse, REFERENCE_SAMPLES_PER_CHIP);
  const frameBytes = MAX_PAYLOAD_BYTES;
  const bursts = new BurstQueue(
    parseOptions(TRANSMIT_FIELDS, { waveform, samplesPerChip, frameBytes, code: 'uncoded' }),
  );
  const random = new Random(1);
  const envelope = new Envelope();
  let paprDb = 0;
  while (envelope.samples < REFERENCE_SAMPLES) {
    bursts.write(random.bytes(frameBytes + 1));
    const burst = bursts.next() as Burst;
    const body = Math.floor(burst.frame.bodyWords.length * WORD_CHIPS * samplesPerChip);
    paprDb = Math.max(paprDb, envelope.add(endOfBurst(burst, new Float32Array(2 * body))) ?? 0);
  }
  return { ccdf: envelope.ccdf, paprDb };
}

import { BLOCK_SAMPLES, blocksOf } from './samples.js';
import { Workspace } from './workspace.js';

/** Each run of this many samples starts from its exact phase, so rounding cannot build up. */
const RUN_SAMPLES = 512;

interface MixerOptions {
  /** What is taken of each sample: all of it, its I alone, or its conjugate. */
  input?: 'complex' | 'real' | 'conjugate';
  output?: 'complex' | 'real';
}

const Q_GAINS = { complex: 1, real: 0, conjugate: -1 };

function createScratch() {
  const workspace = new Workspace();
  const samples = workspace.floats(2 * (BLOCK_SAMPLES + 2));
  return { kernels: workspace.kernels, samples, turns: workspace.floats(4 * RUN_SAMPLES) };
}

/** Shared, since a simulation makes a mixer for every frame, and a workspace costs more than the frame's mixing. */
let scratch: ReturnType<typeof createScratch> | undefined;

/** exp(2πj·n·cyclesPerSample) over one run, laid out for `mixSamples`. */
function turnsOf(cyclesPerSample: number): Float32Array {
  const turns = new Float32Array(4 * RUN_SAMPLES);
  for (let n = 0; n < RUN_SAMPLES; n++) {
    const at = 8 * (n >> 1) + 2 * (n & 1);
    turns[at] = turns[at + 1] = Math.cos(2 * Math.PI * n * cyclesPerSample);
    turns[at + 5] = Math.sin(2 * Math.PI * n * cyclesPerSample);
    turns[at + 4] = -turns[at + 5];
  }
  return turns;
}

/** Multiplies sample n of a stream by exp(2πj·n·cyclesPerSample). The result depends on n alone, not on the blocks. */
export class Mixer {
  /** The number of the next sample. */
  position = 0;
  private readonly turns: Float32Array;
  private readonly qGain: number;
  private readonly keepsQ: number;

  constructor(
    private readonly cyclesPerSample: number,
    { input = 'complex', output = 'complex' }: MixerOptions = {},
  ) {
    this.turns = turnsOf(cyclesPerSample);
    this.qGain = Q_GAINS[input];
    this.keepsQ = Number(output === 'complex');
  }

  /** In place. */
  shift(samples: Float32Array): void {
    for (const block of blocksOf(samples)) block.set(this.shifted(block));
  }

  /** Leaves `block`, of at most BLOCK_SAMPLES, as it is. The result is valid until any mixer is next used. */
  shifted(block: Float32Array): Float32Array {
    scratch ??= createScratch();
    const { kernels, samples, turns } = scratch;
    // The kernel works on pairs, which must be the same pairs wherever a block begins.
    const lead = this.position % 2;
    const first = this.position - lead;
    const end = this.position + block.length / 2;
    samples.set(block, 2 * lead);
    turns.set(this.turns);
    for (let n = first; n < end; ) {
      const inRun = n % RUN_SAMPLES;
      const count = Math.min(end - n, RUN_SAMPLES - inRun);
      const cycles = (n - inRun) * this.cyclesPerSample;
      const radians = 2 * Math.PI * (cycles - Math.round(cycles));
      const [at, row] = [samples.byteOffset + 8 * (n - first), turns.byteOffset + 16 * inRun];
      kernels.mixSamples(at, count, row, Math.cos(radians), Math.sin(radians), this.qGain, this.keepsQ);
      n += count;
    }
    this.position = end;
    return samples.subarray(2 * lead, 2 * lead + block.length);
  }
}

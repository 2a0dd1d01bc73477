import { fftTurns } from '../../dsp/periodogram.js';
import { Workspace } from '../../dsp/workspace.js';

/**
 * Power spectra in which faint lines show: bin k lies at k/size − 1/2 cycles a sample. Its sine window uses more of
 * each segment than a Periodogram's does, so half as many transforms find the same lines.
 */
export class LineSpectrum {
  private readonly workspace: Workspace;
  private readonly window: Float32Array;
  private readonly turns: Float32Array;
  private readonly input: Float32Array;
  private readonly work: Float32Array;

  constructor(private readonly size: number) {
    this.workspace = new Workspace(36 * size);
    // Alternating signs move zero frequency to the middle.
    this.window = this.workspace.floats(size);
    for (let n = 0; n < size; n++)
      this.window[n] = ((n & 1 ? -1 : 1) * Math.sin((Math.PI * n) / size)) / size;
    this.turns = this.workspace.floats(fftTurns(size));
    this.input = this.workspace.floats(2 * size);
    this.work = this.workspace.floats(4 * size);
  }

  /** Takes `size` samples. The result is overwritten by the next. */
  of(segment: Float32Array): Float32Array {
    const { size, window, turns, input, work } = this;
    const { kernels } = this.workspace;
    input.set(segment);
    const bins = kernels.windowedSpectrum(
      work.byteOffset,
      input.byteOffset,
      window.byteOffset,
      turns.byteOffset,
      size,
    );
    kernels.binPowers(work.byteOffset, bins, size);
    return work.subarray(0, size);
  }
}

import type { Workspace } from './workspace.js';

export const FFT_ROWS = 64;

/** Many 64-point FFTs at once, one down each column of a matrix. */
export class ColumnFft {
  /** Each row holds `columns` real parts, then `columns` imaginary parts. */
  readonly matrix: Float32Array;
  private readonly twiddles: Float32Array;

  /** @param columns a multiple of four */
  constructor(
    private readonly workspace: Workspace,
    readonly columns: number,
  ) {
    this.matrix = workspace.floats(2 * FFT_ROWS * columns);
    this.twiddles = workspace.floats(2 * FFT_ROWS);
    for (let k = 0; k < FFT_ROWS; k++) {
      this.twiddles[2 * k] = Math.cos((2 * Math.PI * k) / FFT_ROWS);
      this.twiddles[2 * k + 1] = -Math.sin((2 * Math.PI * k) / FFT_ROWS);
    }
  }

  transform(): void {
    this.workspace.kernels.fftColumns(this.matrix.byteOffset, this.columns, this.twiddles.byteOffset);
  }

  /** Where the real part of column 0 of a bin lies after `transform`. Bins wrap around. */
  offsetOfBin(bin: number): number {
    return 2 * this.columns * (((bin & 3) << 4) | (bin & 12) | ((bin >> 4) & 3));
  }
}

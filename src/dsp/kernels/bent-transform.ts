import { scaleRow, transpose, walshColumns } from './walsh';

const scratch = memory.data(1024, 16);

/** A·vector over GF(2), with column 0 of A in the top four of 16 bits. */
export function applyMatrix(matrix: u32, vector: u32): u32 {
  const low = ((matrix >> 12) * (vector & 1)) ^ ((matrix >> 8) * ((vector >> 1) & 1));
  const high = ((matrix >> 4) * ((vector >> 2) & 1)) ^ (matrix * (vector >> 3));
  return (low ^ high) & 15;
}

/**
 * The 256 chips of one word. The rows of the bent square are the row transforms of the codeword already, so
 * spreading only has to permute them, sign them and transform the columns.
 */
export function bentChips(chips: usize, square: usize, matrix: u32, shift: u32, signWord: u32): void {
  for (let row: u32 = 0; row < 16; row++) {
    const negative = popcnt(signWord & (row | 16)) & 1;
    const source = square + 64 * (inline.always(applyMatrix(matrix, row)) ^ shift);
    inline.always(scaleRow(source, chips + 64 * row, <f32>0.0625 - <f32>0.125 * <f32>negative));
  }
  walshColumns(chips, chips);
}

/** T[r][w]: despreads the chips, takes the key off, and transforms each row. `spectra` may be `chips`. */
export function bentRowSpectra(spectra: usize, chips: usize, key: u32): void {
  walshColumns(chips, spectra);
  transpose(spectra, scratch);
  walshColumns(scratch, scratch);
  for (let x: u32 = 0; x < 16; x++) {
    const negative = (key >> (15 - x)) & 1;
    inline.always(scaleRow(scratch + 64 * x, scratch + 64 * x, <f32>0.0625 - <f32>0.125 * <f32>negative));
  }
  walshColumns(scratch, scratch);
  transpose(scratch, spectra);
}

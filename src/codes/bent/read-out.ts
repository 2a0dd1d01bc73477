import { matrixOf } from '../../algebra/gf2-matrix.js';
import { InputError } from '../../errors.js';
import { type BentCode, WORDS_PER_MATRIX } from './bent-code.js';
import { semidyadicPermutation } from './permutations.js';
import { rowsOf, SIGN_WORDS, signWord, temporalSquare } from './square.js';

export interface ReadOut {
  index: bigint;
  /** Row r of the codeword is row `permutation[r]` of the key's temporal square, up to its sign. */
  permutation: number[];
  signWord: number;
}

function same(a: readonly number[], b: readonly number[]): boolean {
  return a.every((value, i) => value === b[i]);
}

/** The paper's Algorithm A.3: reads the index off the structure of a codeword that has no errors left. */
export function readOut(code: BentCode, codeword: ArrayLike<number>, key: number): ReadOut {
  const square = temporalSquare(key);
  const rows = rowsOf(codeword);
  // Every row of the square starts with the same sign, so the first column shows the sign word.
  const signs = rows.map((row) => row[0] * square[0][0]);
  const permutation = rows.map((row, r) => {
    const unsigned = row.map((value) => value * signs[r]);
    return square.findIndex((original) => same(original, unsigned));
  });
  const stranger = permutation.indexOf(-1);
  if (stranger >= 0) throw new InputError(`not a codeword: row ${stranger} is no row of this key's square`);

  const shift = permutation[0];
  const matrix = matrixOf((r) => permutation[r] ^ shift);
  const place = code.matrices.indexOf(matrix);
  if (place < 0 || !same(permutation, semidyadicPermutation(matrix, shift))) {
    throw new InputError('not a codeword: the order of its rows is no permutation of this code');
  }
  const number = Array.from({ length: SIGN_WORDS }, (_, n) => signWord(n)).findIndex((word) =>
    same(word, signs),
  );
  if (number < 0) throw new InputError('not a codeword: the signs of its rows are no biorthogonal word');
  return {
    index: BigInt(WORDS_PER_MATRIX * place + SIGN_WORDS * shift + number),
    permutation,
    signWord: number,
  };
}

import { type CodeName, codeNamed } from '../registry.js';
import { blockCodeFor } from './block-code.js';
import { MOST_PARITY } from './reed-solomon.js';

export const TABLE_SYMBOLS = [4, 10, 25, 61, 150, 380];

/** The parity words of each block that need the least energy for 10% frame loss. 0 means no outer code. */
export function bestParity(code: CodeName, dataSymbols: number): number {
  if (code === 'uncoded') return 0;
  const blocks = Math.ceil(dataSymbols / (blockCodeFor(codeNamed(code).words).longest - MOST_PARITY / 2));
  const symbols = dataSymbols / Math.max(blocks, 1);
  return Math.min(MOST_PARITY, Math.round(0.8 * Math.sqrt(symbols) + 0.09 * symbols));
}

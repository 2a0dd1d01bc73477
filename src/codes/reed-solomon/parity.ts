import { type CodeName, codeNamed } from '../registry.js';
import { blockCodeFor, MOST_PARITY } from './block-code.js';

/**
 * The best parity of a block, by its data symbols, from scripts/find-parity.mjs. That leaves out tracking, which
 * favours fewer and stronger words. So the entries of `bent-128` and `dg-112` for 64 bytes and 1 KiB are from sweeps
 * of the whole modem. The steps at 132 and 136 symbols are where a frame changes from the short form to the long.
 */
const TABLE: Record<CodeName, Record<number, number>> = {
  'bent-128': { 4: 1, 10: 2, 25: 4, 61: 16, 150: 40, 380: 90 },
  'bent-120': { 4: 2, 10: 5, 25: 7, 61: 14, 150: 47, 380: 128 },
  'bent-112': { 4: 0, 10: 2, 25: 3, 61: 9, 135: 22, 136: 32, 380: 102 },
  'bent-96': { 4: 1, 10: 2, 25: 3, 61: 6, 150: 21, 380: 89 },
  'bent-64': { 4: 2, 10: 3, 25: 4, 61: 7, 150: 28, 380: 93 },
  'mm-16': { 4: 3, 10: 2, 25: 3, 61: 4, 150: 28, 380: 89 },
  'kerdock-120': { 4: 0, 10: 2, 25: 3, 61: 12, 131: 25, 132: 44, 380: 121 },
  'dg-112': { 4: 3, 10: 4, 25: 4, 61: 12, 150: 22, 380: 76 },
  'dg-96': { 4: 2, 10: 4, 25: 5, 61: 6, 150: 26, 380: 70 },
  uncoded: { 4: 3, 10: 4, 25: 4, 61: 4, 150: 26, 380: 69 },
};

/** A block with this share of its best parity loses less than one more block would. */
const ENOUGH_SHARE = 0.75;

/** Straight lines between the entries, and through zero outside them. */
function parityOfBlock(code: CodeName, symbols: number): number {
  let [lastSymbols, lastParity] = [0, 0];
  for (const [key, parity] of Object.entries(TABLE[code])) {
    const next = Number(key);
    if (symbols <= next)
      return lastParity + ((parity - lastParity) * (symbols - lastSymbols)) / (next - lastSymbols);
    [lastSymbols, lastParity] = [next, parity];
  }
  return (lastParity * symbols) / lastSymbols;
}

/** The parity words of each block that need the least energy for 10% frame loss. 0 means no outer code. */
export function bestParity(code: CodeName, dataSymbols: number): number {
  const { longest } = blockCodeFor(codeNamed(code).words);
  for (let blocks = Math.ceil(dataSymbols / longest); ; blocks++) {
    const symbols = Math.ceil(dataSymbols / blocks);
    const best = Math.min(MOST_PARITY, Math.round(parityOfBlock(code, symbols)));
    if (longest - symbols >= ENOUGH_SHARE * best) return Math.min(best, longest - symbols);
  }
}

import { type CodeName, codeNamed } from '../registry.js';
import { blockCodeFor, MOST_PARITY } from './block-code.js';

/**
 * The best parity of a block, by its data symbols, from scripts/find-parity.mjs. For 25 symbols of `dg-112` that finds
 * 4 to 6 equal, and the whole modem does best with 4.
 */
const TABLE: Record<CodeName, Record<number, number>> = {
  'bent-128': { 4: 0, 10: 1, 25: 3, 61: 12, 150: 36, 380: 89 },
  'bent-120': { 4: 2, 10: 3, 25: 7, 61: 16, 150: 40, 380: 128 },
  'bent-112': { 4: 0, 10: 0, 25: 2, 61: 5, 135: 15, 136: 32, 380: 99 },
  'bent-96': { 4: 1, 10: 2, 25: 4, 61: 7, 150: 23, 380: 85 },
  'bent-64': { 4: 2, 10: 4, 25: 5, 61: 9, 150: 29, 380: 84 },
  'mm-16': { 4: 3, 10: 2, 25: 3, 61: 4, 150: 28, 380: 89 },
  'kerdock-120': { 4: 0, 10: 1, 25: 3, 61: 4, 131: 23, 132: 45, 380: 121 },
  'dg-112': { 4: 1, 10: 3, 25: 4, 61: 9, 150: 21, 380: 92 },
  'dg-96': { 4: 2, 10: 3, 25: 4, 61: 7, 150: 23, 380: 70 },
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

import { InputError, quote } from '../../errors.js';
import { type BlockType, blocksOf } from './partition.js';

/** Up to here a symbol is one digit, and needs no comma. */
const LARGEST_DIGIT_FIELD = 10;

export function formatWord(q: number, type: BlockType, word: readonly number[]): string {
  return blocksOf(type, word)
    .map((block) => block.join(q <= LARGEST_DIGIT_FIELD ? '' : ','))
    .join('|');
}

/** Bars, commas and spaces only separate symbols: the type alone says where the blocks end. */
export function parseSymbols(q: number, text: string): number[] {
  const pieces = text.split(/[\s,|]+/).filter((piece) => piece !== '');
  return (q <= LARGEST_DIGIT_FIELD ? [...pieces.join('')] : pieces).map((symbol) => {
    if (/^\d+$/.test(symbol) && Number(symbol) < q) return Number(symbol);
    throw new InputError(`a symbol of GF(${q}) is a number from 0 to ${q - 1}, not ${quote(symbol)}`);
  });
}

export function parseWord(q: number, length: number, text: string): number[] {
  const word = parseSymbols(q, text);
  if (word.length === length) return word;
  throw new InputError(`the length of ${quote(text)} must be ${length}, not ${word.length}`);
}

/** The places of the blocks in which two words differ. Their number is the π-distance. */
export function differingBlocks(type: BlockType, a: readonly number[], b: readonly number[]): number[] {
  const others = blocksOf(type, b);
  return blocksOf(type, a).flatMap((block, place) =>
    block.some((x, i) => x !== others[place][i]) ? [place] : [],
  );
}

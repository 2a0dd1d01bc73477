import { type BlockType, blocksOf } from './partition.js';

/** Up to here a symbol is one digit, and needs no comma. */
const LARGEST_DIGIT_FIELD = 10;

export function formatWord(q: number, type: BlockType, word: readonly number[]): string {
  return blocksOf(type, word)
    .map((block) => block.join(q <= LARGEST_DIGIT_FIELD ? '' : ','))
    .join('|');
}

// The hot loops, in AssemblyScript with 128-bit SIMD. Every `usize` is the byte address of a typed array in
// the caller's Workspace. Complex samples are interleaved float32 pairs unless a kernel says otherwise.

export { bentBestOfFirst, bentScan } from './bent-scan';
export { bentSearch, bentTree, bentTreeBytes } from './bent-search';
export { bentChips } from './bent-transform';
export { addFinger, correlateWord, demodulateWord } from './demodulate';
export { addCuts, chooseCuts, findFloor, meanPower, subtractHalf } from './excision';
export { modulateGmsk, modulateGmskChips } from './gmsk';
export { halveRate } from './halfband';
export { floatsToIntegers, integersToFloats } from './integer-samples';
export { maioranaChips, maioranaDecode, maioranaMargin, maioranaScore } from './maiorana';
export { maioranaList } from './maiorana-list';
export { addScaled, mixSamples } from './mixer';
export { addGaussian } from './noise';
export { matchPattern } from './pattern-match';
export { listNonsingular } from './pfaffian';
export { polyphase } from './polyphase';
export { despreadPeriods, fitPreamble } from './preamble-fit';
export { bindQuadraticSearch, quadraticSearch } from './quadratic-search';
export { despreadSheared, fillSmallForms, quadraticChips } from './quadratic-word';
export { sortByDigit } from './radix-sort';
export { fitRational, startFits } from './rational-fit';
export { filterPeriods, findRepetition } from './repetition';
export { measurePower, multiplyValues, zeroWildValues } from './samples';
export { shortDots } from './short-dots';
export { listLength, startList } from './short-list';
export { binPowers, windowedSpectrum } from './spectrum';
export { listSums, matchSums } from './subset-sums';
export { walsh256 } from './walsh';

/** The first address above the kernels' own scratch space. */
export function heapBase(): usize {
  return __heap_base;
}

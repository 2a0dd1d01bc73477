import { evaluate, shortestRecurrence, withRoots } from '../../algebra/polynomial.js';
import type { Change, Correction, ReceivedBlock } from './received-block.js';

/** The codeword with 2·errors + erasures ≤ parity after some symbols are changed, if there is one. */
export function decodeWithin(
  block: ReceivedBlock,
  erased: readonly number[],
  changes: readonly Change[] = [],
): Correction | undefined {
  const { code, parity } = block;
  const { field, locators } = code;
  if (erased.length > parity) return undefined;
  const syndromes = block.syndromesAfter(changes);
  // Forney's syndromes, which the erased symbols do not touch.
  const eraser = withRoots(field, code.locatorsOf(erased));
  const left = Array.from({ length: parity - erased.length }, (_, j) => field.dot(eraser, syndromes, j));
  const locator = shortestRecurrence(field, left);
  const errors = locator.length - 1;
  if (2 * errors > left.length) return undefined;
  const places = [...erased];
  for (const place of block.doubtful) {
    if (places.length === erased.length + errors) break;
    if (evaluate(field, locator, locators[place]) === field.zero && !erased.includes(place))
      places.push(place);
  }
  if (places.length < erased.length + errors) return undefined;
  const solved = code.errorsAt(places, syndromes).map((error, i) => ({ place: places[i], error }));
  return block.correction([...changes, ...solved]);
}

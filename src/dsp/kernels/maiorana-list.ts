// The words near the best one, depth first: disjoint cycles of rows that change columns, then signs that flip.
// Every step adds a loss that is never negative, and a cycle goes on only if its cheapest way back is affordable.
// Rounds with a doubling allowance find the better words first, so that the limit on steps costs only poor ones.
import { cheapestChains, columnOfRow, moveLosses, rowOfColumn } from './assignment';
import { heldEntry, heldIndex, maioranaScore } from './maiorana';
import { bar, enterWord } from './short-list';
import { add } from './simd';
import { transpose } from './walsh';

let spectra: usize = 0;
let moves: usize = 0;
/** [a][b] is the least loss of a chain of moves from b to a. */
let waysBack: usize = 0;
let found: usize = 0;
let stepsLeft: i32 = 0;
let bestScore: f32 = 0;
/** This round lists the losses above `listed`, up to `allowance`. */
let listed: f32 = 0;
let allowance: f32 = 0;

function isAffordable(loss: f32): bool {
  return loss <= allowance && bestScore - loss > bar && stepsLeft > 0;
}

function flipSigns(index: u64, firstRow: u32, loss: f32): void {
  stepsLeft--;
  if (loss > listed) {
    store<u64>(found + 8 * stepsLeft, index);
    enterWord(bestScore - loss, stepsLeft);
  }
  for (let row = firstRow; row < 16; row++) {
    const total = loss + 2 * Mathf.abs(inline.always(heldEntry(spectra, row)));
    if (inline.always(isAffordable(total))) flipSigns(index ^ (0x8000 >> row), row + 1, total);
  }
}

/** Lists the permutation as it stands, then adds a cycle among the columns in `open`, from its lowest column. */
function addCycles(open: u32, loss: f32): void {
  flipSigns(heldIndex(spectra), 0, loss);
  while (open) {
    const start = ctz(open);
    open &= open - 1;
    const least = loss + load<f32>(waysBack + 68 * start);
    if (inline.always(isAffordable(least))) moveHolder(start, start, open, loss);
  }
}

/** Moves the row that holds `column` on to an open column, or back to the cycle's `start`. */
function moveHolder(column: u32, start: u32, open: u32, loss: f32): void {
  stepsLeft--;
  const held = columnOfRow + <usize>load<u8>(rowOfColumn + column);
  const onward = moves + 64 * column;
  const back = waysBack + 64 * start;
  const closed = loss + load<f32>(onward + 4 * start);
  if (column !== start && isAffordable(closed)) {
    store<u8>(held, start);
    addCycles(open, closed);
  }
  let near: u32 = 0;
  for (let quad: u32 = 0; quad < 64; quad += 16) {
    const least = add(add(f32x4.splat(loss), v128.load(onward + quad)), v128.load(back + quad));
    near |= i32x4.bitmask(f32x4.le(least, f32x4.splat(allowance))) << (quad >> 2);
  }
  for (near &= open; near; near &= near - 1) {
    const next = ctz(near);
    const total = loss + load<f32>(onward + 4 * next);
    if (!inline.always(isAffordable(total + load<f32>(back + 4 * next)))) continue;
    store<u8>(held, next);
    moveHolder(next, start, open ^ (1 << next), total);
  }
  store<u8>(held, column);
}

/**
 * After `maioranaDecode`, fills the short list with places in `indices`, which has 64 bits for each of `steps`.
 * `tables` is room for 512 floats, and `gains` is overwritten.
 */
export function maioranaList(word: usize, gains: usize, tables: usize, indices: usize, steps: i32): void {
  spectra = word;
  moves = tables;
  waysBack = tables + 1024;
  found = indices;
  stepsLeft = steps;
  bestScore = maioranaScore(gains);
  moveLosses(moves, gains);
  memory.copy(gains, moves, 1024);
  cheapestChains(gains);
  transpose(gains, waysBack);
  if (!(bestScore < f32.POSITIVE_INFINITY)) {
    store<u64>(indices, heldIndex(word));
    enterWord(0, 0);
    return;
  }
  listed = -1;
  for (let share: f32 = 1.0 / 64; share <= 2 && stepsLeft > 0; share *= 2) {
    allowance = share * bestScore;
    addCycles(0xffff, 0);
    listed = allowance;
    if (bestScore - listed <= bar) break;
  }
}

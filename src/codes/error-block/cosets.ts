// The least π-weight in each coset, by a breadth-first search of the syndromes.
import { digitsOf } from '../../algebra/irreducible.js';
import { transpose } from '../../algebra/matrix.js';
import { refuseAbove } from '../../errors.js';
import { type BlockCode, sizeOf, syndromeOf } from './code.js';
import { ballSize } from './counting.js';
import { addPacked, pack, packedSpan } from './packed.js';
import { blocksOf } from './partition.js';

const MOST_SYNDROMES = 2 ** 24;
const MOST_SINGLE_ERRORS = 2 ** 22;
const MOST_SEARCH_STEPS = 2 ** 30;
const UNREACHED = 255;

/** By block, the packed syndrome of each of its packed values. */
function singleSyndromes({ field, type, checkMatrix }: BlockCode): number[][] {
  const columns =
    checkMatrix.length > 0 ? transpose(checkMatrix) : type.flatMap((m) => new Array(m).fill([]));
  return blocksOf(type, columns).map((block) => packedSpan(field, block));
}

/** Whether all errors in one block have syndromes of their own. Undefined if there are too many to try. */
export function correctsOneBlock(code: BlockCode): boolean | undefined {
  const [syndromes, ball] = [
    sizeOf(code.field, code.checkMatrix.length),
    ballSize(code.field.size, code.type, 1),
  ];
  if (syndromes > MOST_SYNDROMES || ball > MOST_SINGLE_ERRORS) return undefined;
  const seen = new Uint8Array(Number(syndromes));
  return singleSyndromes(code).every((block) =>
    block.every((syndrome, value) => value === 0 || (syndrome !== 0 && seen[syndrome]++ === 0)),
  );
}

export class CosetTable {
  /** Entry w counts the cosets whose leaders have π-weight w. The last w is the covering radius. */
  readonly leaders = [1];
  /** Up to this weight every error is the only leader of its coset. */
  readonly radius: number;
  private readonly weights: Uint8Array;
  private readonly singles: number[][];

  constructor(private readonly code: BlockCode) {
    const { field, type, checkMatrix } = code;
    const syndromes = sizeOf(field, checkMatrix.length);
    refuseAbove(MOST_SYNDROMES, syndromes, 'the code', 'syndromes');
    refuseAbove(MOST_SINGLE_ERRORS, ballSize(field.size, type, 1) - 1n, 'the type', 'errors of one block');
    this.singles = singleSyndromes(code);
    this.weights = new Uint8Array(Number(syndromes)).fill(UNREACHED);
    for (const block of this.singles) for (const syndrome of block) this.weights[syndrome] = 1;
    this.weights[0] = 0;
    const moves = this.withWeight(1);
    let unreached = this.weights.length - 1 - moves.length;
    const stepsAMove = field.characteristic === 2 ? 1 : 2 * checkMatrix.length * field.degree;
    refuseAbove(
      MOST_SEARCH_STEPS,
      unreached * moves.length * stepsAMove,
      'the search of the cosets',
      'steps',
    );
    if (moves.length > 0) this.leaders.push(moves.length);
    while (unreached > 0) {
      const found = this.advance(moves, unreached);
      this.leaders.push(found);
      unreached -= found;
    }
    this.radius = this.packingRadius();
  }

  /** A codeword at the least π-distance. Each step changes one block, and leads to a lighter coset. */
  decode(word: readonly number[]): number[] {
    const { field, type } = this.code;
    const blocks = blocksOf(type, word);
    let syndrome = pack(field.size, syndromeOf(this.code, word));
    for (let place = 0; syndrome !== 0; place++) {
      const after = (move: number): number => addPacked(field.characteristic, syndrome, move);
      const value = this.singles[place].findIndex(
        (move) => this.weights[after(move)] < this.weights[syndrome],
      );
      if (value < 0) continue;
      blocks[place] = digitsOf(value, field.size, type[place]).map((x, i) => field.add(x, blocks[place][i]));
      syndrome = after(this.singles[place][value]);
    }
    return blocks.flat();
  }

  private packingRadius(): number {
    let reached = 0;
    const { field, type } = this.code;
    const crowded = this.leaders.findIndex((cosets, weight) => {
      reached += cosets;
      return ballSize(field.size, type, weight) > reached;
    });
    return (crowded < 0 ? this.leaders.length : crowded) - 1;
  }

  private withWeight(weight: number): Int32Array {
    const found = [];
    for (let at = this.weights.indexOf(weight); at >= 0; at = this.weights.indexOf(weight, at + 1))
      found.push(at);
    return Int32Array.from(found);
  }

  /** Finds the cosets of the next weight: from the last ones outwards, or from the unreached inwards if they are fewer. */
  private advance(moves: Int32Array, unreached: number): number {
    const { weights, leaders } = this;
    const [p, last] = [this.code.field.characteristic, leaders.length - 1];
    const isInwards = unreached < leaders[last];
    const [from, to] = isInwards ? [UNREACHED, last] : [last, UNREACHED];
    let found = 0;
    for (let at = 0; at < weights.length && found < unreached; at++) {
      for (let i = 0; i < moves.length && weights[at] === from; i++) {
        const neighbour = addPacked(p, at, moves[i]);
        if (weights[neighbour] !== to) continue;
        weights[isInwards ? at : neighbour] = last + 1;
        found++;
      }
    }
    return found;
  }
}

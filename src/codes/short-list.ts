import type { Workspace } from '../dsp/workspace.js';
import { type Decision, MOST_CANDIDATES, type ScoredWord } from './word-code.js';

/** Where a kernel's search leaves its best words. */
export class ShortList {
  private readonly scores: Float32Array;
  private readonly indices: Uint32Array;

  constructor(private readonly workspace: Workspace) {
    this.scores = workspace.floats(MOST_CANDIDATES);
    this.indices = workspace.integers(MOST_CANDIDATES);
  }

  start(count: number, reach = Number.POSITIVE_INFINITY): void {
    this.workspace.kernels.startList(this.scores.byteOffset, this.indices.byteOffset, count, reach);
  }

  get best(): bigint {
    return BigInt(this.indices[0]);
  }

  /** Of a list of two. */
  get decision(): Decision {
    return { index: this.best, score: this.scores[0], margin: this.scores[0] - this.scores[1] };
  }

  get words(): ScoredWord[] {
    const length = this.workspace.kernels.listLength();
    const words: ScoredWord[] = [];
    for (let rank = 0; rank < length; rank++) {
      words.push({ index: BigInt(this.indices[rank]), score: this.scores[rank] });
    }
    return words;
  }
}

import { WORD_CHIPS } from '../codes/word-code.js';
import { polyphaseTable } from '../dsp/filter-design.js';
import { BLOCK_SAMPLES } from '../dsp/samples.js';
import { Workspace } from '../dsp/workspace.js';
import type { EncodedFrame } from './frame.js';
import { gmskTable } from './gmsk.js';
import { burstStartTime, WAVEFORMS, type Waveform, type WaveformName } from './waveforms.js';

/** RMS levels. ±1 chips never reach full scale; uncoded ones have 16.5 dB of room, which is 6.7 σ. */
const CONSTANT_AMPLITUDE_LEVEL = 0.7;
const UNCODED_LEVEL = 0.15;
/** When the samples a chip are not whole, a sample's time is rounded to this fraction of a chip. */
const FINE_PHASES = 512;
/** A block at two samples a chip, and a word that it may overlap at each end. */
const WINDOW_WORDS = BLOCK_SAMPLES / 2 / WORD_CHIPS + 2;

/** Turns a frame's chips into samples. It keeps no state, so any part of a burst can be made at any time. */
export class Modulator {
  private readonly workspace = new Workspace(8 * 64 * (FINE_PHASES + 1));
  private readonly chips = this.workspace.floats(WINDOW_WORDS * WORD_CHIPS);
  private readonly cover = this.workspace.floats(WORD_CHIPS);
  private readonly symbols = this.workspace.floats(2 * WINDOW_WORDS * WORD_CHIPS);
  private readonly output = this.workspace.floats(2 * BLOCK_SAMPLES);
  private readonly wordViews = Array.from({ length: WINDOW_WORDS }, (_, word) =>
    this.chips.subarray(word * WORD_CHIPS, (word + 1) * WORD_CHIPS),
  );
  private readonly waveform: Waveform;
  private readonly phases: number;
  private readonly table: Float32Array;
  /** Uncoded chips have many levels, which only GMSK's linear pulse can carry. */
  private readonly constantEnvelope: boolean;

  constructor(
    name: WaveformName,
    private readonly samplesPerChip: number,
    constantAmplitude: boolean,
  ) {
    const waveform = WAVEFORMS[name];
    const level = constantAmplitude ? CONSTANT_AMPLITUDE_LEVEL : UNCODED_LEVEL;
    this.waveform = waveform;
    this.phases = Number.isInteger(samplesPerChip) ? 2 * samplesPerChip : FINE_PHASES;
    this.constantEnvelope = name === 'gmsk' && constantAmplitude;
    this.table = this.workspace.floats(
      this.constantEnvelope
        ? gmskTable(this.phases, level)
        : polyphaseTable((t) => level * waveform.pulse(t), 2 * waveform.halfSpan, this.phases),
    );
  }

  burstSamples(frame: EncodedFrame): number {
    return Math.round((frame.words * WORD_CHIPS + 2 * this.waveform.guardChips) * this.samplesPerChip);
  }

  /** Fills `target`, of at most BLOCK_SAMPLES, with the frame's burst from sample `first` on. */
  render(frame: EncodedFrame, first: number, target: Float32Array): void {
    const { kernels } = this.workspace;
    const { halfSpan } = this.waveform;
    const count = target.length / 2;
    const step = 1 / this.samplesPerChip;
    const origin = burstStartTime(this.waveform, this.samplesPerChip);
    const inputTime = Math.floor(origin + first * step);
    const firstChip = inputTime - halfSpan + 1;
    const firstWord = Math.floor(firstChip / WORD_CHIPS);
    const words = Math.floor((origin + (first + count) * step + halfSpan) / WORD_CHIPS) - firstWord + 1;
    this.spreadWords(frame, firstWord, words);

    const skipped = firstChip - firstWord * WORD_CHIPS;
    const output = this.output.byteOffset;
    const table = this.table.byteOffset;
    if (this.constantEnvelope) {
      const chips = this.chips.byteOffset + 4 * skipped;
      kernels.modulateGmsk(output, first, count, origin, step, chips, inputTime, table, this.phases);
    } else {
      this.turnChips(words * WORD_CHIPS);
      const symbols = this.symbols.byteOffset + 8 * skipped;
      kernels.polyphase(
        output,
        first,
        count,
        origin,
        step,
        symbols,
        inputTime,
        table,
        this.phases,
        2 * halfSpan,
      );
    }
    target.set(this.output.subarray(0, target.length));
  }

  private spreadWords(frame: EncodedFrame, firstWord: number, count: number): void {
    for (let i = 0; i < count; i++) {
      const word = firstWord + i;
      const chips = this.wordViews[i];
      if (word < 0 || word >= frame.words) {
        chips.fill(this.waveform.guardValue);
        continue;
      }
      frame.writeWord(word, chips);
      this.cover.set(frame.coverOf(word));
      this.workspace.kernels.multiplyValues(chips.byteOffset, this.cover.byteOffset, WORD_CHIPS);
    }
  }

  /** symbols[k] = chips[k]·j^k. The parts that are always zero are never written. */
  private turnChips(count: number): void {
    const { chips, symbols } = this;
    const turns = this.waveform.quarterTurn ? 3 : 0;
    for (let k = 0; k < count; k++) symbols[2 * k + (k & turns & 1)] = (1 - (k & turns & 2)) * chips[k];
  }
}

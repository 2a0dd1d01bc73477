import { WORD_CHIPS } from '../codes/word-code.js';
import { polyphaseTable } from '../dsp/filter-design.js';
import { BLOCK_SAMPLES } from '../dsp/samples.js';
import { Workspace } from '../dsp/workspace.js';
import type { EncodedFrame } from './frame.js';
import { gmskTable } from './gmsk.js';
import { PILOT } from './scrambler.js';
import { burstStartTime, WAVEFORMS, type Waveform, type WaveformName } from './waveforms.js';

/** RMS levels. ±1 chips never reach full scale; uncoded ones have 16.5 dB of room, which is 6.7 σ. */
const CONSTANT_AMPLITUDE_LEVEL = 0.7;
const UNCODED_LEVEL = 0.15;
/** When the samples a chip are not whole, a sample's time is rounded to this fraction of a chip. */
const FINE_PHASES = 512;
/** A block at two samples a chip, and a word that it may overlap at each end. */
const WINDOW_WORDS = BLOCK_SAMPLES / 2 / WORD_CHIPS + 2;
/** GMSK at whole samples a chip is made this many chips at a time, so a block may be overrun at each end. */
const GROUP_CHIPS = 4;

/** Turns a frame's chips into samples. It keeps no state, so any part of a burst can be made at any time. */
export class Modulator {
  private readonly workspace = new Workspace(8 * 64 * (FINE_PHASES + 1));
  private readonly chips = this.workspace.floats(WINDOW_WORDS * WORD_CHIPS);
  private readonly covers = this.workspace.floats(WINDOW_WORDS * WORD_CHIPS);
  private readonly symbols = this.workspace.floats(2 * WINDOW_WORDS * WORD_CHIPS);
  private readonly wordViews = Array.from({ length: WINDOW_WORDS }, (_, word) =>
    this.chips.subarray(word * WORD_CHIPS, (word + 1) * WORD_CHIPS),
  );
  private readonly output: Float32Array;
  private readonly waveform: Waveform;
  /** The time of a burst's first sample. */
  private readonly origin: number;
  private readonly phases: number;
  private readonly table: Float32Array;
  /** Uncoded chips have many levels, which only GMSK's linear pulse can carry. */
  private readonly constantEnvelope: boolean;
  private readonly byWholeChips: boolean;

  constructor(
    name: WaveformName,
    private readonly samplesPerChip: number,
    constantAmplitude: boolean,
  ) {
    const waveform = WAVEFORMS[name];
    const level = constantAmplitude ? CONSTANT_AMPLITUDE_LEVEL : UNCODED_LEVEL;
    this.waveform = waveform;
    this.origin = burstStartTime(waveform, samplesPerChip);
    this.phases = Number.isInteger(samplesPerChip) ? 2 * samplesPerChip : FINE_PHASES;
    this.constantEnvelope = name === 'gmsk' && constantAmplitude;
    this.byWholeChips = this.constantEnvelope && Number.isInteger(samplesPerChip);
    this.output = this.workspace.floats(2 * (BLOCK_SAMPLES + 2 * GROUP_CHIPS * Math.ceil(samplesPerChip)));
    this.table = this.workspace.floats(
      this.constantEnvelope
        ? gmskTable(this.gmskTimes(), level)
        : polyphaseTable((t) => level * waveform.pulse(t), 2 * waveform.halfSpan, this.phases),
    );
  }

  burstSamples(frame: EncodedFrame): number {
    return samplesInBurst(frame.words, this.waveform, this.samplesPerChip);
  }

  /** Fills `target`, of at most BLOCK_SAMPLES, with the frame's burst from sample `first` on. */
  render(frame: EncodedFrame, first: number, target: Float32Array): void {
    const count = target.length / 2;
    let skipped = 0;
    if (this.byWholeChips) skipped = this.renderChips(frame, first, count);
    else this.renderSamples(frame, first, count);
    target.set(this.output.subarray(2 * skipped, 2 * (skipped + count)));
  }

  private gmskTimes(): number[] {
    const { phases, samplesPerChip } = this;
    return this.byWholeChips
      ? Array.from({ length: samplesPerChip }, (_, n) => (2 * n + 1 - (samplesPerChip % 2)) / phases)
      : Array.from({ length: phases + 1 }, (_, phase) => phase / phases);
  }

  /** Returns how many samples stand before sample `first` in the output. */
  private renderChips(frame: EncodedFrame, first: number, count: number): number {
    const { samplesPerChip } = this;
    // Counted from the first sample that is not before chip 0.
    const start = first - this.waveform.guardChips * samplesPerChip - Math.floor(samplesPerChip / 2);
    const firstChip = GROUP_CHIPS * Math.floor(start / (GROUP_CHIPS * samplesPerChip));
    const endChip = Math.ceil((start + count) / samplesPerChip);
    const chips = this.chips.byteOffset + 4 * this.spreadChips(frame, firstChip - 1, endChip + 1);
    const [output, table] = [this.output.byteOffset, this.table.byteOffset];
    this.workspace.kernels.modulateGmskChips(output, chips, endChip - firstChip, table, samplesPerChip);
    return start - firstChip * samplesPerChip;
  }

  private renderSamples(frame: EncodedFrame, first: number, count: number): void {
    const { kernels } = this.workspace;
    const { origin, phases } = this;
    const { halfSpan } = this.waveform;
    const step = 1 / this.samplesPerChip;
    const inputTime = Math.floor(origin + first * step);
    const firstChip = inputTime - halfSpan + 1;
    const lastChip = Math.floor(origin + (first + count) * step + halfSpan);
    const skipped = this.spreadChips(frame, firstChip, lastChip);
    const [output, table] = [this.output.byteOffset, this.table.byteOffset];
    if (this.constantEnvelope) {
      const chips = this.chips.byteOffset + 4 * skipped;
      kernels.modulateGmsk(output, first, count, origin, step, chips, inputTime, table, phases);
    } else {
      this.turnChips(skipped, skipped + lastChip - firstChip);
      const symbols = this.symbols.byteOffset + 8 * skipped;
      kernels.polyphase(output, first, count, origin, step, symbols, inputTime, table, phases, 2 * halfSpan);
    }
  }

  /** Spreads and covers the words that hold these chips, and returns where in the window the first lies. */
  private spreadChips(frame: EncodedFrame, firstChip: number, lastChip: number): number {
    const { chips, covers } = this;
    const firstWord = Math.floor(firstChip / WORD_CHIPS);
    const count = Math.floor(lastChip / WORD_CHIPS) - firstWord + 1;
    for (let i = 0; i < count; i++) {
      const word = firstWord + i;
      const isGuard = word < 0 || word >= frame.words;
      if (isGuard) this.wordViews[i].fill(this.waveform.guardValue);
      else frame.writeWord(word, this.wordViews[i]);
      covers.set(isGuard ? PILOT : frame.coverOf(word), i * WORD_CHIPS);
    }
    this.workspace.kernels.multiplyValues(chips.byteOffset, covers.byteOffset, count * WORD_CHIPS);
    return firstChip - firstWord * WORD_CHIPS;
  }

  /** symbols[k] = chips[k]·j^k. The parts that are always zero are never written. */
  private turnChips(first: number, last: number): void {
    const { chips, symbols } = this;
    const turns = this.waveform.quarterTurn ? 3 : 0;
    for (let k = first; k <= last; k++) symbols[2 * k + (k & turns & 1)] = (1 - (k & turns & 2)) * chips[k];
  }
}

export function samplesInBurst(words: number, { guardChips }: Waveform, samplesPerChip: number): number {
  return Math.round((words * WORD_CHIPS + 2 * guardChips) * samplesPerChip);
}

import { fullScaleOf } from '../../dsp/sample-format.js';
import type { SampleFormat } from '../../dsp/sample-layout.js';
import { SampleWindow } from '../../dsp/sample-window.js';
import { BLOCK_SAMPLES, blocksOf } from '../../dsp/samples.js';
import { Workspace } from '../../dsp/workspace.js';
import type { ChannelPlan } from '../bands.js';
import { BurstLengths } from './burst-lengths.js';
import { finiteDb, reportSpectrum, type SpectrumReport } from './channel-power.js';
import { Interpolator } from './interpolator.js';
import { LevelClass, SEGMENT_SIZES, total } from './level-class.js';
import { type FloorReport, type LevelSpread, reportFloor, reportSpread } from './levels.js';
import { findThreshold } from './noise-gate.js';
import { idleShareOf, type PeakReport, reportPeaks } from './peaks.js';
import { meanSpectrum, Segmenter } from './segments.js';
import { type Rounding, SilenceCutter } from './silence.js';
import { type Piece, SLICER_DELAY, Slicer } from './slicer.js';

export const MOST_OVERSAMPLING = 32;

export interface PaprOptions {
  /** What the samples were stored in, which sets their silence and their full scale. Default cf32. */
  format?: SampleFormat;
  /** The level in dBFS under which there is no burst. `auto`, the default, finds it; `off` measures everything. */
  gate?: 'auto' | 'off' | number;
  /** Values measured for each sample, up to MOST_OVERSAMPLING. Default 1. */
  oversample?: number;
  /** In cycles a sample. Default: from the occupied band. */
  channel?: Partial<ChannelPlan>;
  /** Transforms only a share of the segments, to keep up with a radio. Default false. */
  thins?: boolean;
}

export interface PaprReport {
  samples: number;
  /** These four add up to `samples`: measured, clean silence, under the threshold, and NaN or infinite. */
  burstSamples: number;
  silentSamples: number;
  quietSamples: number;
  invalidSamples: number;
  clippedSamples: number;
  thresholdDbfs: number | undefined;
  /** With all that is under the threshold counted in. Only given if that may be signal. */
  ungatedPaprDb: number | undefined;
  /** The share of `burstSamples` that looks like gaps too short for the gate, if it is notable, or else 0. */
  idleShare: number;
  /** Undefined if no sample was under the threshold. */
  floor: FloorReport | undefined;
  /** These three are undefined if there was no burst, and the spectrum also if none was long enough. */
  peaks: PeakReport | undefined;
  levels: LevelSpread | undefined;
  spectrum: SpectrumReport | undefined;
}

function roundingOf(format: SampleFormat): Rounding {
  const step = format === 'cf32' ? 0 : 1 / fullScaleOf(format);
  return { step, least: format === 'cu8' ? step / 2 : 0 };
}

/**
 * The peaks and the spectrum of the bursts in any stream, in one pass and bounded memory. Clean silence is cut
 * out at once. A noise floor is only known at the end, so all else is filed by its level until then.
 */
export class PaprAnalyser {
  samples = 0;
  private readonly options: Required<Omit<PaprOptions, 'thins'>>;
  private readonly input: SampleWindow;
  private readonly cutter: SilenceCutter;
  private readonly slicer: Slicer;
  private readonly segmenters: Segmenter[];
  private readonly interpolator: Interpolator | undefined;
  private readonly classes = new Map<number, LevelClass>();
  private readonly lengths = new BurstLengths();
  private lastClass: LevelClass | undefined;
  private followsSilence = false;

  constructor({
    format = 'cf32',
    gate = 'auto',
    oversample = 1,
    channel = {},
    thins = false,
  }: PaprOptions = {}) {
    this.options = { format, gate, oversample, channel };
    const kept = SEGMENT_SIZES[0] + SLICER_DELAY;
    const capacity = 2 * kept + BLOCK_SAMPLES;
    const workspace = new Workspace(8 * capacity);
    const input = new SampleWindow(workspace, capacity, 0);
    this.input = input;
    this.slicer = new Slicer(input, (piece) => this.file(piece));
    this.segmenters = SEGMENT_SIZES.map((size) => new Segmenter(input, size, thins));
    this.interpolator = oversample > 1 ? new Interpolator(workspace, input, oversample) : undefined;
    const append = (samples: Float32Array): void => {
      for (const block of blocksOf(samples)) {
        input.append(block);
        this.slicer.advance();
        input.releaseBefore(input.end - kept);
      }
    };
    this.cutter = new SilenceCutter(
      { append, endRun: (isSilence) => this.endRun(isSilence) },
      roundingOf(format),
      gate === 'off',
    );
  }

  push(samples: Float32Array): void {
    this.cutter.push(samples);
    this.samples += samples.length / 2;
  }

  /** Call it once, at the end of the input. */
  finish(): PaprReport {
    this.cutter.endRun();
    const { gate, format, channel } = this.options;
    const { silentSamples, invalidSamples, clippedSamples } = this.cutter;
    const rounding = roundingOf(format);
    const classes = [...this.classes.values()].sort((a, b) => a.floorDb - b.floorDb);
    const found = gate === 'auto' ? findThreshold(classes, rounding) : undefined;
    const thresholdDbfs = typeof gate === 'number' ? gate : found?.dbfs;
    const quiet = classes.filter(({ floorDb }) => thresholdDbfs !== undefined && floorDb < thresholdDbfs);
    const bursts = classes.slice(quiet.length);
    const hasBursts = total(bursts, 'energy') > 0;
    const spectrum = meanSpectrum(bursts);
    return {
      samples: this.samples,
      burstSamples: hasBursts ? total(bursts, 'samples') : 0,
      silentSamples: silentSamples + (hasBursts ? 0 : total(bursts, 'samples')),
      quietSamples: total(quiet, 'samples'),
      invalidSamples,
      clippedSamples,
      thresholdDbfs,
      ungatedPaprDb: found?.isDoubtful ? reportPeaks(classes).paprDb : undefined,
      idleShare: hasBursts && gate !== 'off' ? idleShareOf(bursts, quiet) : 0,
      floor: quiet.length > 0 ? reportFloor(quiet, bursts, silentSamples, rounding) : undefined,
      peaks: hasBursts ? reportPeaks(bursts) : undefined,
      levels: hasBursts ? reportSpread(bursts) : undefined,
      spectrum: spectrum && reportSpectrum(spectrum, channel),
    };
  }

  private file(piece: Piece): void {
    const levelClass = this.classOf(piece.level);
    const samples = this.input.view(piece.start, piece.end - piece.start);
    const energy = levelClass.add(samples, this.interpolator?.valuesOf(piece) ?? samples);
    this.lengths.add(levelClass, piece.end - piece.start, energy);
    if (!this.lastClass && this.followsSilence) levelClass.borders++;
    for (const segmenter of this.segmenters) segmenter.advance(piece.end, levelClass);
    const { lastClass = levelClass } = this;
    const rise = Math.sign(levelClass.floorDb - lastClass.floorDb);
    lastClass.netCrossings += rise;
    levelClass.netCrossings -= rise;
    this.lastClass = levelClass;
  }

  /** A threshold that is given falls between two classes. */
  private classOf(level: number): LevelClass {
    const { gate } = this.options;
    const origin = typeof gate === 'number' ? gate : 0;
    const index = Math.floor(finiteDb(level) - origin);
    const levelClass = this.classes.get(index) ?? new LevelClass(origin + index);
    if (levelClass.samples === 0) this.classes.set(index, levelClass);
    return levelClass;
  }

  private endRun(isSilence: boolean): void {
    this.slicer.endRun();
    this.lengths.endRun();
    for (const segmenter of this.segmenters) segmenter.endRun();
    if (this.lastClass && isSilence) this.lastClass.borders++;
    this.followsSilence = isSilence;
    this.lastClass = undefined;
  }
}

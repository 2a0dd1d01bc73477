// `rx --record`: keeps the samples that were received, with an annotation for each frame found in them.
import type { Option } from 'commander';
import { layoutOf, type SampleFormat, sampleFormatSchema } from '../dsp/sample-layout.js';
import { InputError } from '../errors.js';
import type { FrameMark } from '../files/recording.js';
import { wordsInFrame } from '../modem/frame.js';
import { samplesInBurst } from '../modem/modulator.js';
import type { LinkSettings } from '../modem/options.js';
import type { ReceivedFrame } from '../modem/receiver/received-frame.js';
import { WAVEFORMS } from '../modem/waveforms.js';
import { openRecordingSink } from '../radio/open.js';
import type { RadioSettings, SampleSink, SampleSource } from '../radio/radio.js';
import { flag, type LinkFlags, pathFlag } from './flags.js';
import { counted } from './numbers.js';
import { namesStandardOutput } from './sink.js';
import { say } from './terminal.js';

export interface RecordFlags extends LinkFlags {
  record?: string;
  recordFormat?: SampleFormat;
}

export function recordFlags(): Option[] {
  return [
    pathFlag('--record <file>', 'keep the samples too: raw, WAV, or SigMF with an annotation for each frame'),
    flag(
      '--record-format <name>',
      "of that file (default: by its name, or the source's)",
      sampleFormatSchema,
    ),
  ];
}

export function checkRecordFlags({ record, recordFormat }: RecordFlags): void {
  if (record !== undefined && namesStandardOutput(record))
    throw new InputError('--record must be a file, not standard output');
  if (recordFormat && record === undefined) throw new InputError('--record-format needs --record');
}

/** A device's settings are those in force. Otherwise a flag wins over what a recording says of itself. */
function settingsOf({ info, counts }: SampleSource, link: LinkSettings, flags: RecordFlags): RadioSettings {
  const { waveform, samplesPerChip, offsetCyclesPerChip, real } = link;
  const asked: RecordFlags = counts && info.chipRateHz ? {} : flags;
  // The default of the samples a chip is only a guess, and no rate may rest on it.
  const statedSps = flags.sps ?? info.samplesPerChip;
  return {
    format: flags.recordFormat,
    sampleRateHz:
      asked.rate ?? info.sampleRateHz ?? (flags.chipRate && statedSps && flags.chipRate * statedSps),
    frequencyHz: asked.freq ?? info.frequencyHz,
    gainDb: asked.gain ?? info.gainDb,
    profile: flags.profile,
    waveform,
    samplesPerChip,
    offsetCyclesPerChip,
    real,
  };
}

export class Recorder {
  private samples = 0;
  private frames = 0;
  /** Floats may lie beyond ±1, where integers end. */
  private mayClip: boolean;

  private constructor(
    private readonly sink: SampleSink,
    private readonly link: LinkSettings,
    originalFormat: SampleFormat,
  ) {
    const kindOf = (format: SampleFormat = 'cf32'): string => layoutOf(format).kind;
    this.mayClip = kindOf(originalFormat) === 'float' && kindOf(sink.info.format) !== 'float';
  }

  /** Undefined without `--record`. `otherOutputs` are the rest of what the command will write. */
  static async open(
    source: SampleSource,
    link: LinkSettings,
    flags: RecordFlags,
    otherOutputs: readonly string[],
  ): Promise<Recorder | undefined> {
    if (flags.record === undefined) return undefined;
    const originalFormat = source.info.format;
    const request = { settings: settingsOf(source, link, flags), inputs: source.files, otherOutputs };
    const sink = await openRecordingSink(flags.record, {
      ...request,
      originalFormat,
      force: !!flags.force,
      warn: say,
    });
    return new Recorder(sink, link, originalFormat);
  }

  async write(block: Float32Array, stop: AbortSignal): Promise<void> {
    if (this.mayClip && block.some((value) => Math.abs(value) > 1)) {
      this.mayClip = false;
      say(`Samples beyond ±1 are clipped in ${this.sink.label}; cf32 would keep them.`);
    }
    await this.sink.write(block, stop);
    this.samples += block.length / 2;
  }

  annotate(frames: readonly ReceivedFrame[]): void {
    const marks = frames.map((frame) => this.markOf(frame)).filter(({ samples }) => samples > 0);
    if (marks.length === 0) return;
    this.sink.annotate?.(marks.sort((a, b) => a.sample - b.sample));
    this.frames += marks.length;
  }

  close(): Promise<void> {
    return this.sink.close(AbortSignal.abort());
  }

  describe(): string {
    const { label, info, annotate } = this.sink;
    const annotations = annotate ? `, with ${counted(this.frames, 'annotation')}` : '';
    return `Recorded ${counted(this.samples, `${info.format} sample`)} to ${label}${annotations}.`;
  }

  /** A burst may end after the recording does. */
  private markOf(frame: ReceivedFrame): FrameMark {
    const { sequence, code, length, ok } = frame;
    const { waveform, samplesPerChip } = this.link;
    const samples = samplesInBurst(wordsInFrame(frame), WAVEFORMS[waveform], samplesPerChip);
    const [sample, end] = [frame.sample, frame.sample + samples].map((place) =>
      Math.min(this.samples, place),
    );
    return { sample, samples: end - sample, sequence, code, bytes: length, ok };
  }
}

import { WORD_CHIPS } from '../../codes/word-code.js';
import type { FrameShape } from '../../modem/body.js';
import { wordsInFrame } from '../../modem/frame.js';
import { sequenceField, unwrapSequence } from '../../modem/header.js';
import { TRANSMIT_FIELDS } from '../../modem/options.js';
import type { ReceivedFrame } from '../../modem/receiver/received-frame.js';
import { countOfTag } from './pattern.js';

/** How far a frame may lie from where it is due: this many chips, and this share of the time since the last. */
const SLACK = { chips: 32, share: 2e-4 };
/** The period is the median of this many spacings, since a device that drops or adds samples spoils one. */
const SPACINGS = 5;
/** A step this short across the wrap of the sequence field is no restart, whatever the clock says. */
const SHORT_STEP = 1000;

export function frameChips(shape: FrameShape): number {
  return wordsInFrame(shape) * WORD_CHIPS;
}

/** One run of the sender, placed on the receiver's sample clock by the frames that were heard of it. */
export class Run {
  readonly shape: FrameShape;
  readonly frameSamples: number;
  /** Of the first frame heard. */
  readonly firstNumber: number;
  /** How many frames it has, if its tag or its last frame has said so. */
  planned: number | undefined;
  /** The latest frame heard. Its number goes on counting where the sequence field wraps. */
  latest: { number: number; sample: number };
  private readonly tag: number;
  private spacings: number[] = [];
  private measuredPeriod: number | undefined;

  constructor(
    first: ReceivedFrame,
    private readonly samplesPerChip: number,
  ) {
    const number = sequenceField(first.sequence);
    this.shape = { code: first.code, outer: first.outer, length: first.length };
    this.frameSamples = frameChips(first) * samplesPerChip;
    this.firstNumber = number;
    this.tag = first.transferTag;
    this.planned = first.last ? number + 1 : countOfTag(this.tag);
    this.latest = { number, sample: first.sample };
  }

  get hasPeriod(): boolean {
    return this.measuredPeriod !== undefined;
  }

  /** In samples. No header carries the gap, so until two frames have shown it, the default stands in. */
  get period(): number {
    return (
      this.measuredPeriod ??
      this.frameSamples + TRANSMIT_FIELDS.gapChips.parse(undefined) * this.samplesPerChip
    );
  }

  /** How many frames are still to come after the latest. */
  get remaining(): number {
    return Math.max(0, (this.planned ?? Number.POSITIVE_INFINITY) - 1 - this.latest.number);
  }

  /** The frame's number, if it belongs to this run and starts just where that number is due. */
  numberOnTime(frame: ReceivedFrame): number | undefined {
    const span = frame.sample - this.latest.sample;
    const steps = Math.round(span / this.period);
    const number = unwrapSequence(sequenceField(frame.sequence), this.latest.number + steps);
    const error = Math.abs(span - (number - this.latest.number) * this.period);
    return error <= this.slack(span) && this.canHold(frame, number) ? number : undefined;
  }

  /** The same for any start: samples may have been dropped, or the sender may have paused. */
  numberOf(frame: ReceivedFrame): number | undefined {
    const onTime = this.numberOnTime(frame);
    if (onTime !== undefined) return onTime;
    const { number: latest } = this.latest;
    const field = sequenceField(frame.sequence);
    const ahead = field - sequenceField(latest);
    if (ahead > 1 && this.hasRoomForRestart(frame)) return undefined;
    const number = ahead > 0 ? latest + ahead : unwrapSequence(field, latest);
    return (ahead > 0 || number - latest <= SHORT_STEP) && this.canHold(frame, number) ? number : undefined;
  }

  /** Whether this is the latest frame again, by way of an echo. */
  repeats(frame: ReceivedFrame): boolean {
    const { number, sample } = this.latest;
    return (
      sequenceField(frame.sequence) === sequenceField(number) && frame.sample - sample < this.frameSamples / 2
    );
  }

  advance(frame: ReceivedFrame, number: number): void {
    const spacing = (frame.sample - this.latest.sample) / (number - this.latest.number);
    if (spacing >= this.frameSamples - this.slack(spacing)) {
      this.spacings = [...this.spacings.slice(1 - SPACINGS), spacing];
      this.measuredPeriod = this.spacings.toSorted((a, b) => a - b)[(this.spacings.length - 1) >> 1];
    }
    this.latest = { number, sample: frame.sample };
    if (frame.last) this.planned = number + 1;
  }

  /** How many whole periods `span` samples hold. */
  periodsIn(span: number): number {
    const slack = Math.min(this.slack(span), this.frameSamples / 4);
    return span > 0 ? Math.floor((span + slack) / this.period) : 0;
  }

  /** How many frames after the latest lie wholly between two samples. */
  dueBetween(from: number, to: number): number {
    const { sample } = this.latest;
    const ended = Math.min(this.remaining, this.periodsIn(to - sample - this.frameSamples));
    const begunEarlier = Math.max(0, Math.ceil((from - sample) / this.period) - 1);
    return Math.max(0, ended - begunEarlier);
  }

  /** Whether all the frames before this one fit between it and the latest. A mere stall is seldom as long. */
  private hasRoomForRestart({ sample, sequence }: ReceivedFrame): boolean {
    const room = this.periodsIn(sample - this.latest.sample - this.frameSamples);
    return this.hasPeriod && room >= sequenceField(sequence);
  }

  private slack(span: number): number {
    return SLACK.chips * this.samplesPerChip + SLACK.share * span;
  }

  private canHold({ code, outer, length, transferTag }: ReceivedFrame, number: number): boolean {
    const steps = number - this.latest.number;
    const { shape } = this;
    const isSame =
      code === shape.code && outer === shape.outer && length === shape.length && transferTag === this.tag;
    return isSame && steps > 0 && steps <= this.remaining;
  }
}

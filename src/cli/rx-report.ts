import type { LinkSettings } from '../modem/options.js';
import type { Reassembler } from '../modem/reassembler.js';
import type { ReceiverCounts } from '../modem/receiver/received-frame.js';
import type { SampleSource } from '../radio/radio.js';
import { counted } from './numbers.js';
import { describeTransfers } from './rx-transfers.js';
import { say } from './terminal.js';

interface Tally {
  samples: number;
  framesOk: number;
  framesFailed: number;
  bytes: number;
  correctedChips: number;
}

/** What was seen besides good frames, with the likely cause. */
function remarks(
  { framesOk, framesFailed }: Tally,
  { unreadableHeaders, unsupportedFrames }: ReceiverCounts,
): string[] {
  const cause = (suspect: string): string =>
    framesOk > 0 ? '' : `: the signal is too weak, or ${suspect} differs from the sender's`;
  return [
    framesFailed > 0 &&
      `${counted(framesFailed, 'frame')} failed the CRC${cause('--key or --key-schedule')}.`,
    unreadableHeaders > 0 &&
      `${counted(unreadableHeaders, 'preamble')} had no readable header${cause('--key or --waveform')}.`,
    unsupportedFrames > 0 &&
      `${counted(unsupportedFrames, 'frame')} had an unknown format or code: from a newer Bentwave, or damaged.`,
  ].filter((remark) => remark !== false);
}

function describeNothing(
  { info, label, counts }: SampleSource,
  { waveform, samplesPerChip }: LinkSettings,
  { samples }: Tally,
): string {
  if (samples === 0 && counts) return `No frame found: no samples came from ${label}.`;
  return (
    `No frame found in ${counted(samples, `${info.format} sample`)} from ${label}, ` +
    `read as ${waveform} at ${samplesPerChip} samples a chip. ` +
    'If that is not how it was sent, set --format, --waveform, and either --sps or both --rate and --chip-rate.'
  );
}

function describeTally(
  { bytes, framesOk, correctedChips }: Tally,
  transfers: number,
  hasGaps: boolean,
): string {
  const frames = `${counted(framesOk, 'frame')}${transfers > 1 ? ` of ${transfers} transfers` : ''}`;
  const corrected = `with ${counted(correctedChips, 'chip')} corrected`;
  return `Received ${counted(bytes, 'byte')} in ${frames}, ${corrected}.${hasGaps ? ' Data is missing.' : ''}`;
}

/** Counts what `rx` heard, and says at the end what became of it. */
export class ReceiveReport {
  readonly tally: Tally = { samples: 0, framesOk: 0, framesFailed: 0, bytes: 0, correctedChips: 0 };

  constructor(
    private readonly source: SampleSource,
    private readonly link: LinkSettings,
  ) {}

  onSamples(block: Float32Array): void {
    this.tally.samples += block.length / 2;
  }

  /** Returns its fields of the JSON result. */
  async conclude(counts: ReceiverCounts, reassembler: Reassembler, hasGaps: boolean): Promise<object> {
    const { source, link, tally } = this;
    const { transfers, repeatedFrames, summaries } = reassembler;
    for (const remark of [...remarks(tally, counts), ...describeTransfers(reassembler)]) say(remark);
    say(transfers === 0 ? describeNothing(source, link, tally) : describeTally(tally, transfers, hasGaps));
    return { ...tally, ...counts, transfers, repeatedFrames, transferList: summaries };
  }
}

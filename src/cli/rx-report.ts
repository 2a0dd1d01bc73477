import { InputWatch } from '../measure/diagnosis/input-watch.js';
import type { Gap } from '../modem/gap.js';
import type { LinkSettings } from '../modem/options.js';
import type { Reassembler } from '../modem/reassembler.js';
import type { ReceivedFrame, ReceiverCounts } from '../modem/receiver/received-frame.js';
import type { SampleSource } from '../radio/radio.js';
import type { LinkFlags } from './flags.js';
import { counted } from './numbers.js';
import { describeTransfers } from './rx-transfers.js';
import type { UserDelivery } from './rx-users.js';
import { say } from './terminal.js';

interface Tally {
  samples: number;
  framesOk: number;
  framesFailed: number;
  bytes: number;
  correctedChips: number;
}

/** What was heard besides good frames as they were sent. */
function remarks({ framesFailed }: Tally, counts: ReceiverCounts): string[] {
  const { unreadableHeaders, unsupportedFrames, swappedFrames } = counts;
  return [
    swappedFrames > 0 &&
      `${counted(swappedFrames, 'frame')} came with I and Q swapped, which mirrors the spectrum; that was undone.`,
    framesFailed > 0 && `${counted(framesFailed, 'frame')} failed the CRC.`,
    unreadableHeaders > 0 && `${counted(unreadableHeaders, 'preamble')} had no readable header.`,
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
    `read as ${waveform} at ${samplesPerChip} samples a chip.`
  );
}

function describeTally(
  { bytes, framesOk, correctedChips }: Tally,
  transfers: number,
  missing: readonly Gap[],
): string {
  const frames = `${counted(framesOk, 'frame')}${transfers > 1 ? ` of ${transfers} transfers` : ''}`;
  const corrected = `with ${counted(correctedChips, 'chip')} corrected`;
  const isSure = missing.some(({ transfer }) => transfer !== null);
  const loss = missing.length > 0 ? ` Data ${isSure ? 'is' : 'may be'} missing.` : '';
  return `Received ${counted(bytes, 'byte')} in ${frames}, ${corrected}.${loss}`;
}

/** Counts what `rx` heard, and says at the end what became of it. */
export class ReceiveReport {
  readonly tally: Tally = { samples: 0, framesOk: 0, framesFailed: 0, bytes: 0, correctedChips: 0 };
  /** Let go once a good frame has come. */
  private watch: InputWatch | undefined;
  private hasOthers = false;

  /** @param flags those of the call, so that the ones it suggests agree with them */
  constructor(
    private readonly source: SampleSource,
    private readonly link: LinkSettings,
    private readonly flags: LinkFlags,
    private readonly interrupt: AbortSignal,
  ) {
    this.watch = new InputWatch(source.info.format);
  }

  onSamples(block: Float32Array): void {
    this.tally.samples += block.length / 2;
    if (this.tally.framesOk > 0 || this.hasOthers) this.watch = undefined;
    this.watch?.add(block);
  }

  /** For a frame that is no part of the plain data: a user's packet, or any frame if one user is wanted. */
  onPassing({ ok }: ReceivedFrame): void {
    this.hasOthers ||= ok;
  }

  /** Returns its fields of the JSON result. */
  async conclude(
    heard: ReceiverCounts,
    reassembler: Reassembler,
    missing: readonly Gap[],
    users: UserDelivery,
  ): Promise<object> {
    const { source, link, tally, watch, hasOthers } = this;
    const { transfers, repeatedFrames, summaries } = reassembler;
    const counts = { ...heard, unsupportedFrames: heard.unsupportedFrames + users.unsupportedPackets };
    for (const remark of remarks(tally, counts)) say(remark);
    if (tally.framesOk > 0) for (const line of describeTransfers(reassembler)) say(line);
    if (transfers > 0) say(describeTally(tally, transfers, missing));
    else if (!hasOthers) say(describeNothing(source, link, tally));
    for (const line of users.describe()) say(line);
    const diagnosis = watch && tally.framesOk === 0 && !hasOthers ? await this.diagnose(watch, counts) : null;
    return {
      ...tally,
      framesOk: users.results.reduce((sum, { packets }) => sum + packets, tally.framesOk),
      bytes: tally.bytes + users.bytes,
      ...counts,
      transfers,
      repeatedFrames,
      transferList: summaries,
      users: users.results,
      unclaimedMessages: users.unclaimedMessages,
      diagnosis,
    };
  }

  private async diagnose(watch: InputWatch, counts: ReceiverCounts): Promise<object> {
    const { source, link, flags, interrupt, tally } = this;
    // Loaded late, so that a run which finds frames does not wait for it.
    const { diagnose } = await import('./rx-diagnosis.js');
    return diagnose(
      watch,
      { ...counts, framesFailed: tally.framesFailed },
      { source, link, flags, interrupt },
    );
  }
}

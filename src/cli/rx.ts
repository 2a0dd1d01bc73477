import type { Command } from 'commander';
import { describeGap, type Gap, Reassembler } from '../modem/reassembler.js';
import type { ReceivedFrame, ReceiverCounts } from '../modem/receiver/received-frame.js';
import { Receiver } from '../modem/receiver/receiver.js';
import { openSource } from '../radio/open.js';
import { EXIT, requiredFlag, StrictCommand, stopOnInterrupt } from './command.js';
import { Delivery, type DeliveryFlags, framesFlag } from './delivery.js';
import { type LinkFlags, linkFlags, linkOf } from './flags.js';
import { counted } from './numbers.js';
import { printJson } from './result.js';
import { say, showProgress } from './terminal.js';

/** The JSON result lists this many gaps; standard error names every one. */
const LISTED_GAPS = 10_000;

interface RxFlags extends LinkFlags, DeliveryFlags {
  from?: string;
}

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
      `${counted(unsupportedFrames, 'frame')} had a format or code that only a newer Bentwave reads.`,
  ].filter((remark) => remark !== false);
}

async function receive(flags: RxFlags): Promise<void> {
  const source = await openSource(requiredFlag('--from', flags.from), { format: flags.format, warn: say });
  const link = linkOf(flags, source.info);
  const receiver = new Receiver(link);
  const out = flags.out ?? (flags.json || flags.frames === '-' ? undefined : '-');
  const delivery = await Delivery.open({ ...flags, out }, source.files);

  const tally: Tally = { samples: 0, framesOk: 0, framesFailed: 0, bytes: 0, correctedChips: 0 };
  const missing: Gap[] = [];
  const reassembler = new Reassembler((gap) => {
    if (missing.length < LISTED_GAPS) missing.push(gap);
    if (reassembler.transfers > 0) say(describeGap(gap));
  });
  const take = (frames: ReceivedFrame[]): void => {
    for (const frame of frames) {
      delivery.addFrame(frame);
      if (!frame.ok) tally.framesFailed++;
      if (!reassembler.accept(frame)) continue;
      delivery.addPayload(frame.payload);
      tally.framesOk++;
      tally.bytes += frame.length;
      tally.correctedChips += frame.correctedChips;
    }
  };
  for await (const block of source.blocks(stopOnInterrupt())) {
    take(receiver.push(block));
    await delivery.flush();
    tally.samples += block.length / 2;
    showProgress(
      tally.samples,
      source.totalSamples,
      () => `${counted(tally.framesOk, 'frame')} received, ${tally.framesFailed} failed`,
    );
  }
  take(receiver.flush());
  await delivery.close();
  reassembler.end();

  const { counts } = receiver;
  const { transfers } = reassembler;
  const complete = missing.length === 0 && counts.unsupportedFrames === 0;
  for (const remark of remarks(tally, counts)) say(remark);
  if (transfers === 0) {
    const assumed = `${link.waveform} at ${link.samplesPerChip} samples a chip`;
    say(
      `No frame found in ${counted(tally.samples, `${source.info.format} sample`)} from ${source.label}, read as ${assumed}.`,
    );
  } else {
    const several = transfers > 1 ? ` of ${transfers} transfers` : '';
    const verdict = complete ? '' : ' Data is missing.';
    const unsaved = out === undefined ? ' Add --out to keep the data.' : '';
    say(
      `Received ${counted(tally.bytes, 'byte')} in ${counted(tally.framesOk, 'frame')}${several}, with ${counted(tally.correctedChips, 'chip')} corrected.${verdict}${unsaved}`,
    );
  }
  if (flags.json) await printJson({ ...tally, ...counts, transfers, missing, complete });
  process.exitCode = complete ? EXIT.complete : EXIT.lost;
}

export function rxCommand(): Command {
  return new StrictCommand('rx')
    .description('Recover the data from I/Q samples.')
    .option('--from <source>', 'a raw I/Q file, a SigMF recording, or - for a pipe')
    .option('--out <file>', 'where the data goes (default: standard output)')
    .addOptions([framesFlag(), ...linkFlags()])
    .action(receive);
}

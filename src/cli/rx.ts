import { type Command, Option } from 'commander';
import { DeviceError } from '../errors.js';
import { describeGap, type Gap } from '../modem/gap.js';
import { Reassembler } from '../modem/reassembler.js';
import type { ReceivedFrame, ReceiverCounts } from '../modem/receiver/received-frame.js';
import { attachProbe, Receiver } from '../modem/receiver/receiver.js';
import type { Monitor } from '../monitor/monitor.js';
import type { SampleSource } from '../radio/radio.js';
import { EXIT, requiredFlag, StrictCommand } from './command.js';
import { Delivery, type DeliveryFlags, framesFlag } from './delivery.js';
import { announce, deviceJson, reportCounts } from './device-report.js';
import { type LinkFlags, linkFlags, linkOf, pathFlag, secondsFlag } from './flags.js';
import { stopOnInterrupt, withTimeLimit } from './interrupt.js';
import { announceMonitor, type MonitorFlags, monitorFlags, sceneOf, withMonitor } from './monitor-flags.js';
import { counted } from './numbers.js';
import { ReceiveStatus } from './receive-status.js';
import { printJson } from './result.js';
import { ReceiveReport } from './rx-report.js';
import { withSource } from './source.js';
import { say, showProgress } from './terminal.js';

/** The JSON result lists this many gaps; standard error names every one. */
const LISTED_GAPS = 10_000;

interface RxFlags extends LinkFlags, DeliveryFlags, MonitorFlags {
  from?: string;
  once?: boolean;
  seconds?: number;
}

async function receiveFrom(source: SampleSource, flags: RxFlags, monitor?: Monitor): Promise<void> {
  const link = linkOf(flags, source.info);
  const receiver = new Receiver(link);
  const out = flags.out ?? (flags.json || flags.frames === '-' ? undefined : '-');
  const delivery = await Delivery.open({ ...flags, out }, source.files);

  const report = new ReceiveReport(source, link);
  const { tally } = report;
  const missing: Gap[] = [];
  const reassembler = new Reassembler((gap) => {
    if (missing.length < LISTED_GAPS) missing.push(gap);
    if (reassembler.transfers > 0) say(describeGap(gap));
  });
  const enough = new AbortController();
  let ended = false;
  const take = (frames: ReceivedFrame[]): void => {
    for (const frame of frames) {
      if (ended) return;
      ended = flags.once === true && frame.last;
      if (ended) enough.abort();
      delivery.addFrame(frame);
      if (!frame.ok) tally.framesFailed++;
      if (!reassembler.accept(frame)) continue;
      delivery.addPayload(frame.payload);
      tally.framesOk++;
      tally.bytes += frame.length;
      tally.correctedChips += frame.correctedChips;
    }
  };
  const interrupt = withTimeLimit(stopOnInterrupt(), flags.seconds);
  announce('Listening to', source);
  const status = new ReceiveStatus(link.samplesPerChip);
  const tap = monitor?.watchReceiver(sceneOf('rx', source, flags));
  /** What follows the one transfer, cut off wherever reading stopped, is no loss. */
  let countsAtEnd: ReceiverCounts | undefined;
  attachProbe(receiver, {
    onFrame(frame, detail) {
      if (flags.once && frame.last) countsAtEnd ??= receiver.counts;
      status.onFrame(frame, detail);
      tap?.onFrame(frame, detail);
    },
  });
  if (monitor) announceMonitor(monitor);
  let failure: DeviceError | undefined;
  try {
    for await (const block of source.blocks(AbortSignal.any([interrupt, enough.signal]))) {
      tap?.onSamples(block);
      report.onSamples(block);
      take(receiver.push(block));
      await delivery.flush();
      showProgress(tally.samples, source.totalSamples, () => status.describe(block));
    }
  } catch (error) {
    // What arrived before a device failed is still delivered.
    if (!(error instanceof DeviceError)) throw error;
    failure = error;
  }
  take(receiver.flush());
  await delivery.close();
  const counts = countsAtEnd ?? receiver.counts;
  reassembler.end(counts);

  const { transfers } = reassembler;
  // Ctrl-C is the usual end of a live source, but a file has then not been read in full.
  const unread = !ended && interrupt.aborted ? (source.totalSamples ?? 0) - tally.samples : 0;
  const complete = missing.length === 0 && unread <= 0 && !failure;
  if (unread > 0) say(`Interrupted with ${counted(unread, 'sample')} not read.`);
  reportCounts(source.counts);
  const heard = await report.conclude(counts, reassembler, missing.length > 0);
  if (transfers > 0 && out === undefined) say('The data was not written; add --out to keep it.');
  if (flags.json) await printJson({ ...heard, missing, complete, device: deviceJson(source) });
  if (failure) throw failure;
  process.exitCode = complete ? EXIT.complete : EXIT.lost;
}

async function receive(flags: RxFlags, monitor?: Monitor): Promise<void> {
  const from = requiredFlag('--from', flags.from);
  await withSource(from, flags, (source) => receiveFrom(source, flags, monitor));
}

export function rxCommand(): Command {
  return new StrictCommand('rx')
    .description('Recover the data from a radio, or from I/Q samples.')
    .usage('--from <source> [options]')
    .addOption(
      pathFlag(
        '--from <source>',
        'a raw I/Q file, a SigMF recording, - for a pipe, soapy:ARGS, rtltcp:HOST:PORT, zmq:ENDPOINT, serial:PATH, hid:[PATH] or sim:',
      ),
    )
    .addOption(pathFlag('--out <file>', 'where the data goes (default: standard output)'))
    .addOption(new Option('--once', 'stop at the end of the first transfer'))
    .addOptions([secondsFlag(), framesFlag(), ...monitorFlags(), ...linkFlags()])
    .action((flags: RxFlags) => withMonitor(flags, (monitor) => receive(flags, monitor)));
}

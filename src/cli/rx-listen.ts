// `rx` at work: from the source's samples to delivered frames and the result.
import { DeviceError } from '../errors.js';
import { OutputError } from '../files/output.js';
import { describeGap, type Gap } from '../modem/gap.js';
import type { LinkSettings } from '../modem/options.js';
import { Reassembler } from '../modem/reassembler.js';
import type { ReceivedFrame, ReceiverCounts } from '../modem/receiver/received-frame.js';
import { attachProbe, Receiver } from '../modem/receiver/receiver.js';
import type { Monitor } from '../monitor/monitor.js';
import type { SampleSource } from '../radio/radio.js';
import { EXIT } from './command.js';
import type { Delivery, DeliveryFlags } from './delivery.js';
import { announce, deviceJson, reportCounts } from './device-report.js';
import { announceMonitor, type MonitorFlags, sceneOf } from './monitor-flags.js';
import { counted } from './numbers.js';
import { ReceiveStatus } from './receive-status.js';
import { printJson } from './result.js';
import type { Recorder, RecordFlags } from './rx-record.js';
import { ReceiveReport } from './rx-report.js';
import { UserDelivery, type UsersFlags } from './rx-users.js';
import { say, showProgress } from './terminal.js';
import type { UserFiles } from './user-files.js';

/** The JSON result lists this many gaps; standard error names every one. */
const LISTED_GAPS = 10_000;

export interface RxFlags extends RecordFlags, DeliveryFlags, MonitorFlags, UsersFlags {
  from?: string;
  once?: boolean;
  seconds?: number;
}

/** All that is open while `rx` listens. */
interface Session {
  source: SampleSource;
  link: LinkSettings;
  delivery: Delivery;
  userFiles: UserFiles | undefined;
  recorder: Recorder | undefined;
  /** Ctrl-C alone. */
  interrupt: AbortSignal;
  /** That, or the end of `--seconds`. */
  stop: AbortSignal;
}

export async function listen(session: Session, flags: RxFlags, monitor?: Monitor): Promise<void> {
  const { source, link, delivery, recorder, interrupt, stop } = session;
  const receiver = new Receiver(link);
  const report = new ReceiveReport(source, link, flags, interrupt);
  const { tally } = report;
  const missing: Gap[] = [];
  const reassembler = new Reassembler(
    (gap) => {
      if (missing.length < LISTED_GAPS) missing.push(gap);
      if (reassembler.transfers > 0) say(describeGap(gap));
    },
    (frame) => {
      delivery.addPayload(frame.payload);
      tally.framesOk++;
      tally.bytes += frame.length;
      tally.correctedChips += frame.correctedChips;
    },
    link.samplesPerChip,
  );
  const users = new UserDelivery(flags, delivery, session.userFiles, link.samplesPerChip);
  const enough = new AbortController();
  let ended = false;
  const take = (frames: ReceivedFrame[]): void => {
    for (const frame of frames) {
      if (ended) return;
      delivery.addFrame(frame);
      if (!frame.ok) tally.framesFailed++;
      if (frame.packet || flags.user !== undefined) {
        users.accept(frame);
        report.onPassing(frame);
        ended = flags.once === true && users.hasEnded;
      } else {
        reassembler.accept(frame);
        // The first transfer may still be going on, if another's frames alternate with its own.
        ended = flags.once === true && frame.last && !(frame.ok && reassembler.isWaiting);
      }
      if (ended) enough.abort();
    }
  };
  announce('Listening to', source);
  const status = new ReceiveStatus(link.samplesPerChip);
  const tap = monitor?.watchReceiver(sceneOf('rx', source, flags));
  /** What follows the one transfer, cut off wherever reading stopped, is no loss. */
  let countsAtEnd: ReceiverCounts | undefined;
  attachProbe(receiver, {
    onFrame(frame, detail) {
      if (flags.once && frame.last && !frame.packet) countsAtEnd ??= receiver.counts;
      status.onFrame(frame, detail);
      tap?.onFrame(frame, detail);
    },
  });
  if (monitor) announceMonitor(monitor);
  let failure: DeviceError | OutputError | undefined;
  /** A recording that cannot go on ends the listening, but what has arrived is still delivered. */
  const record = async (work: (recorder: Recorder) => Promise<void> | void): Promise<void> => {
    try {
      if (recorder) await work(recorder);
    } catch (error) {
      if (!(error instanceof OutputError)) throw error;
      failure ??= error;
      enough.abort();
    }
  };
  const keep = async (frames: ReceivedFrame[]): Promise<void> => {
    take(frames);
    await record((recorder) => recorder.annotate(frames));
    if (frames.length > 0) await users.flush();
    await delivery.flush();
  };
  try {
    for await (const block of source.blocks(AbortSignal.any([stop, enough.signal]))) {
      tap?.onSamples(block);
      report.onSamples(block);
      await record((recorder) => recorder.write(block, stop));
      await keep(receiver.push(block));
      showProgress(tally.samples, source.totalSamples, () => status.describe(block));
    }
  } catch (error) {
    // What arrived before a device failed is still delivered.
    if (!(error instanceof DeviceError)) throw error;
    failure = error;
  }
  await keep(receiver.flush());
  await record((recorder) => recorder.close());
  const counts = countsAtEnd ?? receiver.counts;
  const isShared = users.results.length > 0 || flags.user !== undefined;
  // Where users collide, a header that cannot be read is no sign of a loss.
  if (!isShared) reassembler.end(counts);
  else if (reassembler.hasHeard) reassembler.end();
  await users.end();
  await delivery.close();

  const { transfers } = reassembler;
  // Ctrl-C is the usual end of a live source, but a file has then not been read in full.
  const unread = !ended && stop.aborted ? (source.totalSamples ?? 0) - tally.samples : 0;
  const complete = missing.length === 0 && users.isComplete && unread <= 0 && !failure;
  if (unread > 0) say(`Interrupted with ${counted(unread, 'sample')} not read.`);
  reportCounts(source.counts);
  const heard = await report.conclude(counts, reassembler, missing, users);
  if ((transfers > 0 || delivery.bytes > 0) && flags.out === undefined)
    say('The data was not written; add --out to keep it.');
  if (recorder && !(failure instanceof OutputError)) say(recorder.describe());
  if (flags.json) await printJson({ ...heard, missing, complete, device: deviceJson(source) });
  if (failure) throw failure;
  process.exitCode = complete ? EXIT.complete : EXIT.lost;
}

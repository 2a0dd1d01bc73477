import { fstatSync, statSync } from 'node:fs';
import { DeviceError } from '../errors.js';
import { OutputError } from '../files/output.js';
import { isCountCarried, PATTERN_VERSION, patternBursts } from '../measure/ber/pattern.js';
import { Sender } from '../radio/sender.js';
import { type BerFlags, DEFAULT_COUNT, DEFAULT_FRAME_BYTES } from './ber-flags.js';
import { EXIT } from './command.js';
import { announce, deviceJson, reportCounts } from './device-report.js';
import { stopOnInterrupt } from './interrupt.js';
import { transmitOptionsOf } from './link-settings.js';
import { counted, grouped } from './numbers.js';
import { printJson } from './result.js';
import { namesStandardOutput, openSinkFor } from './sink.js';
import { say, showProgress } from './terminal.js';

/** Standard output may be a file too, which a run with no end would fill the disk with. */
function isPipe(path: string): boolean {
  const stats = namesStandardOutput(path) ? fstatSync(1) : statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && (stats.isFIFO() || stats.isSocket());
}

export async function sendPattern(to: string, flags: BerFlags): Promise<void> {
  const sink = await openSinkFor(to, flags, []);
  const stop = stopOnInterrupt(sink.counts !== undefined);
  const count = flags.count ?? (sink.counts || isPipe(to) ? undefined : DEFAULT_COUNT);
  const options = transmitOptionsOf({ frameBytes: DEFAULT_FRAME_BYTES, ...flags }, sink.info);
  announce('Sending to', sink);
  if (count === undefined) say('Sending test frames until Ctrl-C.');
  else if (!isCountCarried(count)) {
    say(`The frames can only state a round count, such as 300; give the receiver --count ${count} too.`);
  }

  const bursts = patternBursts(options, count ?? Number.POSITIVE_INFINITY);
  const sender: Sender = new Sender(sink, bursts, () => {
    // In a pipeline, the line belongs to the receiving end.
    if (!namesStandardOutput(to))
      showProgress(sender.framesSent, count, () => `${counted(sender.framesSent, 'frame')} sent`);
  });
  let failure: Error | undefined;
  let atLeast = '';
  try {
    await sender.run(() => [], stop);
  } catch (error) {
    if (!(error instanceof DeviceError || error instanceof OutputError)) throw error;
    if (error instanceof OutputError) atLeast = 'at least ';
    // A reader that has counted enough is the usual end of a run that has none of its own.
    if (!(count === undefined && error instanceof OutputError && error.closedPipe)) failure = error;
  }

  const { framesSent, samples } = sender;
  const complete = !failure && (count === undefined || sender.complete);
  const frames =
    complete || !count
      ? counted(framesSent, 'test frame')
      : `${grouped(framesSent)} of ${counted(count, 'test frame')}`;
  reportCounts(sink.counts);
  say(
    `Sent ${atLeast}${frames} of ${counted(options.frameBytes, 'byte')} (${options.code}, ${options.waveform}) to ${sink.label}.`,
  );
  if (flags.json) {
    await printJson({
      version: 1,
      pattern: PATTERN_VERSION,
      framesSent,
      samples,
      complete,
      device: deviceJson(sink),
    });
  }
  if (failure) throw failure;
  process.exitCode = complete && !sink.counts?.underflows ? EXIT.complete : EXIT.lost;
}

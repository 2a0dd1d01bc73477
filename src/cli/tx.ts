import type { Command } from 'commander';
import { DeviceError } from '../errors.js';
import { Input } from '../files/input.js';
import type { SignalInfo } from '../files/recording.js';
import { BurstQueue } from '../modem/bursts.js';
import type { Monitor } from '../monitor/monitor.js';
import { Sender } from '../radio/sender.js';
import { EXIT, requiredFlag, StrictCommand } from './command.js';
import { announce, deviceJson, reportCounts } from './device-report.js';
import { pathFlag, transmitFlags } from './flags.js';
import { stopOnInterrupt } from './interrupt.js';
import { transmitOptionsOf } from './link-settings.js';
import { announceMonitor, type MonitorFlags, monitorFlags, sceneOf, withMonitor } from './monitor-flags.js';
import { counted } from './numbers.js';
import { printJson } from './result.js';
import { describeTimetable, timetableJson } from './sharing-flags.js';
import { openSinkFor } from './sink.js';
import { say, showProgress } from './terminal.js';
import { checkUserFlags, type UserFlags, userFlags, userSenderOf } from './tx-user.js';

interface TxFlags extends UserFlags, MonitorFlags {
  to?: string;
}

function describeSignal(
  { format, sampleRateHz, chipRateHz, samplesPerChip = 2 }: SignalInfo,
  samples: number,
): string {
  const rateHz = sampleRateHz ?? (chipRateHz && chipRateHz * samplesPerChip);
  const airTime = rateHz && `${(samples / rateHz).toPrecision(3)} s on air`;
  return [format && counted(samples, `${format} sample`), airTime].filter(Boolean).join(', ');
}

async function transmit(path: string, flags: TxFlags, monitor?: Monitor): Promise<void> {
  const to = requiredFlag('--to', flags.to);
  checkUserFlags(flags);
  const input = await Input.open(path);
  const sink = await openSinkFor(to, flags, [input]);
  const stop = stopOnInterrupt(sink.counts !== undefined);
  announce('Sending to', sink);
  if (path === '-' && process.stdin.isTTY) say('Type the message, then Ctrl-D.');

  const options = transmitOptionsOf(flags, sink.info);
  const user = userSenderOf(flags, sink.info);
  if (user) for (const line of describeTimetable(user.timetable)) say(line);
  const queue = user?.bursts ?? new BurstQueue(options);
  const bursts = monitor?.watchBursts(sceneOf('tx', sink, flags), queue) ?? queue;
  if (monitor) announceMonitor(monitor);
  const sender: Sender = new Sender(sink, bursts, () =>
    showProgress(sender.bytes, input.size, () => `${counted(sender.framesSent, 'frame')} sent`),
  );
  let failure: DeviceError | undefined;
  try {
    await sender.run((signal) => input.chunks(signal), stop);
  } catch (error) {
    // How far it got before a device failed is still reported.
    if (!(error instanceof DeviceError)) throw error;
    failure = error;
  }

  const { framesSent, bytes, samples, complete } = sender;
  // A radio does not say how much of its buffer it dropped.
  const dropsUnseen = sink.counts && 'write' in sink;
  const what = complete
    ? `Sent ${counted(bytes, 'byte')} in`
    : `${failure ? 'Cut short' : 'Interrupted'}, so the transfer has no end. Sent${dropsUnseen ? ' at most' : ''}`;
  reportCounts(sink.counts);
  say(
    `${what} ${counted(framesSent, 'frame')} (${options.code}, ${options.waveform}) to ${sink.label}: ${describeSignal(sink.info, samples)}.`,
  );
  const timetable = user && timetableJson(user.timetable);
  if (flags.json)
    await printJson({ framesSent, bytes, samples, complete, timetable, device: deviceJson(sink) });
  if (failure) throw failure;
  process.exitCode = complete && !sink.counts?.underflows ? EXIT.complete : EXIT.lost;
}

export function txCommand(): Command {
  return new StrictCommand('tx')
    .description('Send a file to a radio, or turn it into I/Q samples.')
    .argument('[file]', 'the data to send; - is standard input', '-')
    .usage('[file] --to <sink> [options]')
    .addOption(
      pathFlag(
        '--to <sink>',
        'a raw, WAV or SigMF file, - or wav:- for a pipe, soapy:ARGS, zmq:ENDPOINT, serial:PATH, hid:[PATH] or sim:',
      ),
    )
    .addOptions([...userFlags(), ...monitorFlags(), ...transmitFlags()])
    .action((path: string, flags: TxFlags) =>
      withMonitor(flags, (monitor) => transmit(path, flags, monitor)),
    );
}

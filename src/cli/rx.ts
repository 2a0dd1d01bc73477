import { type Command, Option } from 'commander';
import type { Monitor } from '../monitor/monitor.js';
import type { SampleSource } from '../radio/radio.js';
import { requiredFlag, StrictCommand } from './command.js';
import { Delivery, framesFlag } from './delivery.js';
import { linkFlags, pathFlag, secondsFlag } from './flags.js';
import { stopOnInterrupt, withTimeLimit } from './interrupt.js';
import { radioSettingsOf } from './link-settings.js';
import { monitorFlags, withMonitor } from './monitor-flags.js';
import { listen, type RxFlags } from './rx-listen.js';
import { checkRecordFlags, Recorder, recordFlags } from './rx-record.js';
import { usersFlags } from './rx-users.js';
import { settleLink, withSamples } from './source.js';
import { UserFiles } from './user-files.js';

async function receiveFrom(source: SampleSource, flags: RxFlags, monitor?: Monitor): Promise<void> {
  const outputs = Delivery.check(flags, source.files);
  const userFiles =
    flags.usersTo === undefined
      ? undefined
      : new UserFiles(
          flags.usersTo,
          source.files,
          [...outputs, flags.record ?? []].flat(),
          flags.force === true,
        );
  const interrupt = stopOnInterrupt();
  const stop = withTimeLimit(interrupt, flags.seconds);
  // A monitor has a page to show, however long a pipe stays silent.
  if (!monitor) await source.described?.(stop);
  const link = settleLink(source, flags);
  const recorder = await Recorder.open(source, link, flags, outputs);
  let delivery: Delivery | undefined;
  try {
    delivery = await Delivery.open(flags, source.files);
    await listen({ source, link, delivery, userFiles, recorder, interrupt, stop }, flags, monitor);
  } finally {
    // After a failure, which is the one to report.
    await Promise.allSettled([recorder?.close(), delivery?.close()]);
  }
}

async function receive(flags: RxFlags, monitor?: Monitor): Promise<void> {
  const from = requiredFlag('--from', flags.from);
  checkRecordFlags(flags);
  const out = flags.out ?? (flags.json || flags.frames === '-' ? undefined : '-');
  const settings = { ...radioSettingsOf(flags), awaitsHeader: !monitor };
  await withSamples(from, settings, (source) => receiveFrom(source, { ...flags, out }, monitor));
}

export function rxCommand(): Command {
  return new StrictCommand('rx')
    .description('Recover the data from a radio, or from I/Q samples.')
    .usage('--from <source> [options]')
    .addOption(
      pathFlag(
        '--from <source>',
        'a raw, WAV or SigMF file, - for a pipe, soapy:ARGS, rtltcp:HOST:PORT, zmq:ENDPOINT, serial:PATH, hid:[PATH] or sim:',
      ),
    )
    .addOption(pathFlag('--out <file>', 'where the data goes (default: standard output)'))
    .addOption(new Option('--once', 'stop at the end of the first transfer'))
    .addOptions([
      secondsFlag(),
      framesFlag(),
      ...usersFlags(),
      ...recordFlags(),
      ...monitorFlags(),
      ...linkFlags(),
    ])
    .action((flags: RxFlags) => withMonitor(flags, (monitor) => receive(flags, monitor)));
}

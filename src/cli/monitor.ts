import { once } from 'node:events';
import type { Command, Option } from 'commander';
import { CODE_NAMES } from '../codes/registry.js';
import { InputError } from '../errors.js';
import { attachProbe, Receiver } from '../modem/receiver/receiver.js';
import { AMPLIFIERS, CONTROL_FIELDS } from '../monitor/controls.js';
import type { Monitor } from '../monitor/monitor.js';
import { paced } from '../monitor/pace.js';
import type { Controls } from '../monitor/update.js';
import { numberFrom, parseDecimal, parseOptions, seedSchema } from '../options.js';
import type { SampleSource } from '../radio/radio.js';
import { scaled } from '../radio/scaled.js';
import { StrictCommand } from './command.js';
import { announce, reportCounts } from './device-report.js';
import { flag, type LinkFlags, linkFlags, pathFlag, secondsFlag } from './flags.js';
import { stopOnInterrupt, withTimeLimit } from './interrupt.js';
import { linkOf } from './link-settings.js';
import { adviseTunnel, portFlag, sceneOf, withServer } from './monitor-flags.js';
import { printJson, printResult } from './result.js';
import { withSource } from './source.js';
import { say } from './terminal.js';

/** For a recording that does not say its own. It only sets the pace, and labels no axis. */
const PLAYBACK_RATE_HZ = 2e6;

interface MonitorCommandFlags extends LinkFlags, Partial<Pick<Controls, 'code' | 'cfo' | 'amplifier'>> {
  from?: string;
  port?: number;
  seconds?: number;
  ebn0?: number;
  backOff?: number;
  seed?: number;
}

function loopbackFlags(): Option[] {
  const { code, ebn0Db, cfo, amplifier } = CONTROL_FIELDS;
  return [
    flag('--code <name>', `${CODE_NAMES.join(', ')} (default bent-128)`, code),
    flag('--ebn0 <db>', 'Eb/N0, counting all of a frame (default 6)', ebn0Db, parseDecimal),
    flag('--cfo <cycles-per-chip>', 'carrier offset (default 0.02)', cfo, parseDecimal),
    flag('--amplifier <model>', `${AMPLIFIERS.join(', ')} (default rapp)`, amplifier),
    flag(
      '--back-off <db>',
      "the amplifier's drive below saturation (default 3)",
      numberFrom(-10, 20),
      parseDecimal,
    ),
    flag('--seed <n>', 'chooses data, noise, phase and delay (default 1)', seedSchema, parseDecimal),
  ];
}

function sourceFlags(): Option[] {
  return linkFlags().filter(({ long }) => long !== '--force');
}

function refuseUnused(flags: MonitorCommandFlags): void {
  const unused = flags.from
    ? loopbackFlags()
    : sourceFlags().filter(({ long }) => long !== '--waveform' && long !== '--json');
  const given = unused.find((option) => option.attributeName() in flags);
  if (given)
    throw new InputError(
      `${given.long} ${flags.from ? 'sets the live loopback; leave out --from' : 'needs --from'}`,
    );
}

/** Returns what ends the watch. */
async function begin(monitor: Monitor, { json, seconds }: MonitorCommandFlags): Promise<AbortSignal> {
  const interrupt = stopOnInterrupt();
  await (json ? printJson({ version: 1, url: monitor.url }) : printResult([`${monitor.url}\n`]));
  say('Open that in a browser. Ctrl-C ends the monitor.');
  adviseTunnel(monitor);
  return withTimeLimit(interrupt, seconds);
}

async function runLoopback(monitor: Monitor, flags: MonitorCommandFlags): Promise<void> {
  const { code, waveform, ebn0: ebn0Db, cfo, amplifier, backOff, seed = 1 } = flags;
  const driveDb = backOff === undefined ? undefined : -backOff;
  const controls = parseOptions(CONTROL_FIELDS, { code, waveform, ebn0Db, cfo, amplifier, driveDb });
  const { LiveLoopback } = await import('../monitor/live-loopback.js');
  await new LiveLoopback(monitor, controls, seed).run(await begin(monitor, flags));
}

async function watch(source: SampleSource, monitor: Monitor, flags: MonitorCommandFlags): Promise<void> {
  const scene = sceneOf('rx', source, flags);
  const receiver = new Receiver(linkOf(flags, source.info));
  const tap = monitor.watchReceiver(scene);
  attachProbe(receiver, tap);
  announce('Listening to', source);
  const rateHz = scene.sampleRateHz ?? PLAYBACK_RATE_HZ;
  const isRecording = source.totalSamples !== undefined;
  if (isRecording)
    say(
      `Playing ${source.label} at ${scaled(rateHz)} samples a second${scene.sampleRateHz ? '' : '; --rate changes that'}.`,
    );
  const stop = await begin(monitor, flags);
  const blocks = source.blocks(stop);
  for await (const block of isRecording ? paced(blocks, rateHz, stop) : blocks) {
    tap.onSamples(block);
    receiver.push(block);
  }
  receiver.flush();
  reportCounts(source.counts);
  if (stop.aborted) return;
  monitor.end('The source has ended.');
  say('The source has ended. The page stays up until Ctrl-C.');
  await once(stop, 'abort');
}

async function runMonitor(flags: MonitorCommandFlags): Promise<void> {
  refuseUnused(flags);
  await withServer(flags.port, async (monitor) => {
    if (!flags.from) return runLoopback(monitor, flags);
    await withSource(flags.from, flags, (source) => watch(source, monitor, flags));
  });
}

export function monitorCommand(): Command {
  return new StrictCommand('monitor')
    .description('Show PAPR, spectrum and errors live in a browser: of a loopback, or of a source.')
    .addOptions([
      pathFlag('--from <source>', 'anything that rx takes (default: a live loopback with controls)'),
      portFlag(),
      secondsFlag('stop after this long'),
      ...loopbackFlags().map((option) => option.helpGroup('Where the live loopback starts:')),
      ...sourceFlags(),
    ])
    .action(runMonitor);
}

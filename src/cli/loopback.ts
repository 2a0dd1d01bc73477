import { type Command, Option } from 'commander';
import { ECHO_FIELDS, type Echo } from '../channel/channel.js';
import { Random } from '../dsp/random.js';
import { InputError, quote } from '../errors.js';
import { Input } from '../files/input.js';
import type { SignalInfo } from '../files/recording.js';
import { LOOPBACK_FIELDS, Loopback, type LoopbackOptions, type LoopbackReport } from '../measure/loopback.js';
import { describeGap } from '../modem/gap.js';
import { parseDecimal, parseOptions, parseValue } from '../options.js';
import { openTransceiver } from '../radio/open.js';
import type { Transceiver } from '../radio/radio.js';
import { RoundTrip, type RoundTripWatcher } from '../radio/round-trip.js';
import type { ByteSource } from '../radio/sender.js';
import { type AmplifierFlags, amplifierFlags, driveOf, signalDefaultsOf } from './amplifier-flags.js';
import { EXIT, StrictCommand } from './command.js';
import { Delivery, type DeliveryFlags, framesFlag } from './delivery.js';
import { announce, deviceJson, reportCounts } from './device-report.js';
import { flag, pathFlag, type TransmitFlags, transmitFlags } from './flags.js';
import { isStopped, stopOnInterrupt } from './interrupt.js';
import { checkFrameSize, radioSettingsOf, transmitOptionsOf } from './link-settings.js';
import { describeChannel, formatReport, isIdentical } from './loopback-report.js';
import { counted } from './numbers.js';
import { printJson, printResult } from './result.js';
import { say, showProgress } from './terminal.js';

const TEST_DATA_BYTES = 4096;
const CHANNEL_FLAGS = ['ebn0', 'cfo', 'ppm', 'delay', 'echo'] as const;

interface LoopbackFlags extends TransmitFlags, DeliveryFlags, AmplifierFlags {
  ebn0?: number;
  cfo?: number;
  ppm?: number;
  delay?: number;
  echo?: Echo[];
  seed?: number;
  via?: string;
}

function addEcho(text: string, earlier: Echo[] = []): Echo[] {
  const [delay, amplitude, degrees = '0', ...extra] = text.split(':');
  if (amplitude === undefined || extra.length > 0) {
    throw new InputError(`--echo must be CHIPS:AMPLITUDE or CHIPS:AMPLITUDE:DEGREES, not ${quote(text)}`);
  }
  const part = (name: string, field: keyof Echo, value: string): number =>
    parseValue(`the ${name} of --echo`, ECHO_FIELDS[field], parseDecimal(value), value);
  const echo = {
    delayChips: part('delay', 'delayChips', delay),
    amplitude: part('amplitude', 'amplitude', amplitude),
    phaseRadians: (part('phase', 'phaseRadians', degrees) * Math.PI) / 180,
  };
  return parseValue('--echo', LOOPBACK_FIELDS.echoes, [...earlier, echo], earlier.length + 1);
}

/** One run: where its data comes from, and where it goes. */
interface Job {
  input: ByteSource;
  delivery: Delivery;
  watcher: RoundTripWatcher;
}

interface Outcome {
  options: LoopbackOptions;
  /** Undefined after Ctrl-C. */
  report: LoopbackReport | undefined;
  path: string;
  device?: object;
}

function optionsOf(flags: LoopbackFlags, known: SignalInfo = signalDefaultsOf(flags)): LoopbackOptions {
  const { ebn0: ebn0Db, cfo, ppm: clockPpm, delay: delayChips, echo: echoes, format, seed } = flags;
  const path = { ebn0Db, cfo, clockPpm, delayChips, echoes, format, seed };
  return { ...transmitOptionsOf(flags, known), ...driveOf(flags), ...path };
}

async function throughModel(flags: LoopbackFlags, { input, watcher }: Job): Promise<Outcome> {
  const options = optionsOf(flags);
  const link = new Loopback(options, watcher);
  const stop = stopOnInterrupt();
  const send = async (): Promise<void> => {
    for (const bytesSent of link.send()) {
      await watcher.onBlock(bytesSent);
      if (await isStopped(stop)) return;
    }
  };
  for await (const chunk of input(stop)) {
    link.write(chunk);
    await send();
  }
  link.end();
  if (!stop.aborted) await send();
  return { options, report: stop.aborted ? undefined : link.finish(), path: describeChannel(options) };
}

async function throughDevice(device: Transceiver, flags: LoopbackFlags, job: Job): Promise<Outcome> {
  const { sink, source } = device;
  const gainsDiffer = sink.info.gainDb !== source.info.gainDb;
  if (gainsDiffer) announce('Sending to', sink);
  announce(gainsDiffer ? 'Listening to' : 'Sending and listening on', source);
  const options = parseOptions(LOOPBACK_FIELDS, optionsOf(flags, sink.info));
  const report = await new RoundTrip(device, options, job.watcher).run(job.input, stopOnInterrupt(true));
  reportCounts(source.counts);
  const path = device.setChannel ? `${source.label}, ${describeChannel(options)}` : source.label;
  return {
    options,
    report,
    path,
    device: { ...deviceJson(source), gainDb: sink.info.gainDb, rxGainDb: source.info.gainDb },
  };
}

function openDevice(via: string, flags: LoopbackFlags): Promise<Transceiver> {
  if (flags.amplifier) throw new InputError('--amplifier is not simulated on a device: leave out --via');
  const simulated = CHANNEL_FLAGS.find((name) => flags[name] !== undefined);
  if (simulated && !via.startsWith('sim:')) {
    throw new InputError(`--${simulated} needs a simulated channel: leave out --via, or use --via sim:`);
  }
  // One real channel cannot tell a carrier's phase, so a simulated offset needs both.
  const adc = flags.adc ?? (flags.cfo ? 'iq' : undefined);
  return openTransceiver(via, { settings: { ...radioSettingsOf(flags), code: flags.code, adc }, warn: say });
}

async function startJob(file: Input | undefined, flags: LoopbackFlags): Promise<Job> {
  const delivery = await Delivery.open({ ...flags, printsReport: true }, file ? [file] : []);
  return {
    input: (stop) => file?.chunks(stop) ?? [new Random(flags.seed ?? 1).bytes(TEST_DATA_BYTES)],
    delivery,
    watcher: {
      onPayload: (payload) => delivery.addPayload(payload),
      onFrame: (frame) => delivery.addFrame(frame),
      onGap: (gap) => say(describeGap(gap)),
      onBlock: async (bytesSent) => {
        await delivery.flush();
        showProgress(bytesSent, file?.size, () => `${counted(bytesSent, 'byte')} sent`);
      },
    },
  };
}

async function carry(file: Input | undefined, flags: LoopbackFlags): Promise<Outcome> {
  const device = flags.via === undefined ? undefined : await openDevice(flags.via, flags);
  let job: Job | undefined;
  try {
    job = await startJob(file, flags);
    return await (device ? throughDevice(device, flags, job) : throughModel(flags, job));
  } finally {
    await device?.sink.close(AbortSignal.abort()).catch(() => {});
    await device?.source.close?.();
    await job?.delivery.close();
  }
}

async function runLoopback(name: string | undefined, flags: LoopbackFlags): Promise<void> {
  // Flags that contradict each other are refused before anything is opened.
  if (flags.via === undefined) optionsOf(flags);
  else driveOf(flags);
  checkFrameSize(flags);
  const file = name === undefined ? undefined : await Input.open(name);
  const { options, report, path, device } = await carry(file, flags);
  if (!report) {
    say('Interrupted before the end, so there is no report.');
    process.exitCode = EXIT.lost;
    return;
  }

  const text = formatReport(file?.label ?? 'seeded test data, as no file was named', path, options, report);
  if (flags.json) await printJson({ ...report, device });
  else if (flags.out === '-' || flags.frames === '-') say(text.trimEnd());
  else await printResult([text]);
  process.exitCode = isIdentical(report) ? EXIT.complete : EXIT.lost;
}

export function loopbackCommand(): Command {
  const { ebn0Db, cfo, clockPpm, delayChips, seed } = LOOPBACK_FIELDS;
  return new StrictCommand('loopback')
    .description('Send a file through a simulated channel or a device, and check what comes back.')
    .argument('[file]', `the data to send; - is standard input (default: ${TEST_DATA_BYTES} seeded bytes)`)
    .addOptions([
      flag('--ebn0 <db>', 'Eb/N0, counting all of a frame (default: no noise)', ebn0Db, parseDecimal),
      flag('--cfo <cycles-per-chip>', 'carrier offset; the receiver covers ±0.1', cfo, parseDecimal),
      flag('--ppm <n>', 'clock error; the receiver covers ±100', clockPpm, parseDecimal),
      flag('--delay <chips>', 'delay, whole or not (default: from the seed)', delayChips, parseDecimal),
      new Option('--echo <chips:amplitude[:degrees]>', 'add a late copy; may be repeated').argParser(addEcho),
      ...amplifierFlags(),
      flag('--seed <n>', 'chooses noise, phase and delay (default 1)', seed, parseDecimal),
      pathFlag('--via <device>', 'send and receive on sim:, serial:PATH, hid:[PATH] or soapy:ARGS'),
      pathFlag('--out <file>', 'write the received data; - is standard output'),
      framesFlag(),
      ...transmitFlags(),
    ])
    .action(runLoopback);
}

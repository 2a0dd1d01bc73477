import { type Command, Option } from 'commander';
import { ECHO_FIELDS, type Echo } from '../channel/channel.js';
import { toDb } from '../dsp/decibels.js';
import { Random } from '../dsp/random.js';
import { InputError, quote } from '../errors.js';
import { Input } from '../files/input.js';
import { LOOPBACK_FIELDS, Loopback, type LoopbackOptions, type LoopbackReport } from '../measure/loopback.js';
import { describeGap } from '../modem/gap.js';
import { parseValue } from '../options.js';
import { EXIT, isStopped, StrictCommand, stopOnInterrupt } from './command.js';
import { Delivery, type DeliveryFlags, framesFlag } from './delivery.js';
import { flag, pathFlag, type TransmitFlags, transmitFlags, transmitOptionsOf } from './flags.js';
import { counted, grouped, parseDecimal } from './numbers.js';
import { printJson, printResult } from './result.js';
import { formatTable, say, showProgress } from './terminal.js';

const TEST_DATA_BYTES = 4096;

interface LoopbackFlags extends TransmitFlags, DeliveryFlags {
  ebn0?: number;
  cfo?: number;
  ppm?: number;
  delay?: number;
  echo?: Echo[];
  seed?: number;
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

function describeChannel({ ebn0Db, cfo = 0, clockPpm = 0, echoes = [] }: LoopbackOptions): string {
  const noise = ebn0Db === undefined ? 'no noise' : `Eb/N0 ${ebn0Db} dB`;
  const paths = echoes.length > 0 ? `, ${echoes.length + 1} paths` : '';
  return `${noise}, carrier offset ${cfo} cycles a chip, clock error ${clockPpm} ppm${paths}`;
}

function isIdentical({ framesSent, framesOk, bitErrors }: LoopbackReport): boolean {
  return framesOk === framesSent && bitErrors === 0;
}

function formatReport(source: string, options: LoopbackOptions, report: LoopbackReport): string {
  const { framesSent, framesOk, bitErrors } = report;
  const verdict = isIdentical(report) ? 'identical, byte for byte' : `${counted(bitErrors, 'bit')} lost`;
  const peaks = (name: string, kappa: number, paprDb: number): string[] => [
    name,
    `${Number(kappa.toFixed(2))} (${toDb(kappa).toFixed(2)} dB)`,
    `${paprDb.toFixed(2)} dB`,
  ];
  const table = formatTable([
    ['', 'κ at the chips', `PAPR of the ${options.waveform} waveform`],
    ...(options.code === 'uncoded' ? [] : [peaks(String(options.code), report.kappa, report.paprDb)]),
    peaks('uncoded multi-code CDMA', report.uncodedKappa, report.uncodedPaprDb),
  ]);
  return [
    `Sent       ${source}: ${counted(report.bytesSent, 'byte')} in ${counted(framesSent, 'frame')}`,
    `Channel    ${describeChannel(options)}`,
    `Received   ${grouped(framesOk)} of ${counted(framesSent, 'frame')}: ${verdict}`,
    `Corrected  ${counted(report.chipErrors, 'chip')}`,
    '',
    table,
  ].join('\n');
}

async function runLoopback(path: string | undefined, flags: LoopbackFlags): Promise<void> {
  const { ebn0: ebn0Db, cfo, ppm: clockPpm, delay: delayChips, echo: echoes, format, seed } = flags;
  const options = { ...transmitOptionsOf(flags), ebn0Db, cfo, clockPpm, delayChips, echoes, format, seed };
  const input = path === undefined ? undefined : await Input.open(path);
  const delivery = await Delivery.open(flags, input ? [input] : []);
  const link = new Loopback(options, {
    onPayload: (payload) => delivery.addPayload(payload),
    onFrame: (frame) => delivery.addFrame(frame),
    onGap: (gap) => say(describeGap(gap)),
  });

  const stop = stopOnInterrupt();
  const send = async (): Promise<void> => {
    for (const bytesSent of link.send()) {
      await delivery.flush();
      showProgress(bytesSent, input?.size, () => `${counted(bytesSent, 'byte')} sent`);
      if (await isStopped(stop)) return;
    }
  };
  for await (const chunk of input?.chunks(stop) ?? [new Random(seed ?? 1).bytes(TEST_DATA_BYTES)]) {
    link.write(chunk);
    await send();
  }
  link.end();
  if (!stop.aborted) await send();
  const report = stop.aborted ? undefined : link.finish();
  await delivery.close();
  if (!report) {
    say('Interrupted before the end, so there is no report.');
    process.exitCode = EXIT.lost;
    return;
  }

  const text = formatReport(input?.label ?? 'seeded test data, as no file was named', options, report);
  if (flags.json) await printJson(report);
  else if (flags.out === '-' || flags.frames === '-') say(text.trimEnd());
  else await printResult([text]);
  process.exitCode = isIdentical(report) ? EXIT.complete : EXIT.lost;
}

export function loopbackCommand(): Command {
  const { ebn0Db, cfo, clockPpm, delayChips, seed } = LOOPBACK_FIELDS;
  return new StrictCommand('loopback')
    .description('Send a file through a simulated channel and check what comes back.')
    .argument('[file]', `the data to send; - is standard input (default: ${TEST_DATA_BYTES} seeded bytes)`)
    .addOptions([
      flag('--ebn0 <db>', 'Eb/N0, counting all of a frame (default: no noise)', ebn0Db, parseDecimal),
      flag('--cfo <cycles-per-chip>', 'carrier offset; the receiver covers ±0.1', cfo, parseDecimal),
      flag('--ppm <n>', 'clock error; the receiver covers ±100', clockPpm, parseDecimal),
      flag('--delay <chips>', 'delay, whole or not (default: from the seed)', delayChips, parseDecimal),
      new Option('--echo <chips:amplitude[:degrees]>', 'add a late copy; may be repeated').argParser(addEcho),
      flag('--seed <n>', 'chooses noise, phase and delay (default 1)', seed, parseDecimal),
      pathFlag('--out <file>', 'write the received data; - is standard output'),
      framesFlag(),
      ...transmitFlags(),
    ])
    .action(runLoopback);
}

import type { Command } from 'commander';
import { Input } from '../files/input.js';
import { Transmitter } from '../modem/transmitter.js';
import { openSink } from '../radio/open.js';
import {
  checkStandardOutput,
  EXIT,
  isStopped,
  requiredFlag,
  StrictCommand,
  stopOnInterrupt,
} from './command.js';
import { pathFlag, type TransmitFlags, transmitFlags, transmitOptionsOf } from './flags.js';
import { counted } from './numbers.js';
import { printJson } from './result.js';
import { say, showProgress } from './terminal.js';

const BLOCK_SAMPLES = 1 << 16;

interface TxFlags extends TransmitFlags {
  to?: string;
}

async function transmit(path: string, flags: TxFlags): Promise<void> {
  const to = requiredFlag('--to', flags.to);
  checkStandardOutput(flags.json && '--json', to === '-' && '--to -');
  const options = transmitOptionsOf(flags);
  const { code, waveform, samplesPerChip } = options;
  const sampleRateHz = flags.rate ?? (flags.chipRate && flags.chipRate * samplesPerChip);
  const transmitter = new Transmitter(options);
  const input = await Input.open(path);
  const sink = await openSink(to, {
    info: {
      format: flags.format,
      sampleRateHz,
      frequencyHz: flags.freq,
      gainDb: flags.gain,
      waveform,
      samplesPerChip,
    },
    inputs: [input],
    force: flags.force === true,
    warn: say,
  });
  if (path === '-' && process.stdin.isTTY) say('Type the message, then Ctrl-D.');

  const stop = stopOnInterrupt();
  const block = new Float32Array(2 * BLOCK_SAMPLES);
  let bytesRead = 0;
  let samples = 0;
  const bytesSent = (): number => Math.min(bytesRead, transmitter.framesSent * options.frameBytes);
  const drain = async (): Promise<void> => {
    while (!(await isStopped(stop))) {
      const part = transmitter.read(block);
      if (part.length === 0) return;
      await sink.write(part);
      samples += part.length / 2;
      showProgress(bytesSent(), input.size, () => `${counted(transmitter.framesSent, 'frame')} sent`);
    }
  };
  for await (const chunk of input.chunks(stop)) {
    transmitter.write(chunk);
    bytesRead += chunk.length;
    await drain();
  }
  transmitter.end();
  await drain();
  await sink.close();

  const { framesSent, done: complete } = transmitter;
  const bytes = bytesSent();
  const airTime = sampleRateHz ? `, ${(samples / sampleRateHz).toPrecision(3)} s on air` : '';
  const what = complete
    ? `Sent ${counted(bytes, 'byte')} in`
    : 'Interrupted, so the transfer has no end. Sent';
  say(
    `${what} ${counted(framesSent, 'frame')} (${code}, ${waveform}) to ${sink.label}: ${counted(samples, `${sink.format} sample`)}${airTime}.`,
  );
  if (flags.json) await printJson({ framesSent, bytes, samples, complete });
  process.exitCode = complete ? EXIT.complete : EXIT.lost;
}

export function txCommand(): Command {
  return new StrictCommand('tx')
    .description('Turn a file into I/Q samples.')
    .argument('[file]', 'the data to send; - is standard input', '-')
    .usage('[file] --to <sink> [options]')
    .addOption(
      pathFlag('--to <sink>', 'a raw I/Q file, a SigMF name (.sigmf-meta or .sigmf), or - for a pipe'),
    )
    .addOptions(transmitFlags())
    .action(transmit);
}

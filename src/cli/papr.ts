import type { Command } from 'commander';
import { z } from 'zod';
import { DeviceError, InputError } from '../errors.js';
import type { ChannelPlan } from '../measure/bands.js';
import { MOST_OVERSAMPLING, PaprAnalyser } from '../measure/papr/analyser.js';
import { SEGMENT_SIZES } from '../measure/papr/level-class.js';
import { parseDecimal, parseScaled, wholeNumberFrom } from '../options.js';
import type { SampleSource } from '../radio/radio.js';
import { scaled } from '../radio/scaled.js';
import { EXIT, requiredFlag, StrictCommand } from './command.js';
import { announce, deviceJson, reportCounts } from './device-report.js';
import { flag, type LinkFlags, linkFlags, pathFlag, secondsFlag } from './flags.js';
import { stopOnInterrupt, withTimeLimit } from './interrupt.js';
import { radioSettingsOf } from './link-settings.js';
import { counted } from './numbers.js';
import { paprCsv, paprJson } from './papr-data.js';
import { paprSvg } from './papr-plot.js';
import { describeNothing, type Measurement, paprTable } from './papr-table.js';
import { warningsOf } from './papr-warnings.js';
import { checkReportFiles, type ReportFlags, reportFlags, writeReport } from './report-files.js';
import { withSamples } from './source.js';
import { say, showProgress } from './terminal.js';

/** Nothing is demodulated, so the modem's own flags do not apply. */
const MODEM_FLAGS = ['--waveform', '--key', '--key-schedule', '--sps', '--chip-rate'];

interface PaprFlags extends LinkFlags, ReportFlags {
  from?: string;
  seconds?: number;
  gate?: 'auto' | 'off' | number;
  oversample?: number;
  channelWidth?: number;
  channelSpacing?: number;
  channelCentre?: number;
}

/** In cycles a sample. The flags are in hertz where there is a rate. */
function channelOf(flags: PaprFlags, rateHz: number | undefined): Partial<ChannelPlan> {
  const convert = (
    name: string,
    value: number | undefined,
    low: number,
    high: number,
  ): number | undefined => {
    if (value === undefined) return undefined;
    const cycles = value / (rateHz ?? 1);
    if (cycles >= low && cycles <= high) return cycles;
    const range = [low, high].map((limit) => scaled(Number((limit * (rateHz ?? 1)).toPrecision(4))));
    const unit = rateHz ? `Hz at ${scaled(rateHz)} samples a second` : 'cycles a sample, or Hz with --rate';
    throw new InputError(`${name} must be from ${range.join(' to ')} ${unit}, not ${scaled(value)}`);
  };
  const bin = 1 / SEGMENT_SIZES[0];
  const width = convert('--channel-width', flags.channelWidth, bin, 1);
  const spacing = convert('--channel-spacing', flags.channelSpacing, bin, 1);
  if (width && spacing && spacing < width) {
    throw new InputError('--channel-spacing is less than --channel-width, so the channels would overlap');
  }
  const centre = convert('--channel-centre', flags.channelCentre, -0.5, 0.5);
  if (flags.offset === undefined) return { width, spacing, centre };
  if (centre !== undefined) throw new InputError('--offset and --channel-centre say the same; give one');
  if (!rateHz) throw new InputError('--offset is in hertz, and no rate is known here; add --rate');
  return { width, spacing, centre: convert('--offset', flags.offset, -0.5, 0.5) };
}

/** Returns the failure of a device, since what came before it is still reported. */
async function feed(
  analyser: PaprAnalyser,
  source: SampleSource,
  stop: AbortSignal,
): Promise<DeviceError | undefined> {
  try {
    for await (const block of source.blocks(stop)) {
      analyser.push(block);
      showProgress(
        analyser.samples,
        source.totalSamples,
        () => `${counted(analyser.samples, 'sample')} read`,
      );
    }
  } catch (error) {
    if (error instanceof DeviceError) return error;
    throw error;
  }
  return undefined;
}

async function measureSource(source: SampleSource, flags: PaprFlags): Promise<void> {
  const { label, info, counts, totalSamples = 0 } = source;
  const { gate = 'auto', oversample = 1, seconds } = flags;
  // A device's rate is the one in force. A flag wins over what a recording says of itself.
  const rateHz = counts ? info.sampleRateHz : (flags.rate ?? info.sampleRateHz);
  const { format } = info;
  const real = flags.real || info.real;
  const channel = channelOf(flags, rateHz);
  // A file or a pipe can wait for every segment to be transformed, and a radio cannot.
  const analyser = new PaprAnalyser({ format, gate, oversample, channel, thins: counts !== undefined });
  checkReportFiles(flags, source.files);

  const stop = withTimeLimit(stopOnInterrupt(), seconds);
  announce('Measuring', { ...source, info: { ...info, chipRateHz: undefined } });
  const failure = await feed(analyser, source, stop);

  const measurement: Measurement = { ...analyser.finish(), label, format, rateHz, gate, oversample, real };
  // Ctrl-C is the usual end of a live source, but a file has then not been read in full.
  const unread = stop.aborted ? totalSamples - analyser.samples : 0;
  const complete = unread <= 0 && !failure;
  const warnings = warningsOf(measurement);
  if (unread > 0) say(`Interrupted with ${counted(unread, 'sample')} not read.`);
  reportCounts(counts);
  if (!measurement.peaks) say(describeNothing(measurement));
  for (const { message } of warnings) say(message);
  await writeReport(flags, {
    table: () => paprTable(measurement),
    json: () => ({ ...paprJson(measurement), warnings, complete, device: deviceJson(source) }),
    csv: () => paprCsv(measurement),
    svg: () => paprSvg(measurement),
  });
  if (failure) throw failure;
  process.exitCode = complete && measurement.peaks ? EXIT.complete : EXIT.lost;
}

async function measure(flags: PaprFlags): Promise<void> {
  const from = requiredFlag('--from', flags.from);
  // Before a device is opened; and again once the source's own files are known.
  checkReportFiles({ ...flags, force: true });
  // No modem is set up, so the offset only says where the channel is.
  const settings = radioSettingsOf({ ...flags, offset: undefined });
  await withSamples(from, settings, (source) => measureSource(source, flags));
}

export function paprCommand(): Command {
  const gate = z.custom((value) => value === 'auto' || value === 'off' || Math.abs(Number(value)) <= 300, {
    error: 'auto, off or a level in dBFS from -300 to 300',
  });
  const frequency = z.number({ error: 'a frequency, such as 25k or 0.1' });
  return new StrictCommand('papr')
    .description('Measure the PAPR, CCDF, bandwidth and adjacent-channel power of any signal.')
    .usage('--from <source> [options]')
    .addOptions([
      pathFlag('--from <source>', 'a raw I/Q file, a SigMF recording, - for a pipe, or a device as in rx'),
      secondsFlag(),
      flag(
        '--gate <dbfs>',
        'the level under which there is no burst; auto finds it, off measures silence too (default auto)',
        gate,
        (text) => (text === 'auto' || text === 'off' ? text : parseDecimal(text)),
      ),
      flag(
        '--oversample <n>',
        `also see the peaks between samples, at n values a sample, up to ${MOST_OVERSAMPLING} (default 1)`,
        wholeNumberFrom(1, MOST_OVERSAMPLING),
        parseDecimal,
      ),
      flag(
        '--channel-width <hz>',
        'of the channel and each neighbour; cycles a sample if no rate is known (default: the occupied band)',
        frequency,
        parseScaled,
      ),
      flag(
        '--channel-spacing <hz>',
        "from the channel's centre to a neighbour's (default: the width given, or 1.2 occupied bands)",
        frequency,
        parseScaled,
      ),
      flag(
        '--channel-centre <hz>',
        "from the tuned frequency (default: 0 with a width or spacing, or else the occupied band's)",
        frequency,
        parseScaled,
      ),
      ...reportFlags(),
      ...linkFlags().filter(({ long = '' }) => !MODEM_FLAGS.includes(long)),
    ])
    .action(measure);
}

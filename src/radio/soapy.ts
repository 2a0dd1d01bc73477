// The driver for SDRs, through SoapySDR.
import { DeviceError, InputError } from '../errors.js';
import { refuseReal } from './placement.js';
import { checkSettings, type Direction, profileFor } from './profiles.js';
import type { RadioRequest, RadioSettings, SampleSink, SampleSource, Transceiver } from './radio.js';
import { isSameRate, placeOnSdr, type Rates, ratesAt, wantedSampleRateHz } from './rates.js';
import { scaled } from './scaled.js';
import { parseArgs } from './soapy/args.js';
import { Device, findOnly } from './soapy/device.js';
import type { Args } from './soapy/library.js';
import { SoapySink } from './soapy/sink.js';
import { sourceOf } from './soapy/source.js';
import { Stream } from './soapy/stream.js';
import { SoapyThread } from './soapy/thread.js';
import { halfDuplex, type Tuned, type Wanted } from './soapy/tuning.js';

/** The band, in chip rates, that must stay within the sample rate when the signal is off centre. */
const SIGNAL_WIDTH = 1.5;
/** Less than this is far below any crystal's error. */
const SAME_FREQUENCY_HZ = 1;
const SAME_GAIN_DB = 0.5;

interface Opened {
  stream: Stream;
  info: SampleSource['info'];
}

async function checkProfile(args: Args, wanted: Wanted[], settings: RadioSettings): Promise<void> {
  const profile = await profileFor(args, settings);
  if (profile?.transmit && !profile.fullDuplex && wanted.length > 1) throw halfDuplex(`the ${profile.name}`);
  if (profile) for (const each of wanted) checkSettings(profile, each.direction, each.settings);
  const sending = wanted.find(({ direction }) => direction === 'transmit')?.settings;
  if (sending && (sending.frequencyHz === undefined || sending.gainDb === undefined)) {
    throw new InputError(
      'transmitting needs both --freq and --gain, which have no default; transmit only where you are licensed to',
    );
  }
}

/** How far above the wanted frequency the device has tuned. */
function residualHzOf(
  label: string,
  tuned: Tuned,
  rates: Rates,
  offsetHz: number,
  { settings, warn }: RadioRequest,
): number {
  const { frequencyHz: wantedHz = tuned.frequencyHz } = settings;
  const residualHz = tuned.frequencyHz - wantedHz;
  if (Math.abs(residualHz) < SAME_FREQUENCY_HZ) return 0;
  const what = `${label} tuned to ${scaled(tuned.frequencyHz)} Hz, not ${scaled(wantedHz)}`;
  const roomHz = Math.max(Math.abs(offsetHz), (rates.sampleRateHz - SIGNAL_WIDTH * rates.chipRateHz) / 2);
  if (!(Math.abs(offsetHz - residualHz) <= roomHz))
    throw new InputError(`${what}, which is too far to mix out at this rate; change --freq`);
  warn(`${what}: the difference is mixed out.`);
  return residualHz;
}

async function openStream(
  device: Device,
  wanted: Wanted,
  tuned: Tuned,
  request: RadioRequest,
): Promise<Opened> {
  const { label } = device;
  const { direction, port, settings } = wanted;
  const { sampleRateHz, gainDb, bandwidthHz, format } = tuned;
  if (!(sampleRateHz >= 1)) throw new DeviceError(`${label} reports a sample rate of ${sampleRateHz}`);
  const rates = placeOnSdr(ratesAt(sampleRateHz, label, request), settings);
  const offsetHz = (rates.offsetCyclesPerChip ?? 0) * rates.chipRateHz;
  const residualHz = residualHzOf(label, tuned, rates, offsetHz, request);
  if (gainDb !== undefined && Math.abs(gainDb - (settings.gainDb ?? gainDb)) > SAME_GAIN_DB)
    request.warn(`${label} set a gain of ${scaled(gainDb)} dB to ${direction}, not ${settings.gainDb}.`);
  if (bandwidthHz && port.bandwidthHz && !isSameRate(bandwidthHz, port.bandwidthHz))
    request.warn(`${label} set a bandwidth of ${scaled(bandwidthHz)} Hz, not ${scaled(port.bandwidthHz)}.`);
  if (bandwidthHz && offsetHz !== 0 && Math.abs(offsetHz) + rates.chipRateHz / 2 > bandwidthHz / 2)
    request.warn(`A bandwidth of ${scaled(bandwidthHz)} Hz cuts into a signal at this --offset.`);
  const cyclesPerSample = (direction === 'receive' ? residualHz : -residualHz) / sampleRateHz;
  return {
    stream: await Stream.open(device, { ...tuned, direction, cyclesPerSample }),
    info: { ...rates, format, gainDb, frequencyHz: tuned.frequencyHz - residualHz },
  };
}

async function openStreams(device: Device, wanted: Wanted[], request: RadioRequest): Promise<Opened[]> {
  // Two directions often have the same thing to say.
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  const opened: Opened[] = [];
  let { settings } = request;
  for (const [index, tuned] of (await device.tune(wanted)).entries()) {
    const first = opened.at(0)?.info;
    // Whatever their sample rates, they must agree on the chip rate.
    if (first && first.sampleRateHz !== tuned.sampleRateHz) {
      settings = { ...settings, sampleRateHz: wantedSampleRateHz(settings), chipRateHz: first.chipRateHz };
    }
    opened.push(await openStream(device, wanted[index], tuned, { settings, warn }));
  }
  for (const warning of warnings) request.warn(warning);
  return opened;
}

async function open(address: string, directions: Direction[], request: RadioRequest): Promise<Opened[]> {
  const { settings } = request;
  refuseReal('an SDR carries I and Q', settings);
  const { args: given, ports } = parseArgs(address);
  const wanted = directions.map((direction) => {
    const port = ports[direction];
    return { direction, port, settings: { ...settings, gainDb: port.gainDb ?? settings.gainDb } };
  });
  await checkProfile(given, wanted, settings);
  const control = await SoapyThread.start();
  let device: Device | undefined;
  try {
    const args = given.driver === undefined ? await findOnly(control, given) : given;
    // The user's own profile has been checked already.
    if (args !== given && settings.profile === undefined) await checkProfile(args, wanted, settings);
    device = await Device.open(control, args);
    return await openStreams(device, wanted, request);
  } catch (error) {
    await (device ? device.close() : control.end());
    throw error;
  }
}

export async function openSource(address: string, request: RadioRequest): Promise<SampleSource> {
  const [{ stream, info }] = await open(address, ['receive'], request);
  return sourceOf(stream, info);
}

export async function openSink(address: string, request: RadioRequest): Promise<SampleSink> {
  const [{ stream, info }] = await open(address, ['transmit'], request);
  return new SoapySink(stream, info);
}

export async function openTransceiver(address: string, request: RadioRequest): Promise<Transceiver> {
  const [sending, listening] = await open(address, ['transmit', 'receive'], request);
  return {
    sink: new SoapySink(sending.stream, sending.info),
    source: sourceOf(listening.stream, listening.info),
  };
}

// The driver for an RTL-SDR behind an rtl_tcp server.
import { connect } from 'node:net';
import { SampleDecoder } from '../dsp/sample-format.js';
import { DeviceError, InputError, quote } from '../errors.js';
import { causeOf } from '../files/system-error.js';
import { type HostPort, parseHostPort } from './host-port.js';
import { refuseReal } from './placement.js';
import { checkRtlSdrSettings } from './profiles.js';
import type { RadioRequest, RadioSettings, SampleSource } from './radio.js';
import { placeOnSdr, ratesAt, wantedSampleRateHz } from './rates.js';
import { Backlog } from './rtltcp/backlog.js';
import { chooseGain, dividedRateHz, type GainChoice } from './rtltcp/dongle.js';
import { scaled } from './scaled.js';

const MAGIC = 'RTL0';
/** The magic, the tuner's type and its number of gains. */
const GREETING_BYTES = 12;
const COMMANDS = { frequency: 1, sampleRate: 2, manualGain: 3, gain: 4 } as const;
const LARGEST_FIELD = 2 ** 32 - 1;
const GREETING_MS = 2000;
const SILENCE_MS = 2000;

interface Tuning {
  frequencyHz: number;
  askedRateHz: number;
}

function serverAt(address: string): HostPort {
  const server = parseHostPort(address);
  if (server && server.host !== '*') return server;
  throw new InputError(
    `rtltcp: takes HOST:PORT, such as rtltcp:127.0.0.1:1234 or rtltcp:[::1]:1234, not ${quote(address)}`,
  );
}

function wholeHertz(what: string, hertz: number): number {
  if (Math.round(hertz) <= LARGEST_FIELD) return Math.round(hertz);
  throw new InputError(
    `rtl_tcp cannot carry ${what} above ${LARGEST_FIELD} Hz, and ${scaled(hertz)} was asked for`,
  );
}

function tuningOf(settings: RadioSettings): Tuning {
  const { format = 'cu8', frequencyHz } = settings;
  if (format !== 'cu8') throw new InputError(`rtl_tcp sends cu8 samples, not ${format}; leave out --format`);
  refuseReal('rtl_tcp sends I and Q', settings);
  if (frequencyHz === undefined) throw new InputError('rtltcp: needs --freq, such as --freq 433.92M');
  return {
    frequencyHz: wholeHertz('a frequency', frequencyHz),
    askedRateHz: wholeHertz('a rate', wantedSampleRateHz(settings)),
  };
}

/** Servers for other radios speak this protocol too, and their --profile may allow a rate that no dongle takes. */
function realRateHz({ askedRateHz }: Tuning, { warn }: RadioRequest): number {
  const rateHz = dividedRateHz(askedRateHz);
  if (rateHz !== undefined) return rateHz;
  warn(
    `An RTL-SDR ignores a rate of ${scaled(askedRateHz)}; it takes a --rate above 225k up to 300k, or above 900k up to 3.2M.`,
  );
  return askedRateHz;
}

/** rtl_tcp closes with a reset, so a reset is no failure. */
function faultOf({ error }: Backlog): string | undefined {
  return error && error.code !== 'ECONNRESET' && error.code !== 'EPIPE' ? causeOf(firstOf(error)) : undefined;
}

/** A name with several addresses fails once for each. */
function firstOf(error: Error): Error {
  return error instanceof AggregateError ? error.errors[0] : error;
}

function whyNoGreeting(backlog: Backlog, label: string, connecting: boolean): string {
  const fault = faultOf(backlog);
  if (fault)
    return `cannot connect to ${label}: ${fault}; check the address, and that rtl_tcp is running there`;
  if (backlog.closed) return `${label} closed the connection without an rtl_tcp greeting`;
  const inTime = `within ${GREETING_MS / 1000} s`;
  return connecting
    ? `cannot connect to ${label}: no answer ${inTime}`
    : `${label} sent no rtl_tcp greeting ${inTime}: it is busy with another client, or is some other server`;
}

/** Returns the tuner's type. */
async function readGreeting(backlog: Backlog, label: string, isConnecting: () => boolean): Promise<number> {
  const deadlineMs = performance.now() + GREETING_MS;
  let bytes = Buffer.alloc(0);
  while (bytes.length < GREETING_BYTES) {
    const chunk = await backlog.take(Math.max(0, deadlineMs - performance.now()));
    if (!chunk) throw new DeviceError(whyNoGreeting(backlog, label, isConnecting()));
    bytes = Buffer.concat([bytes, chunk]);
    if (!MAGIC.startsWith(bytes.toString('latin1', 0, MAGIC.length))) {
      const start = quote(bytes.toString('latin1', 0, 20));
      throw new DeviceError(`${label} is not an rtl_tcp server: it began with ${start}, not '${MAGIC}'`);
    }
  }
  backlog.putBack(bytes.subarray(GREETING_BYTES));
  return bytes.readUInt32BE(MAGIC.length);
}

function command(name: keyof typeof COMMANDS, value: number): Buffer {
  const bytes = Buffer.alloc(5, COMMANDS[name]);
  // A negative gain goes as two's complement.
  bytes.writeUInt32BE(value >>> 0, 1);
  return bytes;
}

/** The server keeps the gain mode of its last client, so that is always sent. */
function commandsFor({ askedRateHz, frequencyHz }: Tuning, gain: GainChoice | undefined): Buffer {
  return Buffer.concat([
    command('sampleRate', askedRateHz),
    command('frequency', frequencyHz),
    command('manualGain', gain ? 1 : 0),
    ...(gain ? [command('gain', gain.tenthsToSend)] : []),
  ]);
}

async function* samplesOf(backlog: Backlog, label: string, { warn }: RadioRequest, stop: AbortSignal) {
  const decoder = new SampleDecoder('cu8');
  for (;;) {
    const chunk = await backlog.take(SILENCE_MS, stop);
    if (!chunk) break;
    yield decoder.push(chunk);
  }
  if (stop.aborted) return;
  if (!backlog.closed) {
    throw new DeviceError(
      `${label} sent no samples for ${SILENCE_MS / 1000} s: its dongle was unplugged, or the network is down`,
    );
  }
  const fault = faultOf(backlog);
  if (fault) throw new DeviceError(`the connection to ${label} failed: ${fault}`);
  warn(`${label} closed the connection.`);
}

export async function openSource(address: string, request: RadioRequest): Promise<SampleSource> {
  const server = serverAt(address);
  const label = `rtltcp:${address}`;
  const { settings, warn } = request;
  const tuning = tuningOf(settings);
  await checkRtlSdrSettings(settings);
  const rates = placeOnSdr(ratesAt(realRateHz(tuning, request), label, request), settings);

  const socket = connect(server);
  const backlog = new Backlog(socket);
  const tunerType = await readGreeting(backlog, label, () => socket.connecting).catch((error) => {
    socket.destroy();
    throw error;
  });
  const gain = settings.gainDb === undefined ? undefined : chooseGain(settings.gainDb, tunerType);
  if (gain?.remark) warn(gain.remark);
  if (socket.writable) socket.write(commandsFor(tuning, gain));
  backlog.bytesPerSecond = 2 * rates.sampleRateHz;
  return {
    label,
    info: { format: 'cu8', ...rates, frequencyHz: tuning.frequencyHz, gainDb: gain?.gainDb },
    counts: backlog.counts,
    files: [],
    totalSamples: undefined,
    blocks: (stop) => samplesOf(backlog, label, request, stop),
    async close() {
      socket.destroy();
    },
  };
}

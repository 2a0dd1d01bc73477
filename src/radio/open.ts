import { InputError, quote } from '../errors.js';
import { formatOfName, namesWav } from '../files/names.js';
import { namesSigmf } from '../files/sigmf/open.js';
import { openFileSink } from './file/sink.js';
import { openFileSource } from './file/source.js';
import type {
  Driver,
  RadioRequest,
  SampleSink,
  SampleSource,
  Sink,
  SinkRequest,
  Transceiver,
} from './radio.js';

/** A driver, and the native library behind it, is loaded only when its device is asked for. */
const DRIVERS = new Map<string, () => Promise<Driver>>([
  ['soapy', () => import('./soapy.js')],
  ['rtltcp', () => import('./rtltcp.js')],
  ['zmq', () => import('./zmq.js')],
  ['serial', () => import('./serial.js')],
  ['hid', () => import('./hid.js')],
  ['sim', () => import('./sim.js')],
]);

function splitAddress(name: string): { prefix: string; address: string } {
  const [, prefix, address] = /^([a-z]+):(.*)$/s.exec(name) ?? [];
  return { prefix, address };
}

/** Undefined for the name of a file. */
async function deviceNamed<Use extends keyof Driver>(name: string, use: Use, complaint: string) {
  const { prefix, address } = splitAddress(name);
  const driver = await DRIVERS.get(prefix)?.();
  if (!driver) return undefined;
  const open = driver[use];
  if (!open) throw new InputError(`'${prefix}:' ${complaint}`);
  return { open, address };
}

export async function openSource(name: string, request: RadioRequest): Promise<SampleSource> {
  const device = await deviceNamed(name, 'openSource', 'cannot receive');
  return device ? device.open(device.address, request) : openFileSource(name, request);
}

/** A misspelt device must not pass for a transmission, by becoming a file. */
function looksLikeDevice(name: string): boolean {
  return /^(?!wav:)[a-z]{2,}:/i.test(name) && !formatOfName(name) && !namesWav(name) && !namesSigmf(name);
}

export async function openSink(name: string, request: SinkRequest): Promise<Sink> {
  const device = await deviceNamed(name, 'openSink', 'can only receive');
  if (device) return device.open(device.address, request);
  if (looksLikeDevice(name)) {
    const kinds = [...DRIVERS.keys()].map((kind) => `${kind}:`).join(', ');
    throw new InputError(`${quote(name)} begins with none of ${kinds}; if it is a file, put ./ before it`);
  }
  return openFileSink(name, request);
}

/** Only a file: what was received must not go on air again by a slip. */
export function openRecordingSink(name: string, request: SinkRequest): Promise<SampleSink> {
  if (looksLikeDevice(name) || DRIVERS.has(splitAddress(name).prefix)) {
    throw new InputError(`--record must be a file, not ${quote(name)}; if it is one, put ./ before it`);
  }
  return openFileSink(name, request);
}

export async function openTransceiver(name: string, request: RadioRequest): Promise<Transceiver> {
  const device = await deviceNamed(name, 'openTransceiver', 'carries one direction only; use tx and rx');
  if (device) return device.open(device.address, request);
  throw new InputError(`--via must be sim:, serial:PATH, hid:[PATH] or soapy:ARGS, not ${quote(name)}`);
}

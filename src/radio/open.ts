import { InputError } from '../errors.js';
import { openFileSink, openFileSource } from './file.js';
import type { SampleSink, SampleSource, SinkRequest, SourceRequest } from './radio.js';

/** These prefixes name devices, so they must never be taken for file names. */
const DEVICE_PREFIX = /^(serial|hid|soapy|rtltcp|zmq|sim):/;

function refuseDevice(name: string): void {
  const prefix = DEVICE_PREFIX.exec(name)?.[0];
  if (prefix) throw new InputError(`there is no driver for '${prefix}'; name a file, or - for a pipe`);
}

export function openSource(name: string, request: SourceRequest): Promise<SampleSource> {
  refuseDevice(name);
  return openFileSource(name, request);
}

export function openSink(name: string, request: SinkRequest): Promise<SampleSink> {
  refuseDevice(name);
  return openFileSink(name, request);
}

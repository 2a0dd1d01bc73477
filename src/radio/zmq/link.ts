// One ZeroMQ socket, and what is known of the other end.
import { lstat } from 'node:fs/promises';
import type { Socket } from 'zeromq';
import { layoutOf, withParts } from '../../dsp/sample-layout.js';
import { DeviceError, InputError, printable, quote } from '../../errors.js';
import { loadNative } from '../native.js';
import type { RadioRequest, SampleSource } from '../radio.js';
import { describeSamples } from '../rates.js';
import { warnUnused } from '../unused.js';
import type { ZmqAddress } from './address.js';

/** No call to a socket waits for longer, so that a stop is seen. */
export const TURN_MS = 50;
const PATIENCE_MS = 1000;

export function loadZeromq(): Promise<typeof import('zeromq')> {
  return loadNative('zeromq', () => import('zeromq'));
}

/** A turn that ends with nothing done gives undefined. */
export function unlessLate<Result>(call: Promise<Result>, label: string): Promise<Result | undefined> {
  return call.catch(({ code, message }: NodeJS.ErrnoException) => {
    if (code === 'EAGAIN') return undefined;
    throw new DeviceError(`${label} failed: ${printable(message)}`);
  });
}

/** The stream carries samples and nothing about them. */
export function describeStream(request: RadioRequest): SampleSource['info'] {
  const { settings } = request;
  if (settings.format && layoutOf(settings.format).width === 3) {
    throw new InputError(
      `zmq: cannot carry ${settings.format}, which GNU Radio has no type for; use 32 bits`,
    );
  }
  warnUnused('zmq:', ['frequencyHz', 'gainDb', 'profile'], request);
  const { format = 'cf32', real } = settings;
  return describeSamples(
    { ...settings, frequencyHz: undefined, gainDb: undefined },
    real ? withParts(format, 'real') : format,
  );
}

/** To bind, ZeroMQ deletes whatever is at the path. */
async function refuseToReplace(path: string): Promise<void> {
  const existing = await lstat(path).catch(() => undefined);
  if (existing && !existing.isSocket()) {
    throw new InputError(`${quote(path)} exists and is not a socket; name another path after ipc://`);
  }
}

export class Link<Kind extends Socket> {
  /** How many peers of the right pattern have come. */
  peersMet = 0;
  private connections = 0;
  private hasBeenReached = false;

  constructor(
    readonly socket: Kind,
    readonly address: ZmqAddress,
  ) {
    // A lingering socket holds up the exit of the process, where Ctrl-C cannot reach it.
    socket.linger = 0;
    socket.ipv6 = address.ipv6;
    const connected = (): void => {
      this.connections++;
      this.hasBeenReached = true;
    };
    socket.events.on('accept', connected);
    socket.events.on('connect', connected);
    socket.events.on('handshake', () => this.peersMet++);
    socket.events.on('disconnect', () => this.connections--);
  }

  /** Whether there was a peer, and none is left. */
  get isDeserted(): boolean {
    return this.peersMet > 0 && this.connections === 0;
  }

  async open(): Promise<void> {
    const { endpoint, role, label, path } = this.address;
    try {
      if (role === 'bind' && path) await refuseToReplace(path);
      await this.socket[role](endpoint);
    } catch (error) {
      this.close();
      if (error instanceof InputError) throw error;
      const { code, message } = error as NodeJS.ErrnoException;
      const isElsewhere = code === 'EADDRINUSE' || code === 'EADDRNOTAVAIL' || code === 'ENODEV';
      const advice = isElsewhere ? '; if the other end binds there, add ,connect to the address' : '';
      throw new DeviceError(`cannot ${role} to ${label}: ${printable(message)}${advice}`);
    }
  }

  /** Why no peer has come. `peer` names its pattern. */
  describeWait(peer: string): string {
    const { label, role } = this.address;
    const wait = `Waiting for a ${peer} socket to ${role === 'bind' ? 'connect' : 'bind'} to ${label}`;
    return this.hasBeenReached ? `${wait}; what was found at the other end is not one.` : `${wait}.`;
  }

  close(): void {
    this.socket.close();
  }
}

/** Says why a wait is long, and each reason only once. */
export class WaitNotice {
  private idleSinceMs: number | undefined;
  private readonly said = new Set<string>();

  constructor(private readonly warn: (message: string) => void) {}

  progressed(): void {
    this.idleSinceMs = undefined;
  }

  waiting(reason: string): void {
    this.idleSinceMs ??= performance.now();
    if (performance.now() - this.idleSinceMs >= PATIENCE_MS) this.sayOnce(reason);
  }

  sayOnce(message: string): void {
    if (!this.said.has(message)) this.warn(message);
    this.said.add(message);
  }
}

import { z } from 'zod';
import { DeviceError, printable } from '../../src/errors.js';
import { packagePath } from '../../src/files/package.js';
import { type Fields, PROTOCOL } from '../protocol.js';
import { FIRMWARE_FILE } from '../uf2.js';
import type { Connection } from './connection.js';
import type { Packet } from './packets.js';

/** Long enough for a board that resets when its port is opened, and short of three seconds with start-up. */
const HELLO_MS = 1500;
const START_MS = 1000;

const USABLE = z.object({
  linkBytesPerSecond: z.number().min(PROTOCOL.leastBytesPerSecond),
  bufferCells: z.number().min(2048),
  channels: z.number().max(2),
  qLagPercent: z.number().max(100),
});

export interface Capabilities extends Fields<'info'> {
  boardName: string;
}

/** 0 for a direction that is not used. */
export interface BoardRates {
  chipRateHz: number;
  sampleRateHz: number;
}

export interface SessionPlan extends BoardRates {
  channels: number;
}

function describeNoAnswer({ link, bytesHeard }: Connection): string {
  const flash = `flash ${printable(packagePath(FIRMWARE_FILE))}`;
  return bytesHeard === 0
    ? `${link.label} is silent: no bridge answered. Check the port and the wiring, or ${flash}`
    : `${link.label} sent ${bytesHeard} bytes, but no bridge's answer: it runs other firmware, or --baud is wrong. If it is a Pico, ${flash}`;
}

export async function greet(connection: Connection): Promise<Capabilities> {
  const { label, bytesPerSecond = Infinity } = connection.link;
  const info = await connection.ask(
    () => connection.send('hello', {}),
    (packet) => packet.name === 'info',
    HELLO_MS,
  );
  if (!info) throw new DeviceError(describeNoAnswer(connection));
  if (info.version !== PROTOCOL.version) {
    throw new DeviceError(
      `the firmware on ${label} speaks version ${info.version} of the bridge protocol, and this Bentwave version ${PROTOCOL.version}; ` +
        `${info.version > PROTOCOL.version ? 'upgrade Bentwave, or ' : ''}flash ${printable(packagePath(FIRMWARE_FILE))}`,
    );
  }
  const wrong = USABLE.safeParse(info).error?.issues[0].path[0] as keyof Fields<'info'> | undefined;
  if (wrong)
    throw new DeviceError(`the firmware on ${label} reports ${wrong} ${info[wrong]}, which cannot be used`);
  return {
    ...info,
    linkBytesPerSecond: Math.min(info.linkBytesPerSecond, bytesPerSecond),
    boardName: printable(Buffer.from(info.tail.subarray(0, 60)).toString()),
  };
}

/** Returns the rates that the board really set. */
export async function start(
  connection: Connection,
  session: number,
  { chipRateHz, sampleRateHz, channels }: SessionPlan,
): Promise<BoardRates> {
  const { label, bytesPerSecond = 0 } = connection.link;
  const request = { session, chipRateHz, sampleRateHz, channels, paceBytesPerSecond: bytesPerSecond };
  const answer = await connection.ask(
    () => connection.send('start', request),
    (packet): packet is Packet<'started'> => packet.name === 'started' && packet.session === session,
    START_MS,
  );
  if (!answer) throw new DeviceError(`${label} stopped answering; check the cable`);
  if (!answer.accepted)
    throw new DeviceError(`${label} refused rates that are within the ranges it reported`);
  const set = {
    chipRateHz: answer.chipRateHz + answer.chipRateMicroHz / 1e6,
    sampleRateHz: answer.sampleRateHz + answer.sampleRateMicroHz / 1e6,
  };
  if ((chipRateHz > 0 && set.chipRateHz < 1) || (sampleRateHz > 0 && set.sampleRateHz < 1))
    throw new DeviceError(`${label} reports a rate of 0 for a direction that it accepted`);
  return set;
}

import type { Option } from 'commander';
import { packetIn } from '../access/packet.js';
import type { Input } from '../files/input.js';
import { Output } from '../files/output.js';
import { checkOutputs, inUse } from '../files/output-checks.js';
import type { ReceivedFrame } from '../modem/receiver/received-frame.js';
import { checkStandardOutput } from './command.js';
import { pathFlag } from './flags.js';
import { prepareForText, textForTerminal } from './terminal.js';

export interface DeliveryFlags {
  out?: string;
  frames?: string;
  force?: boolean;
  json?: boolean;
  /** Whether a result is printed on standard output, unless the data or the log goes there. */
  printsReport?: boolean;
  profile?: string;
}

export function framesFlag(): Option {
  return pathFlag('--frames <log>', 'write a JSON line for every frame; - is standard output');
}

function rounded(value: number, digits: number): number {
  return Number(value.toFixed(digits));
}

function logLine(frame: ReceivedFrame): string {
  const line = {
    ...frame,
    user: frame.packet ? (packetIn(frame.payload)?.user ?? null) : undefined,
    payload: Buffer.from(frame.payload).toString('hex'),
    ebn0Db: frame.ebn0Db === null ? null : rounded(frame.ebn0Db, 2),
    cfo: rounded(frame.cfo, 8),
    paprDb: rounded(frame.paprDb, 3),
  };
  return `${JSON.stringify(line)}\n`;
}

/** Writes received data to `--out` and frames to `--frames`. It collects them until `flush`. */
export class Delivery {
  /** Of data, so far. */
  bytes = 0;
  private readonly payloads: Uint8Array[] = [];
  private readonly lines: string[] = [];
  private readonly text = new TextDecoder();

  private constructor(
    private readonly data?: Output,
    private readonly log?: Output,
  ) {}

  /** Refuses what `open` would, and opens nothing. Gives all that will be written. */
  static check(flags: DeliveryFlags, inputs: readonly Input[]): string[] {
    const { out, frames, force, json, profile, printsReport } = flags;
    checkStandardOutput(json && '--json', out === '-' && '--out -', frames === '-' && '--frames -');
    const prints = json || (printsReport && out !== '-' && frames !== '-');
    const paths = [out, frames, prints ? '-' : undefined].filter((path) => path !== undefined);
    checkOutputs(paths, [...inputs, ...inUse(profile)], force === true);
    return paths;
  }

  static async open(flags: DeliveryFlags, inputs: readonly Input[]): Promise<Delivery> {
    const { out, frames } = flags;
    Delivery.check(flags, inputs);
    const open = async (path?: string): Promise<Output | undefined> => (path ? Output.open(path) : undefined);
    return new Delivery(await open(out), await open(frames));
  }

  addPayload(payload: Uint8Array): void {
    this.bytes += payload.length;
    if (this.data) this.payloads.push(payload);
  }

  addFrame(frame: ReceivedFrame): void {
    if (this.log) this.lines.push(logLine(frame));
  }

  async flush(): Promise<void> {
    const { data, log } = this;
    if (this.payloads.length + this.lines.length === 0) return;
    const bytes = Buffer.concat(this.payloads.splice(0));
    if (data?.isTerminal)
      await data.write(prepareForText(textForTerminal(this.text.decode(bytes, { stream: true }))));
    else await data?.write(bytes);
    const lines = this.lines.splice(0).join('');
    await log?.write(log.isTerminal ? prepareForText(lines) : lines);
  }

  async close(): Promise<void> {
    try {
      await this.flush();
    } finally {
      await Promise.all([this.data?.close(), this.log?.close()]);
    }
  }
}

// What monitor, tx and rx share of the live page.
import { Option } from 'commander';
import { InputError } from '../errors.js';
import type { Monitor } from '../monitor/monitor.js';
import type { Scene } from '../monitor/update.js';
import { parseDecimal, wholeNumberFrom } from '../options.js';
import type { Endpoint } from '../radio/radio.js';
import { flag, type LinkFlags } from './flags.js';
import { linkOf } from './link-settings.js';
import { say } from './terminal.js';

export interface MonitorFlags {
  monitor?: boolean;
  port?: number;
}

export function portFlag(): Option {
  const help = "the page's port on 127.0.0.1; 0 is any free one (default 8256, or else any)";
  return flag('--port <n>', help, wholeNumberFrom(0, 65_535), parseDecimal);
}

export function monitorFlags(): Option[] {
  return [new Option('--monitor', 'show the signal live in a browser, while the command runs'), portFlag()];
}

/** Runs `work` with the page's server listening, and closes that whatever happens. */
export async function withServer(
  port: number | undefined,
  work: (monitor: Monitor) => Promise<void>,
): Promise<void> {
  // Loaded here, so that no other command waits for an HTTP server to load.
  const monitor = await (await import('../monitor/monitor.js')).Monitor.listen(port);
  try {
    await work(monitor);
  } catch (error) {
    monitor.end(`The command failed: ${(error as Error).message}`);
    throw error;
  } finally {
    await monitor.close();
  }
}

/** Call it before outputs are opened, so that a port that is taken costs no file. */
export function withMonitor(flags: MonitorFlags, work: (monitor?: Monitor) => Promise<void>): Promise<void> {
  if (flags.monitor) return withServer(flags.port, work);
  if (flags.port !== undefined) throw new InputError('--port needs --monitor');
  return work();
}

export function adviseTunnel({ port }: Monitor): void {
  if (!process.env.SSH_CONNECTION) return;
  say(`To open it from the machine that you came from: ssh -L ${port}:127.0.0.1:${port} THIS_HOST`);
}

export function announceMonitor(monitor: Monitor): void {
  say(`The monitor is at ${monitor.url}`);
  adviseTunnel(monitor);
}

/** A device says what it was really set to. For a file, a flag wins over the metadata. */
export function sceneOf(kind: 'tx' | 'rx', { label, info, counts }: Endpoint, flags: LinkFlags): Scene {
  const { waveform, samplesPerChip, offsetCyclesPerChip, real } = linkOf(flags, info);
  const { rate, freq }: LinkFlags = counts ? {} : flags;
  const chipRateHz = info.chipRateHz ?? flags.chipRate;
  return {
    kind,
    label,
    waveform,
    samplesPerChip,
    offsetCyclesPerChip,
    real,
    sampleRateHz: chipRateHz ? chipRateHz * samplesPerChip : (rate ?? info.sampleRateHz ?? flags.rate),
    frequencyHz: freq ?? info.frequencyHz,
  };
}

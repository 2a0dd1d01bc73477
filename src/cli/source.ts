import type { LinkSettings } from '../modem/options.js';
import { openSource } from '../radio/open.js';
import type { RadioSettings, SampleSource } from '../radio/radio.js';
import { announceCarrier } from './device-report.js';
import type { LinkFlags } from './flags.js';
import { chipRateOf, linkOf, radioSettingsOf } from './link-settings.js';
import { say } from './terminal.js';

/** Runs `work` on the source, and lets go of it whatever happens. */
export async function withSamples<Result>(
  name: string,
  settings: RadioSettings,
  work: (source: SampleSource) => Promise<Result>,
): Promise<Result> {
  const source = await openSource(name, { settings, warn: say });
  try {
    return await work(source);
  } finally {
    await source.close?.();
  }
}

/** How the source will be read. A carrier that nobody chose is named. */
export function settleLink({ info }: SampleSource, flags: LinkFlags): LinkSettings {
  const link = linkOf(flags, info);
  const chipRateHz = chipRateOf(flags, info, link.samplesPerChip);
  announceCarrier(link, chipRateHz && chipRateHz * link.samplesPerChip);
  return link;
}

/** `withSamples`, for a command that looks for frames. */
export function withSource<Result>(
  name: string,
  flags: LinkFlags,
  work: (source: SampleSource) => Promise<Result>,
): Promise<Result> {
  return withSamples(name, radioSettingsOf(flags), (source) => {
    settleLink(source, flags);
    return work(source);
  });
}
